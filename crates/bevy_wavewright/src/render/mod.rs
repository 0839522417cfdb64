//! Textures and meshes. In an app without a renderer, they are simply not made.

mod level_meshes;
mod mesh_builder;
#[cfg(feature = "navigation")]
mod navmesh_view;
mod pattern_mesh;
mod route_lines;
pub(crate) mod tile_assets;
mod wave_texture;
mod wave_views;

use bevy::prelude::*;

use crate::errand::{Delivery, Errand};
use crate::parts::Parts;
use crate::plugin::Within;
use crate::tile_scene::TileBuilding;
use crate::{GeneratedPaths, GeneratedPicture, WavewrightSystems};

pub(crate) use level_meshes::LevelMeshes;
pub use level_meshes::LevelWalls;
#[cfg(feature = "navigation")]
pub use navmesh_view::NavMeshView;
pub use pattern_mesh::PatternMesh;
pub use route_lines::RouteLines;
pub use wave_texture::WaveTexture;
pub use wave_views::{WavePlane, WaveSprite};

pub(crate) fn add(app: &mut App) {
    Parts::<PatternMesh>::tidy_after_view(app);
    Parts::<RouteLines>::tidy_after_view(app);
    Parts::<WavePlane>::tidy_after_view(app);
    app.add_observer(Parts::<PatternMesh>::clear_on_removal_of::<GeneratedPicture>)
        .add_observer(Parts::<RouteLines>::clear_on_removal_of::<GeneratedPaths>)
        .add_observer(wave_texture::mark_stale)
        .add_observer(wave_texture::paint_changes);

    let textures = (wave_texture::renew, wave_views::show_sprites, wave_views::show_planes);
    let meshes = (
        pattern_mesh::build,
        route_lines::build,
        Errand::<PatternMesh>::collect,
        Errand::<RouteLines>::collect,
    );
    #[cfg(feature = "navigation")]
    let meshes = {
        Parts::<NavMeshView>::tidy_after_view(app);
        (meshes.chain(), navmesh_view::build, Errand::<NavMeshView>::collect)
    };
    let systems = (
        textures.chain().run_if(resource_exists::<Assets<Image>>),
        meshes.chain().run_if(resource_exists::<Assets<Mesh>>),
    );
    app.add_systems(Within(WavewrightSystems::Build), systems.chain().before(TileBuilding));
}

/// Builds a mesh off the main thread, and then puts it in place of the parts that `View` had.
pub(crate) fn rebuild<View: Component>(
    build: impl FnOnce() -> Option<Mesh> + Send + 'static,
    material: StandardMaterial,
    extras: impl Bundle,
) -> Errand<View> {
    Errand::spawn(move || {
        let mesh = build();
        Delivery::new(move |mut owner| {
            Parts::<View>::clear(&mut owner);
            spawn_mesh::<View>(&mut owner, mesh, material, extras);
        })
    })
}

/// Adds a mesh as a part of `View`, if the app can draw one.
fn spawn_mesh<View: Component>(
    owner: &mut EntityWorldMut,
    mesh: Option<Mesh>,
    material: StandardMaterial,
    extras: impl Bundle,
) {
    let mesh = mesh.and_then(|mesh| Some(owner.get_resource_mut::<Assets<Mesh>>()?.add(mesh)));
    let material = owner
        .get_resource_mut::<Assets<StandardMaterial>>()
        .map(|mut materials| materials.add(material));
    if let (Some(mesh), Some(material)) = (mesh, material) {
        Parts::<View>::spawn(owner, (Mesh3d(mesh), MeshMaterial3d(material), extras));
    }
}

/// Shows a mesh's own colours, without shine.
fn matte() -> StandardMaterial {
    StandardMaterial { perceptual_roughness: 1.0, reflectance: 0.1, ..default() }
}
