//! The cards, and the rules of a bout that they change.

use bevy::prelude::*;
use clap::ValueEnum;
use rand::Rng;
use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};

const CARDS_OFFERED: usize = 3;

/// Those without a unit are factors, which are 1 without cards.
#[derive(Resource, Clone, Debug, PartialEq)]
pub struct Rules {
    /// The hero's, in points: at most, and gained by a kill.
    pub health: f32,
    pub healing: f32,
    pub damage: f32,
    pub swing_time: f32,
    pub speed: f32,
    pub noise: f32,
    pub parry_time: f32,
    pub through_shield: f32,
    /// How fast it recharges.
    pub power: f32,

    pub more_enemies: usize,
    pub enemy_health: f32,
    pub enemy_damage: f32,
    pub enemy_pace: f32,
    pub arrows: f32,
    pub sight: f32,
    /// In metres: how far a shout carries, and how far off they notice that one of them has fallen.
    pub earshot: f32,
    pub fall_noticed: f32,
    /// For the blocks with each action, what their weight is multiplied by. 0 switches them off.
    pub blocks: Vec<(&'static str, f64)>,

    pub shifts: f32,
    pub cover: f32,
    pub heights: f32,
    pub water: f32,
    pub has_lanterns: bool,
}

impl Default for Rules {
    fn default() -> Self {
        Self {
            health: 100.0,
            healing: 6.0,
            damage: 1.0,
            swing_time: 1.0,
            speed: 1.0,
            noise: 1.0,
            parry_time: 1.0,
            through_shield: 1.0,
            power: 1.0,
            more_enemies: 0,
            enemy_health: 1.0,
            enemy_damage: 1.0,
            enemy_pace: 1.0,
            arrows: 1.0,
            sight: 1.0,
            earshot: 15.0,
            fall_noticed: 26.0,
            blocks: Vec::new(),
            shifts: 1.0,
            cover: 1.0,
            heights: 1.0,
            water: 1.0,
            has_lanterns: true,
        }
    }
}

impl Rules {
    pub fn weight_of(&self, action: &str) -> f64 {
        self.blocks.iter().filter(|&&(own, _)| own == action).map(|(_, factor)| factor).product()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Card {
    Barricades,
    ClearField,
    Flood,
    HighPlaces,
    LightsOut,
    RestlessEarth,
    CutTongues,
    BadBlood,
    CodeOfHonour,
    HeavyBlade,
    ThickMail,
    Bloodthirst,
    Duellist,
    FleetFoot,
}

pub struct CardText {
    pub title: &'static str,
    pub gain: &'static str,
    pub price: &'static str,
}

impl Card {
    pub fn text(self) -> CardText {
        let [title, gain, price] = match self {
            Self::Barricades => [
                "Barricades",
                "More cover, and your power recharges a third faster.",
                "More of them lie in ambush.",
            ],
            Self::ClearField => [
                "Clear field",
                "None of them lies in ambush, and kills heal 4 more.",
                "Half the cover, and they see a fifth further.",
            ],
            Self::Flood => [
                "Flood",
                "Wet bowstrings: arrows do half the harm.",
                "More ponds and fountains, and you are 8% slower.",
            ],
            Self::HighPlaces => [
                "High places",
                "More raised ground, and you strike 15% harder.",
                "More archers climb it, and arrows do a quarter more.",
            ],
            Self::LightsOut => [
                "Lights out",
                "They see a third less far, and the mine has no lanterns.",
                "More of them search, and they strike 10% harder.",
            ],
            Self::RestlessEarth => [
                "Restless earth",
                "Your power recharges three times as fast.",
                "The ground shifts twice as often.",
            ],
            Self::CutTongues => [
                "Cut tongues",
                "None runs to raise the alarm, and shouts carry half as far.",
                "Two more enemies.",
            ],
            Self::BadBlood => [
                "Bad blood",
                "They have a fifth less health.",
                "More of them charge, and all are 12% faster.",
            ],
            Self::CodeOfHonour => {
                ["Code of honour", "None of them feints or flanks.", "They have 10% more health."]
            }
            Self::HeavyBlade => {
                ["Heavy blade", "You strike 40% harder.", "Your swings take a fifth longer."]
            }
            Self::ThickMail => [
                "Thick mail",
                "40 more health.",
                "You are 12% slower, and heard half as far again.",
            ],
            Self::Bloodthirst => ["Bloodthirst", "Each kill heals 12 more.", "25 less health."],
            Self::Duellist => {
                ["Duellist", "Twice the time to parry.", "A blocked blow hurts twice as much."]
            }
            Self::FleetFoot => [
                "Fleet foot",
                "You are a fifth faster, and heard half as far.",
                "You strike 15% more softly.",
            ],
        };
        CardText { title, gain, price }
    }

    pub fn apply(self, rules: &mut Rules) {
        match self {
            Self::Barricades => {
                rules.cover *= 1.6;
                rules.power *= 1.33;
                rules.blocks.push(("take cover", 6.0));
            }
            Self::ClearField => {
                rules.blocks.push(("take cover", 0.0));
                rules.healing += 4.0;
                rules.cover *= 0.5;
                rules.sight *= 1.2;
            }
            Self::Flood => {
                rules.arrows *= 0.5;
                rules.water *= 1.7;
                rules.speed *= 0.92;
            }
            Self::HighPlaces => {
                rules.heights *= 1.6;
                rules.damage *= 1.15;
                rules.blocks.push(("climb", 6.0));
                rules.arrows *= 1.25;
            }
            Self::LightsOut => {
                rules.sight *= 0.67;
                rules.has_lanterns = false;
                rules.blocks.push(("search", 6.0));
                rules.enemy_damage *= 1.1;
            }
            Self::RestlessEarth => {
                rules.power *= 3.0;
                rules.shifts *= 2.0;
            }
            Self::CutTongues => {
                rules.blocks.push(("raise the alarm", 0.0));
                rules.earshot *= 0.5;
                rules.more_enemies += 2;
            }
            Self::BadBlood => {
                rules.enemy_health *= 0.8;
                rules.blocks.push(("charge", 8.0));
                rules.enemy_pace *= 1.12;
            }
            Self::CodeOfHonour => {
                rules.blocks.extend([("feint", 0.0), ("flank", 0.0)]);
                rules.enemy_health *= 1.1;
            }
            Self::HeavyBlade => {
                rules.damage *= 1.4;
                rules.swing_time *= 1.2;
            }
            Self::ThickMail => {
                rules.health += 40.0;
                rules.speed *= 0.88;
                rules.noise *= 1.5;
            }
            Self::Bloodthirst => {
                rules.healing += 12.0;
                rules.health -= 25.0;
            }
            Self::Duellist => {
                rules.parry_time *= 2.0;
                rules.through_shield *= 2.0;
            }
            Self::FleetFoot => {
                rules.speed *= 1.2;
                rules.noise *= 0.5;
                rules.damage *= 0.85;
            }
        }
    }

    pub fn changes_ground(self) -> bool {
        let mut rules = Rules::default();
        self.apply(&mut rules);
        [rules.cover, rules.heights, rules.water] != [1.0; 3] || !rules.has_lanterns
    }

    /// A delve has neither the ground that some cards change, nor the power.
    pub fn suits_a_delve(self) -> bool {
        !self.changes_ground() && self != Self::RestlessEarth
    }

    /// Some that suit, and that go with those which are `held`.
    pub fn deal(held: &[Self], suits: impl Fn(Self) -> bool, luck: &mut impl Rng) -> Vec<Self> {
        let mut offer = Self::value_variants().to_vec();
        offer.shuffle(luck);
        offer.retain(|&card| suits(card) && held.iter().all(|&own| !card.clashes_with(own)));
        offer.truncate(CARDS_OFFERED);
        offer
    }

    /// Whether it would undo `other`, or be undone by it.
    pub fn clashes_with(self, other: Self) -> bool {
        let pair = [Self::Barricades, Self::ClearField];
        self == other || (pair.contains(&self) && pair.contains(&other))
    }
}
