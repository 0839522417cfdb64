//! Rooms that show as undecided until the game has them collapsed.

use bevy::prelude::*;
use wavewright::tiles::constraints::{Constraint, Constraints};

use super::PlanRoom;
use crate::generation::tiles::{GeneratedTiles, RoomRequest, TileWave, Waiting};
use crate::generation::{Phase, Progress};

/// On a [`PlanRoom`] whose cells are to show as [undecided](crate::UndecidedCell), with its walls and with the
/// corridors that lead only to such rooms. It makes a fog of war.
///
/// The level still has proven tiles there, and their colliders, so keep the room's doors [`Closed`](super::Closed).
/// [`RecollapseRoom`] decides the room before the player's eyes, and removing this shows the tiles that it has.
/// Merged tiles and a map's objects are shown in any case.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_wavewright::plans::*;
/// fn hide(added: On<Add, PlanRoom>, rooms: Query<&PlanRoom>, mut commands: Commands) {
///     if rooms.get(added.entity).is_ok_and(|room| !room.has_tag("start")) {
///         commands.entity(added.entity).insert(Undecided);
///     }
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Clone, Debug, Default)]
#[type_path = "bevy_wavewright::plan"]
pub struct Undecided;

/// Trigger this to collapse a [`PlanRoom`] anew, with its walls. The plan's proof still holds afterwards, whatever
/// tags it is given, and its entities stay. The room is no longer [`Undecided`].
///
/// It waits and ends as a [`Recollapse`](crate::Recollapse) does, and goes at the pace of the level's [`Budget`](crate::Budget).
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_wavewright::plans::*;
/// fn open(reached: On<DoorReached>, doors: Query<&PlanDoor>, hidden: Query<(), With<Undecided>>, mut commands: Commands) {
///     let Ok(door) = doors.get(reached.entity) else { return };
///     for room in door.rooms.into_iter().filter(|&room| hidden.contains(room)) {
///         commands.trigger(RecollapseRoom::new(room, 7).with_tags(["store"]));
///     }
/// }
/// ```
#[derive(EntityEvent, Clone, Debug)]
pub struct RecollapseRoom {
    entity: Entity,
    seed: u64,
    tags: Option<Vec<String>>,
    extra: Constraints,
}

impl RecollapseRoom {
    /// Draws the [`PlanRoom`] on `room` from `seed`.
    pub fn new(room: Entity, seed: u64) -> Self {
        Self { entity: room, seed, tags: None, extra: default() }
    }

    /// Gives it these tags in place of its own, and so the tiles of their themes.
    #[must_use]
    pub fn with_tags(self, tags: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { tags: Some(tags.into_iter().map(Into::into).collect()), ..self }
    }

    /// Adds a constraint for this once.
    #[must_use]
    pub fn with(self, constraint: impl Constraint + Clone) -> Self {
        Self { extra: self.extra.with(constraint), ..self }
    }
}

/// On a level that has had an undecided room.
#[derive(Component)]
pub(super) struct UndecidedRooms {
    is_outdated: bool,
}

pub(super) fn enqueue(asked: On<RecollapseRoom>, rooms: Query<&PlanRoom>, mut commands: Commands) {
    let RecollapseRoom { entity, seed, tags, extra } = asked.event().clone();
    let Ok(room) = rooms.get(entity) else {
        return warn!("{entity} cannot be collapsed anew: it has no PlanRoom");
    };
    commands.entity(entity).try_remove::<Undecided>();
    RoomRequest { room: room.index, tags, seed, extra }.enqueue(room.level, commands);
}

pub(super) fn note<Change: EntityEvent>(
    changed: On<Change, Undecided>,
    rooms: Query<&PlanRoom>,
    mut commands: Commands,
) {
    if let Ok(room) = rooms.get(changed.event().event_target()) {
        commands.entity(room.level).try_insert(UndecidedRooms { is_outdated: true });
    }
}

/// Brings the wave into line with the result and the undecided rooms, while no run has it.
pub(super) fn show(
    mut levels: Query<(
        Entity,
        &mut UndecidedRooms,
        Ref<GeneratedTiles>,
        &TileWave,
        Option<&Progress>,
        Option<&Waiting>,
    )>,
    rooms: Query<&PlanRoom, With<Undecided>>,
    mut commands: Commands,
) {
    for (level, mut own, tiles, wave, progress, waiting) in &mut levels {
        own.is_outdated |= tiles.is_changed();
        let is_over =
            progress.is_none_or(|own| matches!(own.phase(), Phase::Finished | Phase::Failed));
        if !(own.is_outdated && is_over && waiting.is_none_or(Waiting::is_empty)) {
            continue;
        }
        own.is_outdated = false;
        let rooms: Vec<usize> =
            rooms.iter().filter(|room| room.level == level).map(|room| room.index).collect();
        let map = GeneratedTiles::map(&tiles);
        let (hidden, mut cells) = (map.cells_of_rooms(&rooms), map.snapshot());
        for news in cells.iter_mut().filter(|news| hidden.contains(&news.cell)) {
            (news.variant, news.options) = (None, wave.model().variant_count());
        }
        cells.retain(|news| wave.get(news.cell).is_some_and(|own| own.variant != news.variant));
        commands
            .entity(level)
            .queue_silenced(|level: EntityWorldMut| TileWave::change(level, cells));
    }
}
