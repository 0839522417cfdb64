use bevy::light::NotShadowCaster;
use bevy::prelude::*;
use wavewright_nav::NavMesh;

use super::Navigation;
use crate::meshes::{MeshBuilder, rebuild};

/// In agent radii, as is the width of an outline.
const LIFT: f32 = 0.15;
const OUTLINE_WIDTH: f32 = 0.12;
const FILL: LinearRgba = LinearRgba::new(0.05, 0.55, 0.75, 0.35);
const OUTLINE: Color = Color::srgba(0.05, 0.3, 0.5, 0.8);

/// Shows the navmesh, in world space. Spawn it on an entity of its own, and despawn that to hide it.
#[derive(Component, Clone, Copy, Debug, Default, Reflect)]
#[reflect(Component, Clone, Debug, Default)]
#[require(Transform, Visibility)]
#[non_exhaustive]
pub struct NavMeshView;

pub(super) fn build(
    views: Query<(Entity, Ref<NavMeshView>)>,
    navigation: Res<Navigation>,
    mut shown: Local<u64>,
    mut commands: Commands,
) {
    let is_new = std::mem::replace(&mut *shown, navigation.revision) != navigation.revision;
    for (entity, _) in views.iter().filter(|(_, view)| is_new || view.is_added()) {
        let navmesh = navigation.mesh.clone();
        let material = StandardMaterial { unlit: true, alpha_mode: AlphaMode::Blend, ..default() };
        let extras = (Name::new("Navmesh"), NotShadowCaster);
        commands.entity(entity).try_insert(rebuild::<NavMeshView>(
            move || mesh(navmesh.as_deref()?),
            material,
            extras,
        ));
    }
}

fn mesh(navmesh: &NavMesh) -> Option<Mesh> {
    let (mut builder, radius) = (MeshBuilder::default(), navmesh.agent().radius);
    let lifted = |corner| Vec3::from(corner) + Vec3::Y * LIFT * radius;
    let triangles = || navmesh.triangles().map(|corners| corners.map(lifted));
    triangles().for_each(|corners| builder.polygon(corners, Vec3::Y, [FILL; 3]));
    for edge in triangles().flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]) {
        builder.ribbon(&edge, false, OUTLINE_WIDTH * radius, OUTLINE);
    }
    builder.build()
}
