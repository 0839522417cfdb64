//! What happened in a bout, and in a run.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use bevy::prelude::*;
use bevy_rapier3d::prelude::*;
use bevy_wavewright::prelude::*;
use serde::Serialize;

use super::bout::{Bout, Feats, Outcome};
use super::character::Character;
use super::choices::Choices;
use super::fighter::{Fighter, Kind};
use super::game_assets::GameAssets;
use super::ground::changes::Changes;
use super::ground::places::Places;
use super::muster::Recruit;
use super::player::PlayerSighting;
use super::run::Run;
use super::run::cards::Card;
use super::senses::{Senses, is_clear};

pub const VERSION: u32 = 1;
/// One who wants to move, and stays within this distance for this many seconds, is stuck. So is one who is cut off from the camp for as long.
const STUCK_WITHIN: f32 = 0.5;
const STUCK_AFTER: f32 = 5.0;
/// Deeper than any pond.
const LOWEST: f32 = -1.5;

#[derive(Serialize)]
pub struct RunReport {
    version: u32,
    seed: u64,
    outcome: Outcome,
    cards: Vec<Card>,
    bouts: Vec<BoutReport>,
}

#[derive(Serialize)]
pub struct BoutReport {
    version: u32,
    seed: u64,
    pub ground: &'static str,
    outcome: Outcome,
    seconds: f32,
    enemies: usize,
    enemies_left: usize,
    health: f32,
    seen: bool,
    feats: Feats,
    pub recollapses: u32,
    pub recollapses_by_player: u32,
    blocks: BTreeMap<String, f32>,
    harm: BTreeMap<String, f32>,
    learned: BTreeMap<String, f32>,
    tiles: BTreeMap<String, usize>,
    stuck: usize,
    buried: usize,
    out_of_bounds: usize,
    minds: Vec<MindReport>,
}

#[derive(Serialize)]
struct MindReport {
    kind: &'static str,
    name: String,
    blocks: Vec<String>,
    /// By block.
    seconds: BTreeMap<String, f32>,
    walked: f32,
    /// From the player, while it was alerted.
    mean_distance: Option<f32>,
}

#[derive(Default)]
struct Track {
    blocks: BTreeMap<String, f32>,
    walked: f32,
    seconds_alerted: f32,
    distance_by_seconds: f32,
    /// Where it was when it last got somewhere or rested, and the seconds since.
    anchor: (Vec3, f32),
    cut_off_for: f32,
}

#[derive(Resource, Default)]
pub struct Tally {
    tracks: BTreeMap<Entity, Track>,
    stuck: BTreeSet<Entity>,
    buried: BTreeSet<Entity>,
    out_of_bounds: BTreeSet<Entity>,
}

pub fn observe(
    tally: ResMut<Tally>,
    enemies: Query<(Entity, &Thinking, &Senses, &AgentMotion, &Transform)>,
    fighters: Query<(Entity, &Fighter, &Transform)>,
    ground: Single<&GeneratedTiles>,
    (sighting, places, navigation, time): (
        Res<PlayerSighting>,
        Res<Places>,
        Res<Navigation>,
        Res<Time>,
    ),
    physics: ReadRapierContext,
) -> Result {
    let (tally, physics, seconds) = (tally.into_inner(), physics.single()?, time.delta_secs());
    for (entity, mind, senses, motion, place) in &enemies {
        let (track, at) = (tally.tracks.entry(entity).or_default(), place.translation);
        *track.blocks.entry(mind.block().name().to_owned()).or_default() += seconds;
        track.walked += motion.velocity.length() * seconds;
        if senses.is_alerted() {
            track.seconds_alerted += seconds;
            track.distance_by_seconds += at.distance(sighting.place.translation) * seconds;
        }
        let wants_to_move = !matches!(motion.status, AgentStatus::Idle | AgentStatus::Arrived);
        track.anchor.1 += seconds;
        if !wants_to_move || track.anchor.0.distance(at) > STUCK_WITHIN {
            track.anchor = (at, 0.0);
        }
    }
    for (entity, _, place) in fighters.iter().filter(|(_, fighter, _)| fighter.is_alive()) {
        let (track, at) = (tally.tracks.entry(entity).or_default(), place.translation);
        let is_cut_off = places.within(&navigation, at, 1.0).is_none();
        track.cut_off_for = if is_cut_off { track.cut_off_for + seconds } else { 0.0 };
        if track.anchor.1.max(track.cut_off_for) >= STUCK_AFTER {
            tally.stuck.insert(entity);
        }
        if !is_clear(&physics, at + Vec3::Y * 0.9, at + Vec3::Y * 1.5) {
            tally.buried.insert(entity);
        }
        if at.y < LOWEST || ground.map().layout().cell_at(at.into()).is_none() {
            tally.out_of_bounds.insert(entity);
        }
    }
    Ok(())
}

