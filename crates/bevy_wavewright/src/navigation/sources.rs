//! Finds the colliders that shape the navmesh.

use bevy::ecs::entity_disabling::Disabled;
use bevy::ecs::system::SystemParam;
use bevy::math::Affine3A;
use bevy::math::bounding::Aabb3d;
use bevy::prelude::*;
use bevy_rapier3d::prelude::{
    Collider, ColliderDisabled, ColliderScale, KinematicCharacterController, RigidBody,
    RigidBodyDisabled, Sensor,
};

use super::Agent;
use crate::ground::NavMeshRole;

#[derive(Clone)]
pub(super) struct Source {
    pub entity: Entity,
    pub collider: Collider,
    /// From the collider's unscaled shape to the world.
    pub placement: Affine3A,
    pub is_walkable: bool,
    pub is_sensor: bool,
}

impl Source {
    pub fn bounds(&self) -> Aabb3d {
        let own = self.unscaled().raw.compute_local_aabb();
        let (middle, half) = (own.mins / 2.0 + own.maxs / 2.0, own.maxs / 2.0 - own.mins / 2.0);
        Aabb3d::new(self.placement.transform_point3(middle), self.placement.matrix3.abs() * half)
    }

    /// Whether it differs from `other` in nothing but its place.
    pub fn is_alike(&self, other: &Self) -> bool {
        std::sync::Arc::ptr_eq(&self.collider.raw.0, &other.collider.raw.0)
            && (self.is_walkable, self.is_sensor) == (other.is_walkable, other.is_sensor)
    }
}

type Touched = Or<(Changed<Collider>, Changed<GlobalTransform>, Changed<ColliderScale>)>;
type Reclassified = Or<(
    Changed<NavMeshRole>,
    Changed<RigidBody>,
    Added<Agent>,
    Added<KinematicCharacterController>,
    Added<Sensor>,
    Added<ColliderDisabled>,
    Added<RigidBodyDisabled>,
    Added<Disabled>,
)>;

#[derive(SystemParam)]
pub(super) struct Sources<'w, 's> {
    solids: Query<
        'w,
        's,
        (Entity, &'static Collider, &'static GlobalTransform, Option<&'static ColliderScale>),
        Without<ColliderDisabled>,
    >,
    sensors: Query<'w, 's, Option<&'static NavMeshRole>, With<Sensor>>,
    owners:
        Query<'w, 's, (Option<&'static NavMeshRole>, Option<&'static RigidBody>), Allow<Disabled>>,
    bodies: Query<'w, 's, Has<RigidBodyDisabled>, With<RigidBody>>,
    characters: Query<'w, 's, (), Or<(With<Agent>, With<KinematicCharacterController>)>>,
    parents: Query<'w, 's, &'static ChildOf, Allow<Disabled>>,
    touched: Query<'w, 's, Entity, (With<Collider>, Touched)>,
    reclassified: Query<'w, 's, (), (Reclassified, Allow<Disabled>)>,
    lost_collider: RemovedComponents<'w, 's, Collider>,
    lost_role: RemovedComponents<'w, 's, NavMeshRole>,
    lost_body: RemovedComponents<'w, 's, RigidBody>,
    lost_sensor: RemovedComponents<'w, 's, Sensor>,
    enabled_collider: RemovedComponents<'w, 's, ColliderDisabled>,
    enabled_body: RemovedComponents<'w, 's, RigidBodyDisabled>,
    enabled_entity: RemovedComponents<'w, 's, Disabled>,
}

impl Sources<'_, '_> {
    /// If not, [`collect`](Self::collect) gives what it gave at the last call.
    pub fn may_have_changed(&mut self) -> bool {
        let removals = self.lost_collider.read().count()
            + self.lost_role.read().count()
            + self.lost_body.read().count()
            + self.lost_sensor.read().count()
            + self.enabled_collider.read().count()
            + self.enabled_body.read().count()
            + self.enabled_entity.read().count();
        let was_touched = self.touched.iter().any(|entity| {
            self.solids.contains(entity) && self.role(entity) != NavMeshRole::Ignored
        });
        was_touched || removals > 0 || !self.reclassified.is_empty()
    }

    pub fn is_below(&self, collider: Entity, ancestor: Entity) -> bool {
        self.lineage(collider).any(|entity| entity == ancestor)
    }

    fn lineage(&self, collider: Entity) -> impl Iterator<Item = Entity> {
        std::iter::once(collider).chain(self.parents.iter_ancestors(collider))
    }

    pub fn collect(&self) -> Vec<Source> {
        let source = |(entity, collider, transform, scale): (
            Entity,
            &Collider,
            &GlobalTransform,
            Option<&ColliderScale>,
        )| {
            let role = Some(self.role(entity)).filter(|&role| role != NavMeshRole::Ignored)?;
            let placement = match scale {
                None => transform.affine(),
                Some(&ColliderScale::Relative(scale)) => {
                    transform.affine() * Affine3A::from_scale(scale)
                }
                Some(&ColliderScale::Absolute(scale)) => {
                    transform.compute_transform().with_scale(scale).compute_affine()
                }
            };
            Some(Source {
                entity,
                collider: collider.clone(),
                placement,
                is_walkable: role == NavMeshRole::Walkable,
                is_sensor: self.sensors.contains(entity),
            })
        };
        let mut sources: Vec<_> = self.solids.iter().filter_map(source).collect();
        sources.sort_by_key(|source| source.entity);
        sources
    }

    /// Decided by the nearest of the collider and its ancestors that has a say.
    fn role(&self, collider: Entity) -> NavMeshRole {
        let is_disabled = self.lineage(collider).find_map(|entity| self.bodies.get(entity).ok());
        let is_mere_sensor =
            self.sensors.get(collider).is_ok_and(|role| role != Some(&NavMeshRole::Obstacle));
        if is_disabled == Some(true) || is_mere_sensor {
            return NavMeshRole::Ignored;
        }
        let say = |entity| {
            let (role, body) = self.owners.get(entity).ok()?;
            let moves = self.characters.contains(entity)
                || body.is_some_and(|&body| body != RigidBody::Fixed);
            role.copied().or(moves.then_some(NavMeshRole::Ignored))
        };
        self.lineage(collider).find_map(say).unwrap_or(NavMeshRole::Walkable)
    }
}
