//! Tells the game when someone comes to a room, a door or a marker.

use bevy::prelude::*;
use wavewright::tiles::Cell;

use super::Closed;
use super::entities::SpawnedPlan;

/// Put it on the player, or on anyone, to get [`RoomEntered`], [`RoomLeft`], [`DoorReached`] and [`MarkerReached`].
#[derive(Component, Clone, Debug, Default, Reflect)]
#[reflect(Component, Clone, Debug, Default)]
#[require(Transform)]
#[type_path = "bevy_wavewright::plan"]
pub struct Visitor {
    #[entities]
    room: Option<Entity>,
    /// The doors and markers that it is at.
    #[reflect(ignore)]
    at: Vec<Entity>,
}

impl Visitor {
    /// The [`PlanRoom`](crate::plans::PlanRoom) that it is in.
    pub fn room(&self) -> Option<Entity> {
        self.room
    }
}

macro_rules! visits {
    ($(#[$what:meta] $event:ident, #[$target:meta];)+) => {$(
        #[$what]
        #[derive(EntityEvent, Clone, Debug)]
        #[non_exhaustive]
        pub struct $event {
            #[$target]
            pub entity: Entity,
            /// Who.
            pub visitor: Entity,
        }
    )+};
}

visits! {
    #[doc = "A [`Visitor`] has come onto a room's floor."] RoomEntered, #[doc = "The room."];
    #[doc = "A [`Visitor`] has gone from a room's floor."] RoomLeft, #[doc = "The room."];
    #[doc = "A [`Visitor`] has come to a cell before or behind a door, whether that is closed or not."] DoorReached, #[doc = "The door."];
    #[doc = "A [`Visitor`] has come into a marker's cell."] MarkerReached, #[doc = "The marker."];
}

pub(super) fn notice(
    mut visitors: Query<(Entity, &mut Visitor, Ref<GlobalTransform>)>,
    levels: Query<(&SpawnedPlan, &GlobalTransform)>,
    existing: Query<()>,
    mut commands: Commands,
) {
    // A new visitor's place is not known until transforms have been propagated once.
    for (visitor, mut own, place) in visitors.iter_mut().filter(|(.., place)| !place.is_added()) {
        let inside = || {
            levels.iter().filter_map(|(level, origin)| {
                Some((level, level.cell_at(origin, place.translation())?))
            })
        };
        let room = inside().find_map(|(level, cell)| Some(level.rooms[*level.room_of.get(&cell)?]));
        if room != own.room {
            let left = std::mem::replace(&mut own.room, room);
            left.into_iter().for_each(|entity| commands.trigger(RoomLeft { entity, visitor }));
            room.into_iter().for_each(|entity| commands.trigger(RoomEntered { entity, visitor }));
        }
        let mut at = Vec::new();
        let mut arrives = |entity: Entity| {
            at.push(entity);
            !own.at.contains(&entity) && existing.contains(entity)
        };
        for (level, cell) in inside() {
            for (&entity, door) in level.doors.iter().zip(&level.plan.doors) {
                let is_door =
                    |cell: Option<Cell>| cell.is_some_and(|cell| door.cells.contains(&cell));
                let [is_before, is_behind] = [door.facing, door.facing.opposite()]
                    .map(|side| is_door(level.layout.neighbour(cell, side)));
                if (is_before || is_behind || is_door(Some(cell))) && arrives(entity) {
                    commands.trigger(DoorReached { entity, visitor });
                    if is_before && door.is_one_way && door.lock.is_none() {
                        commands.entity(entity).try_remove::<Closed>();
                    }
                }
            }
            for (&entity, _) in level
                .markers
                .iter()
                .zip(&level.plan.markers)
                .filter(|(_, marker)| marker.cell == cell)
            {
                if arrives(entity) {
                    commands.trigger(MarkerReached { entity, visitor });
                }
            }
        }
        own.bypass_change_detection().at = at;
    }
}
