//! All that decides a bout: what is picked in the preparation room, or what a run has come to.

use std::collections::{BTreeMap, BTreeSet};

use bevy::prelude::*;
use bevy_wavewright::wavewright::behaviours::{BehaviourModel, BlockSet};
use bevy_wavewright::wavewright::{Error, InputError};
use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use super::delve::loot::Boon;
use super::delve::plan::FLOORS;
use super::fighter::Kind;
use super::game_assets::GameAssets;
use super::ground::plan::{GroundKind, Plan};
use super::run::cards::{Card, Rules};
use super::run::{ROUNDS, Round};

#[derive(Resource, Clone, Debug, PartialEq)]
pub struct Choices {
    pub seed: u64,
    pub ground: GroundKind,
    /// These two are for the colosseum.
    pub look: String,
    pub is_twisted: bool,
    pub difficulty: Difficulty,
    /// In place of the difficulty's number.
    pub enemies: Option<usize>,
    pub tiles_off: BTreeSet<String>,
    pub blocks_off: BTreeSet<String>,
    pub cards: Vec<Card>,
    /// What the enemies have learned: by block, what its weight is multiplied by.
    pub learned: BTreeMap<String, f64>,
    /// Which bout of a run it is, from 0.
    pub round: Option<usize>,
    /// Or which floor of a delve, and what has been found there.
    pub floor: Option<usize>,
    pub boons: Vec<Boon>,
}

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Difficulty {
    Easy,
    Normal,
    Hard,
}

impl Difficulty {
    pub const ALL: [Self; 3] = [Self::Easy, Self::Normal, Self::Hard];

    pub fn enemies(self) -> usize {
        [7, 11, 14][self as usize]
    }

    /// What the enemies' damage is multiplied by.
    pub fn ferocity(self) -> f32 {
        [0.6, 1.0, 1.2][self as usize]
    }
}

impl Default for Choices {
    fn default() -> Self {
        Self {
            seed: 0,
            ground: GroundKind::Colosseum,
            look: String::new(),
            is_twisted: false,
            difficulty: Difficulty::Normal,
            enemies: None,
            tiles_off: default(),
            blocks_off: default(),
            cards: default(),
            learned: default(),
            round: None,
            floor: None,
            boons: default(),
        }
    }
}

impl Choices {
    fn round(&self) -> Option<&'static Round> {
        ROUNDS.get(self.round?)
    }

    pub fn rules(&self) -> Rules {
        let ferocity =
            self.difficulty.ferocity() * self.round().map_or(1.0, |round| round.ferocity);
        let Plan { earshot, sight, fall_noticed, .. } = self.ground.plan();
        let mut rules = match self.floor {
            Some(floor) => FLOORS[floor].rules(),
            None => Rules { earshot, sight, fall_noticed, ..default() },
        };
        rules.enemy_damage *= ferocity;
        self.boons.iter().for_each(|boon| boon.apply(&mut rules));
        self.cards.iter().for_each(|card| card.apply(&mut rules));
        rules
    }

    /// The enemies, in the order that they come.
    pub fn ranks(&self) -> Vec<Kind> {
        let usual = self.difficulty.enemies() + self.round().map_or(0, |round| round.more_enemies);
        let count = self.enemies.unwrap_or(usual) + self.rules().more_enemies;
        let mut ranks: Vec<Kind> =
            self.ground.plan().ranks.iter().copied().cycle().take(count).collect();
        if let Some(last) = ranks.last_mut().filter(|_| self.round == Some(ROUNDS.len() - 1)) {
            *last = Kind::Champion;
        }
        ranks
    }

    /// The blocks, switched and weighted as the switches, the cards and the earlier bouts have it.
    pub fn blocks(&self, game_assets: &GameAssets) -> Result<BlockSet, InputError> {
        let (own, rules) = (&game_assets.minds(self).set, self.rules());
        let mut blocks = own.clone();
        self.blocks_off.iter().try_for_each(|block| blocks.set_enabled(block, false))?;
        for block in own.blocks() {
            match rules.weight_of(block.action()) * self.learned.get(block.name()).unwrap_or(&1.0) {
                0.0 => blocks.set_enabled(block.name(), false)?,
                factor => blocks.set_weight(block.name(), block.weight() * factor)?,
            }
        }
        Ok(blocks)
    }

    /// The model of each kind of enemy, or why the blocks cannot work.
    pub fn minds(&self, game_assets: &GameAssets) -> Result<Vec<BehaviourModel>, Error> {
        let blocks = self.blocks(game_assets)?;
        if self.floor.is_none() && blocks.is_enabled("Take cover") && !game_assets.has_cover(self) {
            let cover: Vec<_> = game_assets.tiles(self).tagged(self.ground.plan().cover).collect();
            let cause = format!(
                "\"Take cover\" has nothing to hide behind: switch on {}, or switch it off",
                cover.join(" or ")
            );
            return Err(InputError::new(cause).into());
        }
        Kind::ENEMIES
            .iter()
            .map(|kind| BehaviourModel::new(&blocks, kind.name_in(&blocks)))
            .collect()
    }
}
