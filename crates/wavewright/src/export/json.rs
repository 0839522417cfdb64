//! A level as JSON.

use serde::Serialize;

use crate::level::TileMap;

const JSON_VERSION: u32 = 1;

#[derive(Serialize)]
struct TilesFile<'a> {
    version: u32,
    seed: u64,
    size: [u32; 3],
    cells: Vec<Entry<'a>>,
}

#[derive(Serialize)]
struct Entry<'a> {
    tile: &'a str,
    variant: u8,
    #[serde(skip_serializing_if = "Option::is_none")]
    part: Option<[u32; 3]>,
}

impl TileMap {
    /// The map in the format that the command line writes.
    pub fn to_json(&self) -> String {
        let variants = self.states.iter().map(|state| &self.model.variants()[state.index()]);
        let cells = variants
            .map(|own| Entry {
                tile: own.placed.tile(),
                variant: own.placed.variant(),
                part: own.part().map(|part| part.offset),
            })
            .collect();
        let file = TilesFile {
            version: JSON_VERSION,
            seed: self.seed(),
            size: [self.size().width, self.size().height, self.layout.layers()],
            cells,
        };
        serde_json::to_string(&file).expect("names and numbers always serialise") + "\n"
    }
}
