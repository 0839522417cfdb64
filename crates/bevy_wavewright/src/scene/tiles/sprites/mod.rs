//! Draws tiles that come from sheets, with their animations, image layers and parallax.

mod animation;
mod backdrops;
mod chunks;
mod depth;
mod parallax;
mod quads;
mod sheet;

use bevy::ecs::schedule::InternedScheduleLabel;
use bevy::prelude::*;

use crate::base::Step;
pub(super) use chunks::SpriteChunks;
pub use depth::SortedSprite;
pub(super) use depth::depth_of_object;
pub(super) use sheet::Sheet;

pub(super) fn add(app: &mut App, schedule: InternedScheduleLabel) {
    app.register_type::<SortedSprite>();
    app.add_systems(
        schedule,
        (animation::animate, parallax::follow_camera, depth::sort)
            .chain()
            .in_set(Step::BuildTiles)
            .after(super::readiness::announce),
    );
}
