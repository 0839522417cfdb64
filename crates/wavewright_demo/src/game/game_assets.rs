//! The game's files, which are built into the program.

use std::collections::BTreeSet;

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::Tileset;
use bevy_wavewright::wavewright::behaviours::BlockSet;
use bevy_wavewright::wavewright::paths::Sketch;
use bevy_wavewright::wavewright::{InputError, Picture};

use super::choices::Choices;
use super::ground::plan::GroundKind;
use crate::built_in;

pub struct Tiles {
    pub set: Tileset,
    pub handle: Handle<TilesetAsset>,
}

pub struct Minds {
    pub set: BlockSet,
    pub handle: Handle<BlockSetAsset>,
}

/// What has come from the studio. It is for free play: a run's seed means the same to everyone.
#[derive(Default)]
pub struct Adopted {
    pub colosseum: Option<Tiles>,
    pub minds: Option<Minds>,
    pub outline: Option<Handle<GreyMapAsset>>,
}

#[derive(Resource)]
pub struct GameAssets {
    pub colosseum: Tiles,
    pub town: Tiles,
    mine: Tiles,
    pub delve: Tiles,
    pub own_minds: Minds,
    pebble: Handle<GreyMapAsset>,
    pub sketch: Handle<SketchAsset>,
    pub adopted: Adopted,
}

impl FromWorld for GameAssets {
    fn from_world(world: &mut World) -> Self {
        Self::unpack(world).expect("the built-in files are sound, as the tests show")
    }
}

impl Tiles {
    pub fn tagged(&self, tag: &str) -> impl Iterator<Item = &str> {
        self.set.tile_names().filter(move |name| {
            let tile = self.set.spec().and_then(|spec| spec.tile(name));
            tile.is_some_and(|tile| tile.tags().iter().any(|own| own == tag))
        })
    }

    pub fn is_in_play(&self, tile: &str, off: &BTreeSet<String>) -> bool {
        self.set.weight(tile).is_some_and(|weight| weight > 0.0) && !off.contains(tile)
    }

    /// The tiles that the player may switch. The fort is always there, and so is the air.
    pub fn free(&self) -> impl Iterator<Item = &str> {
        self.set.tile_names().filter(|&name| !name.starts_with("fort ") && name != "air")
    }
}

impl GameAssets {
    fn unpack(world: &mut World) -> Result<Self, InputError> {
        let mut tiles = |file| {
            let set =
                built_in::load(file, |bytes, name| Tileset::decode(bytes, name, built_in::read))?;
            Ok::<_, InputError>(Tiles { handle: world.add_asset(TilesetAsset(set.clone())), set })
        };
        let (colosseum, town, mine, delve) = (
            tiles("tilesets/colosseum.ron")?,
            tiles("tilesets/town.ron")?,
            tiles("tilesets/mine.ron")?,
            tiles("tilesets/delve.ron")?,
        );
        let blocks =
            built_in::load("behaviours/arena.ron", |bytes, name| BlockSet::decode(bytes, name))?;
        let pebble =
            built_in::load("shapes/pebble.png", |bytes, name| Picture::decode(bytes, name))?;
        let sketch =
            built_in::load("sketches/patrol.png", |bytes, name| Sketch::decode(bytes, name))?;
        Ok(Self {
            colosseum,
            town,
            mine,
            delve,
            own_minds: Minds {
                handle: world.add_asset(BlockSetAsset(blocks.clone())),
                set: blocks,
            },
            pebble: world.add_asset(GreyMapAsset(pebble.brightness())),
            sketch: world.add_asset(SketchAsset(sketch)),
            adopted: default(),
        })
    }

    fn adopted_for(&self, choices: &Choices) -> Option<&Adopted> {
        choices.round.or(choices.floor).is_none().then_some(&self.adopted)
    }

    pub fn tiles(&self, choices: &Choices) -> &Tiles {
        match choices.ground {
            _ if choices.floor.is_some() => &self.delve,
            GroundKind::Colosseum => self
                .adopted_for(choices)
                .and_then(|adopted| adopted.colosseum.as_ref())
                .unwrap_or(&self.colosseum),
            GroundKind::Town => &self.town,
            GroundKind::Mine => &self.mine,
        }
    }

    pub fn minds(&self, choices: &Choices) -> &Minds {
        self.adopted_for(choices)
            .and_then(|adopted| adopted.minds.as_ref())
            .unwrap_or(&self.own_minds)
    }

    pub fn outline(&self, choices: &Choices) -> Handle<GreyMapAsset> {
        let adopted = self.adopted_for(choices).filter(|_| choices.ground == GroundKind::Colosseum);
        adopted.and_then(|adopted| adopted.outline.as_ref()).unwrap_or(&self.pebble).clone()
    }

    /// Whether anything is left to hide behind.
    pub fn has_cover(&self, choices: &Choices) -> bool {
        let tiles = self.tiles(choices);
        tiles
            .tagged(choices.ground.plan().cover)
            .any(|tile| tiles.is_in_play(tile, &choices.tiles_off))
    }
}
