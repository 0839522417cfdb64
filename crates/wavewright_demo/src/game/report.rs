//! What happened in a bout.

use std::collections::{BTreeMap, BTreeSet};

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use serde::Serialize;

use super::bout::{Bout, Outcome};
use super::character::Character;
use super::choices::Choices;
use super::fighter::{Fighter, Kind};
use super::game_assets::GameAssets;
use super::senses::Senses;

const VERSION: u32 = 1;
/// One who wants to move, and stays within this distance for this many seconds, is stuck.
const STUCK_WITHIN: f32 = 0.5;
const STUCK_AFTER: f32 = 5.0;

#[derive(Serialize)]
pub struct Report {
    version: u32,
    seed: u64,
    pub outcome: &'static str,
    pub seconds: f32,
    pub enemies: usize,
    pub enemies_left: usize,
    health: f32,
    seen: bool,
    blocks: BTreeMap<String, f32>,
    tiles: BTreeMap<String, usize>,
    stuck: usize,
    out_of_bounds: usize,
    minds: Vec<MindReport>,
}

#[derive(Serialize)]
struct MindReport {
    kind: &'static str,
    name: String,
    blocks: Vec<String>,
}

#[derive(Resource, Default)]
pub struct Tally {
    blocks: BTreeMap<String, f32>,
    /// Where each enemy was when it last got somewhere or rested, and the seconds since.
    anchors: BTreeMap<Entity, (Vec3, f32)>,
    stuck: BTreeSet<Entity>,
    out_of_bounds: BTreeSet<Entity>,
    was_seen: bool,
}

pub fn observe(
    mut tally: ResMut<Tally>,
    enemies: Query<(Entity, &Thinking, &Senses, &AgentMotion, &Transform)>,
    fighters: Query<(Entity, &Transform), With<Fighter>>,
    ground: Single<&GeneratedTiles>,
    time: Res<Time>,
) {
    for (entity, mind, senses, motion, place) in &enemies {
        *tally.blocks.entry(mind.block().name().to_owned()).or_default() += time.delta_secs();
        tally.was_seen |= senses.is_alerted();
        let wants_to_move = !matches!(motion.status, AgentStatus::Idle | AgentStatus::Arrived);
        let (anchor, seconds) = tally.anchors.entry(entity).or_default();
        *seconds += time.delta_secs();
        if !wants_to_move || anchor.distance(place.translation) > STUCK_WITHIN {
            (*anchor, *seconds) = (place.translation, 0.0);
        } else if *seconds >= STUCK_AFTER {
            tally.stuck.insert(entity);
        }
    }
    for (entity, place) in &fighters {
        if place.translation.y.abs() > 0.6
            || ground.map().layout().cell_at(place.translation.into()).is_none()
        {
            tally.out_of_bounds.insert(entity);
        }
    }
}

pub fn report(
    (tally, bout, choices, game_assets): (Res<Tally>, Res<Bout>, Res<Choices>, Res<GameAssets>),
    fighters: Query<&Fighter>,
    characters: Query<(&Fighter, &Character)>,
    grounds: Query<&GeneratedTiles>,
) -> Report {
    let tenths = |value: f32| (value * 10.0).round() / 10.0;
    let (players, enemies): (Vec<_>, Vec<_>) =
        fighters.iter().partition(|fighter| fighter.kind == Kind::Player);
    let seconds_of =
        |name: &str| (name.to_owned(), tenths(tally.blocks.get(name).copied().unwrap_or(0.0)));
    let placed = || grounds.iter().flat_map(|ground| ground.map().cells());
    Report {
        version: VERSION,
        seed: choices.seed,
        outcome: bout
            .outcome
            .map_or("timeout", |outcome| if outcome == Outcome::Won { "won" } else { "lost" }),
        seconds: tenths(bout.seconds),
        enemies: enemies.len(),
        enemies_left: enemies.iter().filter(|enemy| enemy.is_alive()).count(),
        health: tenths(players.iter().map(|player| player.health).sum()),
        seen: tally.was_seen,
        blocks: game_assets.blocks.blocks().iter().map(|block| seconds_of(block.name())).collect(),
        tiles: game_assets
            .tiles
            .tile_names()
            .map(|name| (name.to_owned(), placed().filter(|placed| placed.tile() == name).count()))
            .collect(),
        stuck: tally.stuck.len(),
        out_of_bounds: tally.out_of_bounds.len(),
        minds: characters
            .iter_many(&bout.recruits)
            .map(|(fighter, Character { name, blocks, .. })| MindReport {
                kind: fighter.kind.name(),
                name: name.clone(),
                blocks: blocks.clone(),
            })
            .collect(),
    }
}
