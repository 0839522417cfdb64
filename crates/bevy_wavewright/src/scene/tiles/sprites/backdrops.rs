//! A map's image layers.

use bevy::image::{ImageAddressMode, ImageSampler, ImageSamplerDescriptor};
use bevy::light::NotShadowCaster;
use bevy::prelude::*;
use wavewright::tiles::{Backdrop, Layout};

use super::depth::LAYER_DEPTH;
use super::quads::Quads;
use super::sheet::material;
use crate::base::TileSpace;
use crate::scene::meshes::image_of;

/// One that repeats reaches this many times the level's longer side each way, since parallax moves it.
const REACH: f32 = 4.0;

/// `order` counts a level's image layers. `None` if the app cannot draw.
pub(super) fn spawn(
    backdrop: &Backdrop,
    order: usize,
    layout: &Layout,
    space: TileSpace,
    world: &mut World,
) -> Option<Entity> {
    let mode =
        |repeats| if repeats { ImageAddressMode::Repeat } else { ImageAddressMode::ClampToEdge };
    let [address_mode_u, address_mode_v] = backdrop.repeats.map(mode);
    let sampler = ImageSamplerDescriptor {
        address_mode_u,
        address_mode_v,
        ..ImageSamplerDescriptor::nearest()
    };
    let texture = world
        .get_resource_mut::<Assets<Image>>()?
        .add(image_of(&backdrop.picture, ImageSampler::Descriptor(sampler)));
    let size = Vec2::from(backdrop.size);
    let reach = REACH * layout.size().width.max(layout.size().height) as f32 * layout.cell_width();
    let copies = Vec2::select(backdrop.repeats.into(), (reach / size).ceil(), Vec2::ZERO);
    let uvs = [Vec2::ZERO, Vec2::Y, Vec2::ONE, Vec2::X]
        .map(|corner| corner * (2.0 * copies + 1.0) - copies);
    let [x, y, z] = backdrop.corner;
    let mut quads = Quads::default();
    quads.push_plain(
        uvs.map(|uv| space.to_local([x + uv.x * size.x, y, z + uv.y * size.y])),
        uvs.map(Into::into),
        backdrop.tint,
    );
    let mesh = world.get_resource_mut::<Assets<Mesh>>()?.add(quads.into_mesh(space));
    let material = material(texture, backdrop.layers_below, space, world)?;
    // A slanted level's rows have depths of their own, which the lowest images must lie behind.
    let behind = if backdrop.layers_below == 0 && layout.is_slanted() { 0.5 } else { 0.0 };
    let depth =
        LAYER_DEPTH * (backdrop.layers_below as f32 - 0.85 + order.min(20) as f32 / 250.0) - behind;
    let place = Transform::from_translation(space.to_local([0.0, depth, 0.0]));
    let mut entity = world.spawn((Name::new(backdrop.name.clone()), place, NotShadowCaster));
    material.apply(mesh, &mut entity);
    Some(entity.id())
}
