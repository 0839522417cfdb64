//! A region is marked, and then collapses anew: by itself every so often, or at the player's wish.

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::{Cell, Count, Pin, Region, TileMap};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::{Ground, places, rescue};
use crate::game::fighter::{Fighter, Kind};
use crate::game::input::Controls;
use crate::game::player::{Player, PlayerSighting};
use crate::game::run::cards::Rules;
use crate::game::{Cue, CueKind, Notice};

pub const SECONDS_BETWEEN_SHIFTS: f32 = 22.0;
const SECONDS_TO_RECHARGE: f32 = 30.0;
/// How far ahead of the player the power acts, and the ground shifts.
const POWER_AHEAD: f32 = 6.0;
const SHIFT_AHEAD: f32 = 11.0;
/// A region may come out as it was, or have no other solution, so it gets this many tries.
const ATTEMPTS: u32 = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    /// The ground's own doing.
    Shift,
    RaiseCover,
    BreakBridge,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Stage {
    /// With the seconds that are left.
    Marked(f32),
    Solving,
    /// Until the colliders and the navmesh have followed.
    Settling {
        has_changed: bool,
    },
}

#[derive(Clone, Copy)]
pub struct Change {
    pub cause: Cause,
    pub centre: Cell,
    stage: Stage,
    attempt: u32,
}

#[derive(Resource)]
pub struct Changes {
    pub current: Option<Change>,
    /// Those that have changed a tile, and how many of them were the player's.
    pub done: u32,
    pub done_by_player: u32,
    /// The player's power is ready at 1.
    pub charge: f32,
    seconds_to_shift: f32,
    before: Option<TileMap>,
    luck: Xoshiro256PlusPlus,
}

pub fn plugin(app: &mut App) {
    app.insert_resource(Changes::new(0, f32::INFINITY))
        .add_observer(
            |done: On<TilesGenerated>,
             grounds: Query<(), With<Ground>>,
             changes: ResMut<Changes>,
             commands: Commands| {
                if grounds.contains(done.entity) {
                    conclude(Some(&done.map), changes, commands);
                }
            },
        )
        .add_observer(
            |failed: On<GenerationFailed>,
             grounds: Query<(), With<Ground>>,
             changes: ResMut<Changes>,
             commands: Commands| {
                if grounds.contains(failed.entity) {
                    conclude(None, changes, commands);
                }
            },
        );
}

impl Change {
    fn new(cause: Cause, centre: Cell) -> Self {
        let warning = if cause == Cause::Shift { 3.0 } else { 0.3 };
        Self { cause, centre, stage: Stage::Marked(warning), attempt: 0 }
    }

    /// What the player's power would do from `place`.
    pub fn aimed_from(place: &Transform, ground: &Ground, map: &TileMap) -> Option<Self> {
        let layout = map.layout();
        let aim = place.translation + place.forward() * POWER_AHEAD + Vec3::Y * 0.5;
        let (cell, own) = (layout.cell_at(aim.into())?, layout.cell_at(place.translation.into()));
        let is_bridge = |&cell: &Cell| map.get(cell).is_some_and(|placed| placed.has_tag("bridge"));
        match [cell].into_iter().chain(layout.neighbours(cell)).find(is_bridge) {
            Some(bridge) if !own.is_some_and(|own| is_bridge(&own)) => {
                Some(Self::new(Cause::BreakBridge, bridge))
            }
            _ if map.get(cell)?.has_tag(ground.kind.plan().cover) => None,
            _ => Some(Self::new(Cause::RaiseCover, cell)),
        }
    }

    /// The cells on each side of its centre that it is meant to change.
    pub fn reach(&self) -> u32 {
        if self.cause == Cause::Shift { 2 } else { 0 }
    }
}

impl Changes {
    pub fn new(seed: u64, seconds_to_shift: f32) -> Self {
        let luck = Xoshiro256PlusPlus::seed_from_u64(seed.rotate_left(17));
        Self {
            current: None,
            done: 0,
            done_by_player: 0,
            charge: 1.0,
            seconds_to_shift,
            before: None,
            luck,
        }
    }

    /// Whether tiles, colliders or the navmesh are being made.
    pub fn is_under_way(&self) -> bool {
        self.current.is_some_and(|change| !matches!(change.stage, Stage::Marked(_)))
    }
}

