//! The sketches and levels to choose from: the user's own first, then those built into the program.

use std::path::Path;

use bevy::prelude::*;
use bevy_wavewright::wavewright::InputError;
use bevy_wavewright::wavewright::paths::{Level, Sketch};

pub struct BuiltIn {
    pub name: &'static str,
    pub bytes: &'static [u8],
}

macro_rules! built_in {
    ($name:literal, $file:literal) => {
        $crate::shelf::BuiltIn {
            name: $name,
            bytes: include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../assets/", $file)),
        }
    };
}

pub(crate) use built_in;

const SKETCHES: [BuiltIn; 4] = [
    built_in!("Patrol", "sketches/patrol.png"),
    built_in!("Blocks", "sketches/blocks.png"),
    built_in!("Figure of eight", "sketches/figure-eight.png"),
    built_in!("Meander", "sketches/meander.png"),
];
const LEVELS: [BuiltIn; 2] =
    [built_in!("Courtyard", "levels/courtyard.map"), built_in!("Caverns", "levels/caverns.map")];

pub struct Named<T> {
    pub name: String,
    pub item: T,
}

#[derive(Resource)]
pub struct Shelf {
    pub sketches: Vec<Named<Sketch>>,
    pub levels: Vec<Named<Level>>,
}

impl Shelf {
    pub fn load(sketch: Option<&Path>, level: Option<&Path>) -> Result<Self, InputError> {
        let shelf = Self {
            sketches: gather(
                sketch,
                |file| Sketch::load(file),
                &SKETCHES,
                |bytes, name| Sketch::decode(bytes, name),
            )?,
            levels: gather(
                level,
                |file| Level::load(file),
                &LEVELS,
                |bytes, name| Level::decode(bytes, name),
            )?,
        };
        let (sketch, level) = (&shelf.sketches[0], &shelf.levels[0]);
        for (name, notes) in
            [(&sketch.name, sketch.item.notes()), (&level.name, level.item.notes())]
        {
            notes.iter().for_each(|note| eprintln!("note: {name}: {note}"));
        }
        Ok(shelf)
    }
}

fn gather<T>(
    own: Option<&Path>,
    load: impl Fn(&Path) -> Result<T, InputError>,
    built_in: &[BuiltIn],
    decode: impl Fn(&[u8], &str) -> Result<T, InputError>,
) -> Result<Vec<Named<T>>, InputError> {
    let own = own.map(|file| {
        Ok(Named {
            name: file.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            item: load(file)?,
        })
    });
    let built_in = built_in.iter().map(|&BuiltIn { name, bytes }| {
        Ok(Named { name: name.to_owned(), item: decode(bytes, name)? })
    });
    own.into_iter().chain(built_in).collect()
}
