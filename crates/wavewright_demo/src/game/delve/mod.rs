//! The Delve: three planned floors, whose rooms are decided as their gates open.

pub mod floor;
pub mod gates;
pub mod guards;
pub mod headless;
pub mod loot;
mod patrols;
pub mod plan;
mod report;
pub mod room_kind;
pub mod saved;
#[cfg(test)]
pub mod tests;

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use bevy::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde::{Deserialize, Serialize};

use super::bout::{Bout, Outcome};
use super::choices::{Choices, Difficulty};
use super::run::adaptation::{self, HarmByBlock};
use super::run::cards::Card;
use loot::Boon;
use plan::FLOORS;
use room_kind::Charm;

/// How long a room takes to collapse, where it is watched.
pub const COLLAPSE_TIME: Duration = Duration::from_millis(1100);
/// In gold, on a landing.
pub const CHARM_PRICE: u32 = 120;

/// All that lasts from one floor to the next.
#[derive(Resource, Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Delve {
    pub seed: u64,
    pub difficulty: Difficulty,
    /// In one room.
    most_guards: Option<usize>,
    blocks_off: BTreeSet<String>,
    pub cards: Vec<Card>,
    learned: BTreeMap<String, f64>,
    pub boons: Vec<Boon>,
    /// In their order, with as many of each as are carried.
    pub charms: Vec<Charm>,
    /// The one that will sway the next room.
    pub held: Option<Charm>,
    pub gold: u32,
    pub played: Vec<PlayedFloor>,
    /// Empty, unless a card is to be taken.
    pub offer: Vec<Card>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlayedFloor {
    pub outcome: Outcome,
    pub seconds: f32,
    pub kills: u32,
    pub harm: HarmByBlock,
    /// What the enemies had learned by then.
    pub learned: BTreeMap<String, f64>,
}

pub fn plugin(app: &mut App) {
    app.add_plugins((floor::plugin, gates::plugin, loot::plugin));
}

/// Random numbers for one part of what `seed` decides. They do not depend on what was drawn before.
fn luck(seed: u64, part: u64) -> Xoshiro256PlusPlus {
    let mixed: u64 = Xoshiro256PlusPlus::seed_from_u64(seed).random();
    Xoshiro256PlusPlus::seed_from_u64(mixed.wrapping_add(part))
}

impl Delve {
    /// It has the seed, the difficulty, the cards and the blocks of `choices`.
    pub fn new(choices: Choices) -> Self {
        Self {
            seed: choices.seed,
            difficulty: choices.difficulty,
            most_guards: choices.enemies,
            blocks_off: choices.blocks_off,
            cards: choices.cards,
            learned: default(),
            boons: default(),
            charms: vec![Charm::Candle],
            held: None,
            gold: 0,
            played: default(),
            offer: default(),
        }
    }

    /// The one that is played, or comes next, from 0.
    pub fn floor(&self) -> usize {
        self.played.iter().filter(|own| own.outcome == Outcome::Won).count().min(FLOORS.len() - 1)
    }

    /// For that floor.
    pub fn choices(&self) -> Choices {
        Choices {
            seed: luck(self.seed, self.floor() as u64).random::<u32>().into(),
            difficulty: self.difficulty,
            enemies: self.most_guards,
            blocks_off: self.blocks_off.clone(),
            cards: self.cards.clone(),
            learned: self.learned.clone(),
            floor: Some(self.floor()),
            boons: self.boons.clone(),
            ..default()
        }
    }

    /// `None` while it goes on.
    pub fn outcome(&self) -> Option<Outcome> {
        let last = self.played.last()?.outcome;
        (last != Outcome::Won || self.played.len() >= FLOORS.len()).then_some(last)
    }

    pub fn record(&mut self, bout: &Bout) {
        self.played.push(PlayedFloor {
            outcome: bout.outcome.unwrap_or(Outcome::Timeout),
            seconds: bout.seconds,
            kills: bout.feats.kills,
            harm: bout.harm.clone(),
            learned: self.learned.clone(),
        });
        if self.outcome().is_none() {
            adaptation::learn(&mut self.learned, &bout.harm);
            let mut luck = luck(!self.seed, self.floor() as u64);
            self.offer = Card::deal(&self.cards, Card::suits_a_delve, &mut luck);
        }
    }

    /// There is none to take if all are held.
    pub fn take(&mut self, card: Option<Card>) {
        self.cards.extend(card);
        self.offer.clear();
    }

    pub fn gain(&mut self, charm: Charm) {
        self.charms.push(charm);
        self.charms.sort();
    }

    /// Says whether there was gold enough.
    pub fn buy(&mut self, charm: Charm) -> bool {
        let Some(left) = self.gold.checked_sub(CHARM_PRICE) else { return false };
        self.gold = left;
        self.gain(charm);
        true
    }

    pub fn count(&self, charm: Charm) -> usize {
        self.charms.iter().filter(|&&own| own == charm).count()
    }

    /// After the last comes none.
    fn hold_next(&mut self) {
        self.held = self.charms.iter().copied().find(|&own| Some(own) > self.held);
    }

    fn spend(&mut self, charm: Charm) {
        if let Some(place) = self.charms.iter().position(|&own| own == charm) {
            self.charms.remove(place);
        }
        self.held = None;
    }
}
