//! Finds the colliders that shape the navmesh.

use bevy::ecs::system::SystemParam;
use bevy::math::Affine3A;
use bevy::prelude::*;
use bevy_rapier3d::prelude::{
    Collider, ColliderDisabled, ColliderScale, KinematicCharacterController, RigidBody, Sensor,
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
}

type Touched = Or<(Changed<Collider>, Changed<GlobalTransform>, Changed<ColliderScale>)>;
type Reclassified = Or<(
    Changed<NavMeshRole>,
    Changed<RigidBody>,
    Added<Agent>,
    Added<KinematicCharacterController>,
    Added<Sensor>,
    Added<ColliderDisabled>,
)>;

#[derive(SystemParam)]
pub(super) struct Sources<'w, 's> {
    solids: Query<
        'w,
        's,
        (Entity, &'static Collider, &'static GlobalTransform, Option<&'static ColliderScale>),
        (Without<Sensor>, Without<ColliderDisabled>),
    >,
    owners: Query<'w, 's, (Option<&'static NavMeshRole>, Option<&'static RigidBody>)>,
    characters: Query<'w, 's, (), Or<(With<Agent>, With<KinematicCharacterController>)>>,
    parents: Query<'w, 's, &'static ChildOf>,
    touched: Query<'w, 's, Entity, (With<Collider>, Touched)>,
    reclassified: Query<'w, 's, (), Reclassified>,
    lost_collider: RemovedComponents<'w, 's, Collider>,
    lost_role: RemovedComponents<'w, 's, NavMeshRole>,
    lost_body: RemovedComponents<'w, 's, RigidBody>,
    lost_sensor: RemovedComponents<'w, 's, Sensor>,
    enabled: RemovedComponents<'w, 's, ColliderDisabled>,
}

impl Sources<'_, '_> {
    /// Whether the sources differ from `known`, which [`collect`](Self::collect) gave, or were
    /// touched since the last call.
    pub fn have_changed(&mut self, known: &[Source]) -> bool {
        let removals = self.lost_collider.read().count()
            + self.lost_role.read().count()
            + self.lost_body.read().count()
            + self.lost_sensor.read().count()
            + self.enabled.read().count();
        let was_touched = self.touched.iter().any(|entity| {
            self.solids.contains(entity) && self.role(entity) != NavMeshRole::Ignored
        });
        // Arrows and ragdolls come and go all the time, and must not set off a bake.
        let members = |sources: &[Source]| -> Vec<_> {
            sources.iter().map(|source| (source.entity, source.is_walkable)).collect()
        };
        was_touched
            || ((removals > 0 || !self.reclassified.is_empty())
                && members(&self.collect()) != members(known))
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
            })
        };
        let mut sources: Vec<_> = self.solids.iter().filter_map(source).collect();
        sources.sort_by_key(|source| source.entity);
        sources
    }

    /// Decided by the nearest of the collider and its ancestors that has a say.
    fn role(&self, collider: Entity) -> NavMeshRole {
        let mut lineage = std::iter::once(collider).chain(self.parents.iter_ancestors(collider));
        let say = |entity| {
            let (role, body) = self.owners.get(entity).ok()?;
            let moves = self.characters.contains(entity)
                || body.is_some_and(|&body| body != RigidBody::Fixed);
            role.copied().or(moves.then_some(NavMeshRole::Ignored))
        };
        lineage.find_map(say).unwrap_or(NavMeshRole::Walkable)
    }
}