fn tenths(value: f32) -> f32 {
    (value * 10.0).round() / 10.0
}

fn all_in_tenths(values: &BTreeMap<String, f32>) -> BTreeMap<String, f32> {
    values.iter().map(|(name, &value)| (name.clone(), tenths(value))).collect()
}

pub fn report(
    (tally, bout, changes): (Res<Tally>, Res<Bout>, Res<Changes>),
    (choices, game_assets): (Res<Choices>, Res<GameAssets>),
    fighters: Query<&Fighter>,
    characters: Query<(Entity, &Recruit, &Character)>,
    grounds: Query<&GeneratedTiles>,
) -> BoutReport {
    let tracks = || bout.recruits.iter().filter_map(|recruit| tally.tracks.get(recruit));
    let seconds_of = |name: &str| {
        (
            name.to_owned(),
            tenths(
                tracks().filter_map(|track| track.blocks.get(name)).fold(0.0, |sum, own| sum + own),
            ),
        )
    };
    let placed = || grounds.iter().flat_map(|ground| ground.map().cells());
    let mind = |(entity, Recruit(kind), character): (Entity, &Recruit, &Character)| {
        let never_on = Track::default();
        let track = tally.tracks.get(&entity).unwrap_or(&never_on);
        MindReport {
            kind: kind.name(),
            name: character.name.clone(),
            blocks: character.blocks.clone(),
            seconds: all_in_tenths(&track.blocks),
            walked: tenths(track.walked),
            mean_distance: (track.seconds_alerted > 0.0)
                .then(|| tenths(track.distance_by_seconds / track.seconds_alerted)),
        }
    };
    BoutReport {
        version: VERSION,
        seed: choices.seed,
        ground: choices.ground.name(),
        outcome: bout.outcome.unwrap_or(Outcome::Timeout),
        seconds: tenths(bout.seconds),
        enemies: bout.recruits.len(),
        enemies_left: bout.enemies_left(),
        health: tenths(
            fighters
                .iter()
                .filter(|fighter| fighter.kind == Kind::Player)
                .map(|player| player.health)
                .sum(),
        ),
        seen: tracks().any(|track| track.seconds_alerted > 0.0),
        feats: bout.feats,
        recollapses: changes.done,
        recollapses_by_player: changes.done_by_player,
        blocks: game_assets
            .minds(&choices)
            .set
            .blocks()
            .iter()
            .map(|block| seconds_of(block.name()))
            .collect(),
        harm: all_in_tenths(&bout.harm),
        learned: choices
            .learned
            .iter()
            .map(|(block, &factor)| (block.clone(), tenths(factor as f32)))
            .collect(),
        tiles: game_assets
            .tiles(&choices)
            .set
            .tile_names()
            .map(|name| (name.to_owned(), placed().filter(|placed| placed.tile() == name).count()))
            .collect(),
        stuck: tally.stuck.len(),
        buried: tally.buried.len(),
        out_of_bounds: tally.out_of_bounds.len(),
        minds: characters.iter_many(&bout.recruits).map(mind).collect(),
    }
}

impl RunReport {
    pub fn new(run: &Run, outcome: Outcome, bouts: Vec<BoutReport>) -> Self {
        Self { version: VERSION, seed: run.seed, outcome, cards: run.choices.cards.clone(), bouts }
    }
}

impl fmt::Display for BoutReport {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let outcome = format!("{:?}", self.outcome).to_lowercase();
        write!(
            f,
            "{outcome} after {:.0} s of game time, with {} of {} enemies left.",
            self.seconds, self.enemies_left, self.enemies
        )
    }
}
