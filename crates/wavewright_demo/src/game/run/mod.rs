//! A run: five bouts, with a card after each that is won.

pub mod adaptation;
pub mod cards;

use std::collections::BTreeMap;

use bevy::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::bout::{Bout, Outcome};
use super::choices::Choices;
use super::ground::plan::GroundKind;
use adaptation::HarmByBlock;
use cards::Card;

pub struct Round {
    /// Than the difficulty says.
    pub more_enemies: usize,
    pub ferocity: f32,
}

/// A run has one life, so its enemies strike more softly than in a single bout.
pub const ROUNDS: [Round; 5] = [
    Round { more_enemies: 2, ferocity: 0.55 },
    Round { more_enemies: 4, ferocity: 0.62 },
    Round { more_enemies: 6, ferocity: 0.68 },
    Round { more_enemies: 7, ferocity: 0.74 },
    Round { more_enemies: 5, ferocity: 0.78 },
];

pub struct Fought {
    pub ground: GroundKind,
    pub outcome: Outcome,
    pub seconds: f32,
    pub kills: u32,
    pub harm: HarmByBlock,
    /// What the enemies had learned by then.
    pub learned: BTreeMap<String, f64>,
}

#[derive(Resource)]
pub struct Run {
    pub seed: u64,
    /// For the bout that is on, or comes next.
    pub choices: Choices,
    pub fought: Vec<Fought>,
    /// Empty, unless a card is to be taken.
    pub offer: Vec<Card>,
    grounds: [GroundKind; ROUNDS.len()],
    luck: Xoshiro256PlusPlus,
}

impl Run {
    /// It has the seed, the difficulty and the switches of `choices`.
    pub fn new(choices: Choices) -> Self {
        use GroundKind::{Colosseum, Mine, Town};

        let mut luck = Xoshiro256PlusPlus::seed_from_u64(choices.seed);
        let [second, third] = if luck.random() { [Town, Mine] } else { [Mine, Town] };
        let grounds = [Colosseum, second, third, second, Colosseum];
        let mut run = Self {
            seed: choices.seed,
            choices,
            fought: Vec::new(),
            offer: Vec::new(),
            grounds,
            luck,
        };
        run.prepare();
        run
    }

    fn prepare(&mut self) {
        let round = self.fought.len();
        (self.choices.round, self.choices.ground) = (Some(round), self.grounds[round]);
        self.choices.seed = self.luck.random::<u32>().into();
    }

    pub fn bouts_won(&self) -> usize {
        self.fought.iter().filter(|bout| bout.outcome == Outcome::Won).count()
    }

    pub fn seconds(&self) -> f32 {
        self.fought.iter().map(|bout| bout.seconds).sum()
    }

    /// `None` while it goes on.
    pub fn outcome(&self) -> Option<Outcome> {
        let last = self.fought.last()?.outcome;
        (last != Outcome::Won || self.fought.len() == ROUNDS.len()).then_some(last)
    }

    pub fn record(&mut self, bout: &Bout) {
        self.fought.push(Fought {
            ground: self.choices.ground,
            outcome: bout.outcome.unwrap_or(Outcome::Timeout),
            seconds: bout.seconds,
            kills: bout.feats.kills,
            harm: bout.harm.clone(),
            learned: self.choices.learned.clone(),
        });
        if self.outcome().is_none() {
            adaptation::learn(&mut self.choices.learned, &bout.harm);
            self.prepare();
            self.offer = Card::deal(&self.choices.cards, |_| true, &mut self.luck);
        }
    }

    /// There is none to take if all are held.
    pub fn take(&mut self, card: Option<Card>) {
        self.choices.cards.extend(card);
        self.offer.clear();
    }
}
