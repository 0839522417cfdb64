//! The navmesh beside `rerecast` and `landmass`, on each `.map` level in a folder:
//! `cargo run --release -p wavewright_nav_bench --features rivals -- FOLDER`.

mod grid;
mod rivals;

use std::num::NonZero;
use std::path::PathBuf;
use std::time::Instant;

use glam::Vec3;
use wavewright::paths::Level;
use wavewright_nav::{AgentSize, Baker, NavMesh, Shape};

const RUNS: usize = 5;
const PAIRS: usize = 200;

/// The result, and the milliseconds that it took.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let began = Instant::now();
    (work(), began.elapsed().as_secs_f64() * 1e3)
}

fn bake(shapes: &[Shape], threads: Option<NonZero<usize>>) -> NavMesh {
    let baker = Baker::new(AgentSize::default()).expect("the default size is sound");
    let mut baker = if let Some(threads) = threads { baker.with_threads(threads) } else { baker };
    baker.bake(shapes).expect("a level can be baked")
}

/// Medians for all threads, for one, and for `rerecast`. They take turns, since a machine's speed drifts.
fn time_bakes(shapes: &[Shape]) -> [f64; 3] {
    let runs = [(); RUNS].map(|()| {
        [
            timed(|| bake(shapes, None)).1,
            timed(|| bake(shapes, NonZero::new(1))).1,
            timed(|| rivals::bake_with_rerecast(shapes, AgentSize::default())).1,
        ]
    });
    [0, 1, 2].map(|baker| {
        let mut times = runs.map(|run| run[baker]);
        times.sort_by(f64::total_cmp);
        times[RUNS / 2]
    })
}

/// The mean time, the longest path as a share of the best on the grid, and how many were not found.
fn judge(pairs: &[grid::Pair], find: impl Fn(Vec3, Vec3) -> Option<Vec<Vec3>>) -> String {
    let (paths, ms) =
        timed(|| pairs.iter().map(|pair| find(pair.from, pair.to)).collect::<Vec<_>>());
    let length = |path: &Vec<Vec3>| path.array_windows().map(|[a, b]| a.distance(*b)).sum::<f32>();
    let shares = pairs
        .iter()
        .zip(&paths)
        .filter_map(|(pair, path)| Some(length(path.as_ref()?) / pair.shortest));
    let missing = paths.iter().filter(|path| path.is_none()).count();
    format!("{:.2} | {:.3} | {missing}", ms / pairs.len() as f64, shares.fold(0.0, f32::max))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = std::env::args_os().nth(1).ok_or("name a folder of .map files")?;
    let mut files: Vec<PathBuf> =
        std::fs::read_dir(folder)?.flatten().map(|entry| entry.path()).collect();
    files.retain(|file| file.extension().is_some_and(|extension| extension == "map"));
    files.sort();
    println!(
        "| map | bake, ms: ours | on one thread | rerecast | path: ours, ms | longest | missing \
         | landmass, ms | longest | missing |\n|---|---|---|---|---|---|---|---|---|---|"
    );
    let mut leads = [0.0; 2];
    for file in &files {
        let level = Level::load(file)?;
        let shapes = grid::shapes(&level);
        let [ours, alone, theirs] = time_bakes(&shapes);
        leads = [leads[0] + (theirs / ours).ln(), leads[1] + (theirs / alone).ln()];

        let (mesh, pairs) = (bake(&shapes, None), grid::pairs(&level, PAIRS));
        let own_paths = judge(&pairs, |from, to| {
            Some(mesh.path(from.into(), to.into()).ok()?.into_iter().map(Vec3::from).collect())
        });
        let their_paths = judge(&pairs, rivals::paths_by_landmass(&mesh));
        let mark =
            if rivals::bake_with_rerecast(&shapes, AgentSize::default()) { "" } else { ", failed" };
        let name = file.file_stem().unwrap_or_default().display();
        println!(
            "| {name} | {ours:.1} | {alone:.1} | {theirs:.0}{mark} | {own_paths} | {their_paths} |"
        );
    }
    let [lead, alone] = leads.map(|sum| (sum / files.len() as f64).exp());
    println!(
        "\nGeometric mean: {lead:.1} times as fast as rerecast, and {alone:.1} times on one thread."
    );
    Ok(())
}
