//! A level's plan in the game: its rooms, doors and markers as entities, and who comes to them.

mod doors;
mod entities;
mod swinging;
mod undecided;
mod visits;

use bevy::ecs::schedule::InternedScheduleLabel;
use bevy::prelude::*;

pub use doors::Closed;
pub use entities::{PlanDoor, PlanMarker, PlanRoom, Rooms};
pub use undecided::{RecollapseRoom, Undecided};
pub use visits::{DoorReached, MarkerReached, RoomEntered, RoomLeft, Visitor};

use super::tiles::TileScene;
use crate::base::Step;
use crate::generation::tiles::GeneratedTiles;

pub(crate) fn add(app: &mut App, schedule: InternedScheduleLabel) {
    app.register_type::<PlanRoom>().register_type::<PlanDoor>().register_type::<PlanMarker>();
    app.register_type::<Closed>().register_type::<Visitor>().register_type::<Undecided>();
    app.add_observer(undecided::enqueue);
    app.add_observer(undecided::note::<Add>).add_observer(undecided::note::<Remove>);
    app.add_observer(entities::clear_on_removal_of::<TileScene>)
        .add_observer(entities::clear_on_removal_of::<GeneratedTiles>);
    app.add_observer(doors::close).add_observer(doors::open);
    let systems = (entities::spawn, undecided::show, visits::notice, swinging::swing).chain();
    app.add_systems(schedule, systems.in_set(Step::BuildTiles).before(super::tiles::SceneSystems));
}
