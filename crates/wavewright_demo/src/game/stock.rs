//! The game's files, which are built into the program.

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::Tileset;
use bevy_wavewright::wavewright::behaviours::BlockSet;
use bevy_wavewright::wavewright::paths::Sketch;
use bevy_wavewright::wavewright::{InputError, Picture};

use crate::shelf::built_in;

#[derive(Resource)]
pub struct Stock {
    pub tiles: Tileset,
    pub blocks: BlockSet,
    pub arena: Handle<TilesetAsset>,
    pub town: Handle<TilesetAsset>,
    pub minds: Handle<BlockSetAsset>,
    pub outline: Handle<GreyMapAsset>,
    pub sketch: Handle<SketchAsset>,
}

impl FromWorld for Stock {
    fn from_world(world: &mut World) -> Self {
        Self::unpack(world).expect("the built-in files are sound, as the tests show")
    }
}

impl Stock {
    fn unpack(world: &mut World) -> Result<Self, InputError> {
        let tileset = |file: crate::shelf::BuiltIn| {
            Tileset::decode(file.bytes, file.name, |other| {
                Err(InputError::new("is not built in").in_file(other))
            })
        };
        let tiles = tileset(built_in!("arena", "tilesets/arena.ron"))?;
        let blocks = built_in!("minds", "behaviours/arena.ron");
        let blocks = BlockSet::decode(blocks.bytes, blocks.name)?;
        let (outline, sketch) =
            (built_in!("outline", "shapes/pebble.png"), built_in!("route", "sketches/patrol.png"));
        Ok(Self {
            arena: world.add_asset(TilesetAsset(tiles.clone())),
            town: world.add_asset(TilesetAsset(tileset(built_in!("town", "tilesets/town.ron"))?)),
            minds: world.add_asset(BlockSetAsset(blocks.clone())),
            outline: world.add_asset(GreyMapAsset(
                Picture::decode(outline.bytes, outline.name)?.brightness(),
            )),
            sketch: world.add_asset(SketchAsset(Sketch::decode(sketch.bytes, sketch.name)?)),
            tiles,
            blocks,
        })
    }

    /// The tiles that the player may switch. The fort is always there.
    pub fn free_tiles(&self) -> impl Iterator<Item = &str> {
        self.tiles.tile_names().filter(|name| !name.starts_with("fort "))
    }
}
