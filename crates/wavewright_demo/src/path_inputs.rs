//! The sketches and levels to choose from: the user's own first, then those built into the program.

use std::path::Path;

use bevy::prelude::*;
use bevy_wavewright::wavewright::InputError;
use bevy_wavewright::wavewright::paths::{Level, Sketch};

use crate::built_in;

struct BuiltIn {
    name: &'static str,
    file: &'static str,
}

const SKETCHES: [BuiltIn; 4] = [
    BuiltIn { name: "Patrol", file: "sketches/patrol.png" },
    BuiltIn { name: "Blocks", file: "sketches/blocks.png" },
    BuiltIn { name: "Figure of eight", file: "sketches/figure-eight.png" },
    BuiltIn { name: "Meander", file: "sketches/meander.png" },
];
const LEVELS: [BuiltIn; 2] = [
    BuiltIn { name: "Courtyard", file: "levels/courtyard.map" },
    BuiltIn { name: "Caverns", file: "levels/caverns.map" },
];

pub struct Named<T> {
    pub name: String,
    pub item: T,
}

#[derive(Resource)]
pub struct PathInputs {
    pub sketches: Vec<Named<Sketch>>,
    pub levels: Vec<Named<Level>>,
}

impl PathInputs {
    pub fn load(sketch: Option<&Path>, level: Option<&Path>) -> Result<Self, InputError> {
        let path_inputs = Self {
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
        let (sketch, level) = (&path_inputs.sketches[0], &path_inputs.levels[0]);
        for (name, notes) in
            [(&sketch.name, sketch.item.notes()), (&level.name, level.item.notes())]
        {
            notes.iter().for_each(|note| eprintln!("note: {name}: {note}"));
        }
        Ok(path_inputs)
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
    let built_in = built_in.iter().map(|&BuiltIn { name, file }| {
        Ok(Named { name: name.to_owned(), item: built_in::load(file, &decode)? })
    });
    own.into_iter().chain(built_in).collect()
}
