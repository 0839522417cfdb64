//! The inputs that the benchmarks share, and their command line.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use wavewright::overlap::{OverlapModel, OverlapOptions};
use wavewright::{Coord, InputError, Picture, Rgba, Size};

pub const N: u32 = 3;

#[derive(Clone, Copy)]
pub struct Sample {
    pub name: &'static str,
    symmetry: u8,
}

const fn sample(name: &'static str, symmetry: u8) -> Sample {
    Sample { name, symmetry }
}

/// From Maxim Gumin's WaveFunctionCollapse, by their number of patterns.
const TWELVE: [Sample; 12] = [
    sample("Hogs", 8),
    sample("Village", 2),
    sample("Knot", 8),
    sample("Rooms", 8),
    sample("Dungeon", 8),
    sample("Flowers", 2),
    sample("Sewers", 8),
    sample("Town", 8),
    sample("Skyline", 2),
    sample("Cat", 2),
    sample("Office2", 8),
    sample("Lake", 8),
];
const OWN: [Sample; 3] = [sample("maze", 8), sample("meadow", 2), sample("islands", 8)];

/// The folder that `WAVEWRIGHT_DATA` names, which holds Gumin's `samples/` and `tilesets/`.
pub fn outside_data() -> Option<PathBuf> {
    std::env::var_os("WAVEWRIGHT_DATA").map(PathBuf::from).or_else(|| {
        // Where the checks look for it too.
        Some(workspace().join("../shared/data")).filter(|folder| folder.join("samples").is_dir())
    })
}

pub fn data() -> PathBuf {
    outside_data().unwrap_or_else(|| workspace().join("assets"))
}

fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

pub fn samples() -> &'static [Sample] {
    if outside_data().is_some() { &TWELVE } else { &OWN }
}

impl Sample {
    pub fn learn(self, options: OverlapOptions) -> Result<OverlapModel<Rgba>, InputError> {
        let picture = Picture::load(data().join(format!("samples/{}.png", self.name)))?;
        OverlapModel::new(&picture, &options.with_symmetry(self.symmetry))
    }
}

pub fn options() -> OverlapOptions {
    OverlapOptions::default().with_n(N).with_periodic_output(true)
}

/// Whether `word` follows `--` on cargo's command line.
pub fn is_asked(word: &str) -> bool {
    std::env::args().any(|argument| argument == word)
}

/// The place among the model's patterns of each of a wrapping output's windows.
///
/// # Panics
/// If a window is not in the sample.
pub fn patterns_in(output: &Picture, model: &OverlapModel<Rgba>) -> Vec<usize> {
    let known: HashMap<Picture, usize> =
        model.patterns().map(|(pattern, _)| pattern).zip(0..).collect();
    let size = output.size();
    let place = |corner: Coord| {
        let window = Picture::from_fn(Size::new(N, N), |at| {
            output[Coord::new((corner.x + at.x) % size.width, (corner.y + at.y) % size.height)]
        });
        *known.get(&window).unwrap_or_else(|| panic!("the window at {corner} is not in the sample"))
    };
    size.coords().map(place).collect()
}
