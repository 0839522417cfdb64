//! The game's files, which are built into the program.

use std::collections::BTreeSet;

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::Tileset;
use bevy_wavewright::wavewright::behaviours::BlockSet;
use bevy_wavewright::wavewright::paths::Sketch;
use bevy_wavewright::wavewright::tiles::{TileModel, TileVariant};
use bevy_wavewright::wavewright::{InputError, Picture};

use crate::built_in;

#[derive(Resource)]
pub struct GameAssets {
    /// These four, and the outline, may have come from the studio.
    pub tiles: Tileset,
    pub blocks: BlockSet,
    pub arena: Handle<TilesetAsset>,
    pub minds: Handle<BlockSetAsset>,
    /// As they are built in.
    pub own_arena: Handle<TilesetAsset>,
    pub own_minds: Handle<BlockSetAsset>,
    pub own_blocks: BlockSet,
    pub town: Handle<TilesetAsset>,
    pub outline: Handle<GreyMapAsset>,
    pub sketch: Handle<SketchAsset>,
}

impl FromWorld for GameAssets {
    fn from_world(world: &mut World) -> Self {
        Self::unpack(world).expect("the built-in files are sound, as the tests show")
    }
}

impl GameAssets {
    fn unpack(world: &mut World) -> Result<Self, InputError> {
        let tileset =
            |file| built_in::load(file, |bytes, name| Tileset::decode(bytes, name, built_in::read));
        let tiles = tileset("tilesets/arena.ron")?;
        let blocks =
            built_in::load("behaviours/arena.ron", |bytes, name| BlockSet::decode(bytes, name))?;
        let outline =
            built_in::load("shapes/pebble.png", |bytes, name| Picture::decode(bytes, name))?;
        let sketch =
            built_in::load("sketches/patrol.png", |bytes, name| Sketch::decode(bytes, name))?;
        let (arena, minds) = (
            world.add_asset(TilesetAsset(tiles.clone())),
            world.add_asset(BlockSetAsset(blocks.clone())),
        );
        Ok(Self {
            own_arena: arena.clone(),
            own_minds: minds.clone(),
            own_blocks: blocks.clone(),
            town: world.add_asset(TilesetAsset(tileset("tilesets/town.ron")?)),
            outline: world.add_asset(GreyMapAsset(outline.brightness())),
            sketch: world.add_asset(SketchAsset(sketch)),
            tiles,
            blocks,
            arena,
            minds,
        })
    }

    /// Whether any tile with the tag "cover" is left without these.
    pub fn has_cover_without(&self, off: &BTreeSet<String>) -> bool {
        let is_cover = |variant: &TileVariant| {
            variant.placed().has_tag("cover")
                && variant.weight() > 0.0
                && !off.contains(variant.placed().tile())
        };
        TileModel::new(&self.tiles).is_ok_and(|model| model.variants().iter().any(is_cover))
    }

    /// The tiles that the player may switch. The fort is always there.
    pub fn free_tiles(&self) -> impl Iterator<Item = &str> {
        self.tiles.tile_names().filter(|name| !name.starts_with("fort "))
    }
}
