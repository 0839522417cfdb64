//! Solves, proves and times planned levels, on one thread: `cargo bench -p wavewright --bench plans`.
//!
//! With `WAVEWRIGHT_DATA` it covers other people's maps and kits too.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::Instant;

use wavewright::recipe::{Input, Measure, SurveyOptions, TilesRecipe};
use wavewright::tiles::Tileset;
use wavewright::tiles::plans::{Dungeon, Overworld, PlanSpec, Role, SideView};
use wavewright::{Error, Settings};

static START: LazyLock<Instant> = LazyLock::new(Instant::now);

fn main() -> Result<(), Error> {
    let assets = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../assets");
    let own = |file: &str| Some(assets.join(file));
    let outside =
        |file: &str| std::env::var_os("WAVEWRIGHT_DATA").map(|data| PathBuf::from(data).join(file));
    let dungeons = [
        ("cave", own("tilesets/cave.ron"), None),
        ("mine", own("tilesets/mine.ron"), None),
        ("Tiny Dungeon", outside("tilemaps/tiny-dungeon/Tiled/sampleMap.tmx"), Some("@48-53")),
        ("Phaser's rooms", outside("tilemaps/phaser/tilemaps/rooms.tmx"), Some("@6")),
    ];
    println!("| plan | tiles | size | proven | median | slowest |\n|---|---|---|---|---|---|");
    for (rooms, seeds) in [(12, 1000), (100, 50)] {
        for (name, file, floor) in dungeons.clone() {
            let plan = Dungeon::default().with_rooms(rooms).into();
            measure(&format!("{rooms} rooms | {name}"), file, floor, plan, seeds)?;
        }
    }
    let (overworld, side_view) =
        (PlanSpec::from(Overworld::default()), PlanSpec::from(SideView::default()));
    for (name, file, plan) in [
        ("overworld | village", own("maps/village.tmx"), &overworld),
        ("overworld | downs", own("kits/downs/tileset.ron"), &overworld),
        ("overworld | hexagon kit", outside("kits/hexagon"), &overworld),
        ("side view | ledges", own("maps/ledges.tmx"), &side_view),
        (
            "side view | Phaser's platforms",
            outside("tilemaps/phaser/tilemaps/platforms.tmx"),
            &side_view,
        ),
        (
            "side view | LDtk's platformer",
            outside("tilemaps/ldtk/Typical_2D_platformer_example.ldtk"),
            &side_view,
        ),
    ] {
        measure(name, file, None, plan.clone(), 1000)?;
    }
    Ok(())
}

fn measure(
    name: &str,
    file: Option<PathBuf>,
    floor: Option<&str>,
    plan: PlanSpec,
    seeds: u64,
) -> Result<(), Error> {
    let Some(file) = file else { return Ok(()) };
    let tileset = if file.is_dir() {
        Tileset::import(&file, file.with_extension("ron"))?
    } else {
        Tileset::load(file)?
    };
    let mut recipe = TilesRecipe::new(Input::made(tileset), plan.usual_size());
    recipe.choices.roles.extend(floor.map(|tiles| (Role::Floor, vec![tiles.into()])));
    recipe.plan = Some(plan);
    let options =
        SurveyOptions::new(1..=seeds).with_thumbnails(0).with_clock(Some(|| START.elapsed()));
    let survey = recipe
        .survey(&Default::default(), Settings::default(), &options)
        .with_threads(1)
        .finish()?;
    let [median, slowest] =
        survey.spread(Measure::Milliseconds).map_or([f64::NAN; 2], |own| [own.median, own.most]);
    println!(
        "| {name} | {} | {} of {seeds} | {median:.0} ms | {slowest:.0} ms |",
        recipe.size,
        survey.solved()
    );
    Ok(())
}
