use bevy::asset::RenderAssetUsages;
use bevy::light::NotShadowCaster;
use bevy::math::bounding::Aabb3d;
use bevy::mesh::PrimitiveTopology;
use bevy::prelude::*;

use super::Navigation;
use super::bake::BakeState;
use super::sources::Source;
use crate::scene::meshes::rebuild;

const COLOUR: Color = Color::srgb(1.0, 0.2, 0.55);
/// Keeps the lines in front of the surfaces that they lie on.
const LIFT: f32 = 0.03;

/// Shows the edges of the colliders and shapes that a 3D navmesh is baked from, in world space. Spawn it
/// on an entity of its own, and despawn that to hide it.
#[derive(Component, Clone, Copy, Debug, Default, Reflect)]
#[reflect(Component, Clone, Debug, Default)]
#[require(Transform, Visibility)]
#[non_exhaustive]
#[type_path = "bevy_wavewright::navigation::collider_view"]
pub struct ColliderView;

pub(super) fn build(
    views: Query<(Entity, Ref<ColliderView>)>,
    (navigation, state): (Res<Navigation>, Res<BakeState>),
    mut shown: Local<u64>,
    mut commands: Commands,
) {
    let is_new = std::mem::replace(&mut *shown, navigation.bakes) != navigation.bakes;
    for (entity, _) in views.iter().filter(|(_, view)| is_new || view.is_added()) {
        let ((sources, limits), material) =
            (state.sources(), StandardMaterial { unlit: true, ..COLOUR.into() });
        commands.entity(entity).try_insert(rebuild::<ColliderView>(
            move || edges(&sources, limits),
            material,
            (Name::new("Colliders"), NotShadowCaster),
        ));
    }
}

fn edges(sources: &[Source], limits: Option<Aabb3d>) -> Option<Mesh> {
    let mut ends = Vec::new();
    for shape in sources.iter().flat_map(|source| source.outer_shapes(limits).unwrap_or_default()) {
        for [a, b, c] in shape.triangles().iter().map(|corners| corners.map(Vec3::from)) {
            let out = (b - a).cross(c - a).normalize_or_zero() * LIFT;
            ends.extend([a, b, b, c, c, a].map(|end| end + out));
        }
    }
    (!ends.is_empty()).then(|| {
        Mesh::new(PrimitiveTopology::LineList, RenderAssetUsages::default())
            .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, vec![Vec3::Y; ends.len()])
            .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, ends)
    })
}
