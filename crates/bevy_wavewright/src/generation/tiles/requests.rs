//! The changes that a game asks of a level, and their queue.

use std::collections::VecDeque;

use bevy::prelude::*;
use wavewright::tiles::constraints::{Constraint, Constraints};
use wavewright::tiles::{Cell, Pick, Region, WorldCell};

use super::{EndlessGenerator, TileGenerator};

/// Trigger this to collapse a region of a level anew, and leave the rest. Tiles that come out the same keep their entities.
///
/// It waits for the level, and for any changes that were triggered before it. The level's constraints go
/// on holding. It ends with [`TilesGenerated`](crate::TilesGenerated) or [`EndlessEdited`](crate::EndlessEdited), or with
/// [`GenerationFailed`](crate::GenerationFailed) and the level as it was.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_wavewright::{prelude::*, tiles::*};
/// fn cave_in(level: Single<Entity, With<TileGenerator>>, mut commands: Commands) {
///     commands.trigger(Recollapse::around(*level, [15, 15], 4, 7));
/// }
/// ```
#[derive(EntityEvent, Clone, Debug)]
pub struct Recollapse {
    entity: Entity,
    /// The least and the greatest.
    pub(super) corners: [WorldCell; 2],
    pub(super) seed: u64,
    pub(super) extra: Constraints,
}

impl Recollapse {
    /// Draws `region` of the level of `generator` from `seed`. In an endless level that is in all layers.
    pub fn new(generator: Entity, region: Region, seed: u64) -> Self {
        Self {
            entity: generator,
            corners: <[Cell; 2]>::from(region).map(Into::into),
            seed,
            extra: default(),
        }
    }

    /// The same for the columns and rows within `reach` of any cell of a finite or endless level, in all layers.
    /// On a surface, it is so many rings of cells.
    pub fn around(generator: Entity, centre: impl Into<WorldCell>, reach: u32, seed: u64) -> Self {
        let (centre, reach) = (centre.into(), i64::from(reach));
        let corners = [
            WorldCell { layer: 0, ..centre.offset(-reach, -reach) },
            WorldCell { layer: u32::MAX, ..centre.offset(reach, reach) },
        ];
        Self { entity: generator, corners, seed, extra: default() }
    }

    /// Adds a constraint for this once.
    #[must_use]
    pub fn with(self, constraint: impl Constraint + Clone) -> Self {
        Self { extra: self.extra.with(constraint), ..self }
    }
}

/// Trigger this to put a tile in a cell of a finite or endless level. As few neighbours as possible are changed to fit it,
/// and colliders and the navmesh follow. It waits and ends as a [`Recollapse`] does.
///
/// To take a tile away and leave a hole, despawn its entity instead.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_wavewright::{prelude::*, tiles::*};
/// fn dig(level: Single<Entity, With<TileGenerator>>, mut commands: Commands) {
///     commands.trigger(SetTile::new(*level, [3, 4], "floor"));
/// }
/// ```
#[derive(EntityEvent, Clone, Debug)]
pub struct SetTile {
    entity: Entity,
    pub(super) cell: WorldCell,
    pub(super) tile: Option<Pick>,
}

impl SetTile {
    /// Makes `cell` of the level of `generator` one of `tiles`.
    pub fn new(generator: Entity, cell: impl Into<WorldCell>, tiles: impl Into<Pick>) -> Self {
        Self { entity: generator, cell: cell.into(), tile: Some(tiles.into()) }
    }

    /// Makes it the commonest tile that fits there and is alike on all sides.
    pub fn plain(generator: Entity, cell: impl Into<WorldCell>) -> Self {
        Self { entity: generator, cell: cell.into(), tile: None }
    }
}

/// A room of the level's plan, to be collapsed anew.
pub(crate) struct RoomRequest {
    pub room: usize,
    /// `None` keeps those that it has by then.
    pub tags: Option<Vec<String>>,
    pub seed: u64,
    pub extra: Constraints,
}

impl RoomRequest {
    pub fn enqueue(self, generator: Entity, commands: Commands) {
        enqueue(generator, Request::Room(self), commands);
    }
}

pub(super) enum Request {
    Recollapse(Recollapse),
    SetTile(SetTile),
    Room(RoomRequest),
}

#[derive(Component, Default)]
pub(crate) struct Waiting(pub(super) VecDeque<Request>);

impl Waiting {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

pub(in crate::generation) fn enqueue_recollapse(asked: On<Recollapse>, commands: Commands) {
    enqueue(asked.entity, Request::Recollapse(asked.event().clone()), commands);
}

pub(in crate::generation) fn enqueue_tile(asked: On<SetTile>, commands: Commands) {
    enqueue(asked.entity, Request::SetTile(asked.event().clone()), commands);
}

fn enqueue(entity: Entity, request: Request, mut commands: Commands) {
    commands.entity(entity).queue_silenced(move |mut generator: EntityWorldMut| {
        if generator.contains::<TileGenerator>() || generator.contains::<EndlessGenerator>() {
            generator.entry::<Waiting>().or_default().get_mut().0.push_back(request);
        } else {
            warn!("{entity} cannot be changed: it has no TileGenerator or EndlessGenerator");
        }
    });
}
