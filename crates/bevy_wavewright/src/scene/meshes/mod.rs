//! Meshes, images and materials. In an app without a renderer, they are simply not made.

mod builder;

use bevy::asset::RenderAssetUsages;
use bevy::image::ImageSampler;
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat};
use wavewright::Picture;

use crate::base::{BackgroundTask, EntityUpdate, ViewChildren};
pub(crate) use builder::MeshBuilder;

/// Builds a mesh off the main thread, and then puts it in place of the parts that `View` had.
pub(crate) fn rebuild<View: Component>(
    build: impl FnOnce() -> Option<Mesh> + Send + 'static,
    material: StandardMaterial,
    extras: impl Bundle,
) -> BackgroundTask<View> {
    BackgroundTask::spawn(move || {
        let mesh = build();
        EntityUpdate::new(move |mut owner| {
            ViewChildren::<View>::clear(&mut owner);
            spawn_mesh::<View>(&mut owner, mesh, material, extras);
        })
    })
}

/// Adds a mesh as a part of `View`, if the app can draw one.
pub(crate) fn spawn_mesh<View: Component>(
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
        ViewChildren::<View>::spawn(owner, (Mesh3d(mesh), MeshMaterial3d(material), extras));
    }
}

/// Shows a mesh's own colours, without shine.
pub(crate) fn matte() -> StandardMaterial {
    StandardMaterial { perceptual_roughness: 1.0, reflectance: 0.1, ..default() }
}

pub(crate) fn image_of(picture: &Picture, sampler: ImageSampler) -> Image {
    let size = picture.size();
    let image = Image::new(
        Extent3d { width: size.width, height: size.height, depth_or_array_layers: 1 },
        TextureDimension::D2,
        picture.values().iter().flat_map(|pixel| pixel.0).collect(),
        TextureFormat::Rgba8UnormSrgb,
        RenderAssetUsages::default(),
    );
    Image { sampler, ..image }
}
