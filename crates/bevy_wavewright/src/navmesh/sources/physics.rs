//! What Rapier's components mean for the navmesh.

use bevy::ecs::entity_disabling::Disabled;
use bevy::ecs::system::SystemParam;
use bevy::math::Affine3A;
use bevy::prelude::*;
use bevy_rapier3d::prelude::{
    Collider, ColliderDisabled, ColliderScale, KinematicCharacterController, RigidBody,
    RigidBodyDisabled, Sensor,
};

use super::source::Geometry;

type Touched = Or<(Changed<Collider>, Changed<GlobalTransform>, Changed<ColliderScale>)>;
type Reclassified = Or<(
    Changed<RigidBody>,
    Added<KinematicCharacterController>,
    Added<Sensor>,
    Added<ColliderDisabled>,
    Added<RigidBodyDisabled>,
)>;

#[derive(SystemParam)]
pub(super) struct Physics<'w, 's> {
    colliders: Query<
        'w,
        's,
        (Entity, &'static Collider, &'static GlobalTransform, Option<&'static ColliderScale>),
        Without<ColliderDisabled>,
    >,
    sensors: Query<'w, 's, (), With<Sensor>>,
    bodies: Query<'w, 's, (&'static RigidBody, Has<RigidBodyDisabled>), Allow<Disabled>>,
    characters: Query<'w, 's, (), With<KinematicCharacterController>>,
    touched: Query<'w, 's, Entity, (With<Collider>, Without<ColliderDisabled>, Touched)>,
    reclassified: Query<'w, 's, (), (Reclassified, Allow<Disabled>)>,
    lost_collider: RemovedComponents<'w, 's, Collider>,
    lost_body: RemovedComponents<'w, 's, RigidBody>,
    lost_sensor: RemovedComponents<'w, 's, Sensor>,
    enabled_collider: RemovedComponents<'w, 's, ColliderDisabled>,
    enabled_body: RemovedComponents<'w, 's, RigidBodyDisabled>,
}

impl Physics<'_, '_> {
    /// Whether a collider may have gone, or come to mean something else.
    pub fn is_reclassified(&mut self) -> bool {
        let removals = self.lost_collider.read().count()
            + self.lost_body.read().count()
            + self.lost_sensor.read().count()
            + self.enabled_collider.read().count()
            + self.enabled_body.read().count();
        removals > 0 || !self.reclassified.is_empty()
    }

    /// The colliders that are new, changed or moved.
    pub fn touched(&self) -> impl Iterator<Item = Entity> {
        self.touched.iter()
    }

    pub fn colliders(&self) -> impl Iterator<Item = (Entity, Geometry, Affine3A)> {
        self.colliders.iter().map(|(entity, collider, transform, scale)| {
            let placement = match scale {
                None => transform.affine(),
                Some(&ColliderScale::Relative(scale)) => {
                    transform.affine() * Affine3A::from_scale(scale)
                }
                Some(&ColliderScale::Absolute(scale)) => {
                    transform.compute_transform().with_scale(scale).compute_affine()
                }
            };
            (entity, Geometry::Collider(collider.clone()), placement)
        })
    }

    pub fn is_sensor(&self, entity: Entity) -> bool {
        self.sensors.contains(entity)
    }

    pub fn moves(&self, entity: Entity) -> bool {
        self.characters.contains(entity)
            || self.bodies.get(entity).is_ok_and(|(&body, _)| body != RigidBody::Fixed)
    }

    /// `None` if it is no body.
    pub fn is_disabled_body(&self, entity: Entity) -> Option<bool> {
        Some(self.bodies.get(entity).ok()?.1)
    }
}