pub fn mark(
    mut changes: ResMut<Changes>,
    ground: Single<(&Ground, &GeneratedTiles)>,
    player: Single<&Transform, With<Player>>,
    (controls, rules, sighting, time): (Res<Controls>, Res<Rules>, Res<PlayerSighting>, Res<Time>),
    mut cues: MessageWriter<Cue>,
    mut commands: Commands,
) {
    let (ground, tiles) = *ground;
    let (seconds, layout) = (time.delta_secs(), tiles.map().layout());
    changes.charge = (changes.charge + seconds * rules.power / SECONDS_TO_RECHARGE).min(1.0);
    changes.seconds_to_shift -= seconds * rules.shifts;
    match &mut changes.current {
        Some(Change { stage: Stage::Marked(left), .. }) => {
            *left -= seconds;
            if *left <= 0.0 {
                commands.run_system_cached(solve);
            }
            return;
        }
        None if sighting.is_alive => {}
        _ => return,
    }
    if controls.uses_power && changes.charge == 1.0 {
        changes.current = Change::aimed_from(&player, ground, tiles.map());
        changes.charge = f32::from(changes.current.is_none());
    } else if changes.seconds_to_shift <= 0.0 {
        // Where it will be seen. Facing the edge, the player has it around them.
        let way = Quat::from_rotation_y(changes.luck.random_range(-0.6..0.6)) * player.forward();
        let centre = [SHIFT_AHEAD, 0.0]
            .into_iter()
            .find_map(|ahead| layout.cell_at((player.translation + way * ahead).into()));
        changes.current = centre.map(|centre| Change::new(Cause::Shift, centre));
        changes.seconds_to_shift = SECONDS_BETWEEN_SHIFTS;
    }
    if let Some(change) = changes.current {
        debug!("a region is marked: {:?}", change.cause);
        cues.write(Cue { kind: CueKind::Marked, at: layout.centre(change.centre).into() });
    }
}

fn solve(
    mut changes: ResMut<Changes>,
    ground: Single<(Entity, &Ground, &GeneratedTiles)>,
    fighters: Query<(&Fighter, &Transform)>,
    mut cues: MessageWriter<Cue>,
    mut commands: Commands,
) {
    let ((entity, ground, tiles), seed) = (*ground, changes.luck.random());
    let (map, layout) = (tiles.map(), tiles.map().layout());
    changes.before = Some(map.clone());
    let Some(change) = &mut changes.current else { return };
    change.stage = Stage::Solving;
    // The power disturbs as little as it can, and more if it must.
    let reach = change
        .reach()
        .max([0, 1, 2, 1][change.attempt as usize] + u32::from(change.cause == Cause::BreakBridge));
    let region = Region::around(change.centre, reach);
    let column =
        |cell: Cell| (0..layout.layers()).map(move |layer| Cell::new(cell.x, cell.y, layer));
    let mut request = Recollapse::around(entity, change.centre, reach, seed);
    let mut kept = Vec::new();
    for (fighter, place) in &fighters {
        // The power does not spare enemies: they are thrown clear.
        if fighter.is_alive() && (change.cause == Cause::Shift || fighter.kind == Kind::Player) {
            kept.extend(layout.cell_at(place.translation.into()).into_iter().flat_map(column));
        }
    }
    let cover = ground.kind.plan().cover;
    match change.cause {
        Cause::Shift => {}
        // At the last try, anywhere near will do.
        Cause::RaiseCover if change.attempt + 1 == ATTEMPTS => {
            let now = map.cells().filter(|placed| placed.has_tag(cover)).count();
            request = request.with(Count::at_least(format!("#{cover}"), now + 1));
        }
        Cause::RaiseCover => request = request.with(Pin::new(change.centre, format!("#{cover}"))),
        Cause::BreakBridge => {
            let others = layout
                .cells()
                .zip(map.cells())
                .filter(|&(cell, placed)| placed.has_tag("bridge") && !region.contains(cell));
            request = request
                .with(Count::at_most("#bridge", others.count()))
                .with(Pin::new(change.centre, "#water"));
        }
    }
    for (cell, placed) in layout.cells().zip(map.cells()).filter(|(cell, _)| kept.contains(cell)) {
        request = request.with(Pin::new(cell, placed));
    }
    if change.attempt == 0 {
        cues.write(Cue { kind: CueKind::Collapse, at: layout.centre(change.centre).into() });
    }
    commands.trigger(request);
}

fn conclude(after: Option<&TileMap>, mut changes: ResMut<Changes>, mut commands: Commands) {
    let Changes { current: Some(change), before: Some(before), .. } = &mut *changes else { return };
    let has_changed = after.is_some_and(|after| after.cells().ne(before.cells()));
    change.attempt += 1;
    if !has_changed && change.attempt < ATTEMPTS {
        commands.run_system_cached(solve);
    } else {
        change.stage = Stage::Settling { has_changed };
        commands.run_system_cached(|mut ground: Single<&mut Ground>| ground.settled_frames = 0);
    }
}

pub(super) fn settle(
    mut changes: ResMut<Changes>,
    ground: Single<&Ground>,
    mut notices: MessageWriter<Notice>,
    mut commands: Commands,
) {
    let Some(Change { cause, stage: Stage::Settling { has_changed }, .. }) =
        changes.current.filter(|_| ground.is_settled())
    else {
        return;
    };
    changes.current = None;
    debug!("the ground has settled: {cause:?}, changed: {has_changed}");
    if has_changed {
        changes.done += 1;
        changes.done_by_player += u32::from(cause != Cause::Shift);
        commands.run_system_cached(places::survey);
        commands.run_system_cached(rescue::throw_clear);
    } else if cause != Cause::Shift {
        changes.charge = 1.0;
        notices.write(Notice::NothingFits);
    }
}
