//! Ways to show a picture's or a sketch's collapse, and its result.

mod pattern_mesh;
mod route_lines;
mod wave_texture;
mod wave_views;

use bevy::ecs::schedule::InternedScheduleLabel;
use bevy::prelude::*;

use crate::base::{BackgroundTask, Step, ViewChildren};
use crate::generation::{GeneratedPaths, GeneratedPicture};
pub use pattern_mesh::PatternMesh;
pub use route_lines::RouteLines;
pub use wave_texture::WaveTexture;
pub use wave_views::{WavePlane, WaveSprite};

pub(crate) fn add(app: &mut App, schedule: InternedScheduleLabel) {
    app.register_type::<PatternMesh>()
        .register_type::<RouteLines>()
        .register_type::<WavePlane>()
        .register_type::<WaveSprite>()
        .register_type::<WaveTexture>();
    ViewChildren::<PatternMesh>::despawn_with_view(app);
    ViewChildren::<RouteLines>::despawn_with_view(app);
    ViewChildren::<WavePlane>::despawn_with_view(app);
    app.add_observer(ViewChildren::<PatternMesh>::clear_on_removal_of::<GeneratedPicture>)
        .add_observer(ViewChildren::<RouteLines>::clear_on_removal_of::<GeneratedPaths>)
        .add_observer(wave_texture::mark_stale)
        .add_observer(wave_texture::paint_changes);

    let textures = (wave_texture::renew, wave_views::show_sprites, wave_views::show_planes);
    let meshes = (
        pattern_mesh::build,
        route_lines::build,
        BackgroundTask::<PatternMesh>::collect,
        BackgroundTask::<RouteLines>::collect,
    );

    let systems = (
        textures.chain().run_if(resource_exists::<Assets<Image>>),
        meshes.chain().run_if(resource_exists::<Assets<Mesh>>),
    );
    app.add_systems(schedule, systems.chain().in_set(Step::BuildViews));
}
