//! What the player picks in the preparation room.

use std::collections::BTreeSet;

use bevy::prelude::*;
use bevy_wavewright::wavewright::behaviours::BehaviourModel;
use bevy_wavewright::wavewright::{Error, InputError};
use clap::ValueEnum;

use super::fighter::Kind;
use super::game_assets::GameAssets;

#[derive(Resource, Clone, Debug, PartialEq)]
pub struct Choices {
    pub seed: u64,
    pub look: String,
    pub is_twisted: bool,
    pub difficulty: Difficulty,
    pub tiles_off: BTreeSet<String>,
    pub blocks_off: BTreeSet<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Difficulty {
    Easy,
    Normal,
    Hard,
}

impl Difficulty {
    pub fn enemies(self) -> usize {
        [4, 6, 9][self as usize]
    }

    /// What the enemies' damage is multiplied by.
    pub fn ferocity(self) -> f32 {
        [0.65, 1.0, 1.2][self as usize]
    }
}

impl Choices {
    /// The model of each kind of enemy, or why the blocks cannot work.
    pub fn minds(&self, game_assets: &GameAssets) -> Result<Vec<BehaviourModel>, Error> {
        let mut blocks = game_assets.blocks.clone();
        self.blocks_off.iter().try_for_each(|block| blocks.set_enabled(block, false))?;
        if blocks.is_enabled("Take cover") && !game_assets.has_cover_without(&self.tiles_off) {
            let cause = "\"Take cover\" has nothing to hide behind: switch on crates or barrels, \
                         or switch it off";
            return Err(InputError::new(cause).into());
        }
        Kind::ENEMIES
            .iter()
            .map(|kind| BehaviourModel::new(&blocks, kind.name_in(&blocks)))
            .collect()
    }
}
