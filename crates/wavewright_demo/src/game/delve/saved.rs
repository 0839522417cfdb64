//! A delve as it is kept between visits.

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::SavedLevel;
use serde::{Deserialize, Serialize};

use super::Delve;
use super::floor::{Explored, Floor, FloorLevel};
use super::guards::{Guard, SavedGuard};
use crate::game::bout::{Bout, Feats};
use crate::game::fighter::Fighter;
use crate::game::game_assets::GameAssets;
use crate::game::player::Player;
use crate::game::run::adaptation::HarmByBlock;
use crate::game::senses::Senses;

pub const VERSION: u32 = 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SavedDelve {
    version: u32,
    pub delve: Delve,
    /// `None` on a landing, and before a floor has begun.
    pub floor: Option<SavedFloor>,
}

/// As a resource, it is the floor that is laid out next.
#[derive(Resource, Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SavedFloor {
    pub level: SavedLevel,
    pub explored: Explored,
    pub hero: SavedHero,
    /// Any other is posted afresh.
    pub guards: Vec<SavedGuard>,
    pub seconds: f32,
    pub feats: Feats,
    pub harm: HarmByBlock,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct SavedHero {
    pub at: [f32; 3],
    pub yaw: f32,
    pub health: f32,
}

impl SavedDelve {
    pub fn between_floors(delve: Delve) -> Self {
        Self { version: VERSION, delve, floor: None }
    }

    /// A file may have been edited.
    pub fn check(&self, game_assets: &GameAssets) -> Result<(), String> {
        if self.delve.outcome().is_some() {
            return Err("that delve is over".to_owned());
        }
        if self.delve.held.is_some_and(|charm| self.delve.count(charm) == 0) {
            return Err("the hero holds a charm that they do not carry".to_owned());
        }
        if self.delve.choices().rules().health <= 0.0 {
            return Err("its cards leave the hero no health".to_owned());
        }
        self.delve.choices().minds(game_assets).map(drop).map_err(|error| error.to_string())
    }

    pub fn resume(self, world: &mut World) {
        world.insert_resource(self.delve);
        if let Some(floor) = self.floor {
            world.insert_resource(floor);
        }
    }
}

/// `None` while the hero is not on the floor.
pub fn capture(
    (delve, floor, explored, bout): (Res<Delve>, Res<Floor>, Res<Explored>, Res<Bout>),
    tiles: Query<&GeneratedTiles, With<FloorLevel>>,
    heroes: Query<(&Player, &Fighter, &Transform)>,
    posted: Query<(&Guard, &Fighter, &Transform, Option<&Senses>)>,
) -> Option<SavedDelve> {
    let (player, fighter, place) = heroes.single().ok()?;
    let mut guards = floor.saved_guards.clone();
    for (&guard, fighter, place, senses) in &posted {
        guards.retain(|own| own.guard != guard);
        let is_alerted = senses.is_some_and(Senses::is_alerted);
        guards.push(SavedGuard {
            guard,
            health: fighter.health,
            at: place.translation.into(),
            is_alerted,
        });
    }
    let floor = SavedFloor {
        level: tiles.single().ok()?.map().save(),
        explored: explored.clone(),
        hero: SavedHero { at: place.translation.into(), yaw: player.yaw, health: fighter.health },
        guards,
        seconds: bout.seconds,
        feats: bout.feats,
        harm: bout.harm.clone(),
    };
    Some(SavedDelve { floor: Some(floor), ..SavedDelve::between_floors(delve.clone()) })
}
