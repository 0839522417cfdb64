//! Finds the colliders and shapes that the navmesh is baked from.

mod meshes;

#[cfg_attr(not(feature = "rapier"), path = "no_physics.rs")]
mod physics;
mod source;
#[cfg(feature = "rapier")]
mod triangulate;

use bevy::ecs::entity_disabling::Disabled;
use bevy::ecs::system::SystemParam;
use bevy::math::Affine3A;
use bevy::prelude::*;

use super::MeshUser;
use crate::base::TileSpace;
use crate::scene::ground::{NavCost, NavMeshRole, NavShape, SceneShapes};
use source::Geometry;
pub(crate) use source::Source;

type Shaped = Or<(With<NavShape>, With<SceneShapes>)>;
type Touched = Or<(Changed<NavShape>, Changed<SceneShapes>, Changed<GlobalTransform>)>;
type Reclassified = Or<(Changed<NavMeshRole>, Changed<NavCost>, Added<MeshUser>, Added<Disabled>)>;

#[derive(SystemParam)]
pub(crate) struct Sources<'w, 's> {
    physics: physics::Physics<'w, 's>,
    meshes: meshes::MeshShapes<'w, 's>,
    shapes: Query<'w, 's, (Entity, &'static NavShape, &'static GlobalTransform)>,
    scenes: Query<'w, 's, (Entity, &'static SceneShapes, &'static GlobalTransform)>,
    drawn: Query<'w, 's, (Entity, Ref<'static, Mesh3d>, Ref<'static, GlobalTransform>)>,
    marks: Query<
        'w,
        's,
        (Option<&'static NavMeshRole>, Option<&'static NavCost>, Has<MeshUser>),
        Allow<Disabled>,
    >,
    parents: Query<'w, 's, &'static ChildOf, Allow<Disabled>>,
    children: Query<'w, 's, &'static Children>,
    touched: Query<'w, 's, Entity, (Shaped, Touched)>,
    reclassified: Query<'w, 's, (), (Reclassified, Allow<Disabled>)>,
    lost_shape: RemovedComponents<'w, 's, NavShape>,
    lost_scene: RemovedComponents<'w, 's, SceneShapes>,
    lost_role: RemovedComponents<'w, 's, NavMeshRole>,
    lost_cost: RemovedComponents<'w, 's, NavCost>,
    enabled_entity: RemovedComponents<'w, 's, Disabled>,
    /// How many meshes the `NavShape::Meshes` had at the last look.
    mesh_count: Local<'s, usize>,
}

impl Sources<'_, '_> {
    /// If not, [`collect`](Self::collect) gives what it gave at the last call.
    pub fn may_have_changed(&mut self) -> bool {
        let removals = self.lost_shape.read().count()
            + self.lost_scene.read().count()
            + self.lost_role.read().count()
            + self.lost_cost.read().count()
            + self.enabled_entity.read().count();
        let (mut mesh_count, mut touched) = (0, Vec::new());
        for (entity, mesh, place) in self.meshes_below_shapes() {
            mesh_count += 1;
            touched.extend((mesh.is_changed() || place.is_changed()).then_some(entity));
        }
        let counts = |entity| self.meaning(entity, TileSpace::ThreeD).is_some();
        let was_touched = self.physics.touched().chain(&self.touched).chain(touched).any(counts);
        let changes = [
            self.physics.is_reclassified(),
            self.meshes.has_changed(),
            std::mem::replace(&mut *self.mesh_count, mesh_count) != mesh_count,
        ];
        was_touched || removals > 0 || changes.contains(&true) || !self.reclassified.is_empty()
    }

    /// Whether a mesh that the last [`collect`](Self::collect) needed is still to come.
    pub fn is_loading(&self) -> bool {
        self.meshes.is_any_loading()
    }

    pub fn is_below(&self, source: Entity, ancestor: Entity) -> bool {
        self.lineage(source).any(|entity| entity == ancestor)
    }

    fn lineage(&self, source: Entity) -> impl Iterator<Item = Entity> {
        std::iter::once(source).chain(self.parents.iter_ancestors(source))
    }

    fn meshes_below_shapes(
        &self,
    ) -> impl Iterator<Item = (Entity, Ref<'_, Mesh3d>, Ref<'_, GlobalTransform>)> {
        let roots = self.shapes.iter().filter(|(_, shape, _)| **shape == NavShape::Meshes);
        roots
            .flat_map(|(root, ..)| {
                std::iter::once(root).chain(self.children.iter_descendants(root))
            })
            .filter_map(|entity| self.drawn.get(entity).ok())
    }

    /// Those of both spaces, by entity.
    pub fn collect(&mut self) -> Vec<Source> {
        let mut found: Vec<(Entity, Geometry, Affine3A, TileSpace)> = Vec::new();
        let mut meshes = Vec::new();
        for (entity, shape, place) in &self.shapes {
            let (geometry, space) = match shape {
                NavShape::Cuboid(cuboid) => (Geometry::Box(cuboid.half_size), TileSpace::ThreeD),
                &NavShape::Cylinder(Cylinder { radius, half_height }) => {
                    (Geometry::Cylinder(Vec3::new(radius, half_height, radius)), TileSpace::ThreeD)
                }
                NavShape::Rectangle(rectangle) => {
                    (Geometry::Box(rectangle.half_size.extend(0.0).xzy()), TileSpace::TwoD)
                }
                &NavShape::Circle(Circle { radius }) => {
                    (Geometry::Cylinder(Vec3::new(radius, 0.0, radius)), TileSpace::TwoD)
                }
                NavShape::Mesh(mesh) => {
                    meshes.push((entity, mesh.id(), place.affine()));
                    continue;
                }
                NavShape::Meshes => continue,
            };
            found.push((entity, geometry, place.affine(), space));
        }
        for (entity, scene, place) in &self.scenes {
            found.push((
                entity,
                Geometry::Scene(scene.shapes.clone()),
                place.affine(),
                scene.space,
            ));
        }
        meshes.extend(
            self.meshes_below_shapes()
                .map(|(entity, mesh, place)| (entity, mesh.id(), place.affine())),
        );
        meshes.retain(|&(entity, ..)| self.meaning(entity, TileSpace::ThreeD).is_some());
        self.meshes.forget_requests();
        for (entity, mesh, place) in meshes {
            found
                .extend(self.meshes.get(mesh).map(|mesh| (entity, mesh, place, TileSpace::ThreeD)));
        }
        found.extend(
            self.physics
                .colliders()
                .map(|(entity, collider, place)| (entity, collider, place, TileSpace::ThreeD)),
        );

        let source = |(entity, geometry, place, space)| {
            let (role, cost) = self.meaning(entity, space)?;
            Some(Source { entity, geometry, placement: placement(place, space), space, role, cost })
        };
        let mut sources: Vec<_> = found.into_iter().filter_map(source).collect();
        // An entity counts once, as what it was first found to be.
        sources.sort_by_key(|source| source.entity);
        sources.dedup_by_key(|source| source.entity);
        sources
    }

    /// Its role and cost, each from the nearest of it and its ancestors that has a say. `None` if it is
    /// left out.
    fn meaning(&self, source: Entity, space: TileSpace) -> Option<(NavMeshRole, Option<f32>)> {
        if self.lineage(source).find_map(|entity| self.physics.is_disabled_body(entity))
            == Some(true)
        {
            return None;
        }
        let cost = self.lineage(source).find_map(|entity| Some(self.marks.get(entity).ok()?.1?.0));
        let say = |entity| {
            let (role, _, is_agent) = self.marks.get(entity).ok()?;
            role.copied()
                .or((is_agent || self.physics.moves(entity)).then_some(NavMeshRole::Ignored))
        };
        let role = self.lineage(source).find_map(say).unwrap_or(match (space, cost) {
            (TileSpace::ThreeD, _) => NavMeshRole::Walkable,
            (TileSpace::TwoD, Some(_)) => NavMeshRole::Area,
            (TileSpace::TwoD, None) => NavMeshRole::Obstacle,
        });
        match (role, self.marks.get(source).ok().filter(|_| self.physics.is_sensor(source))) {
            (NavMeshRole::Ignored, _) => None,
            (_, None) => Some((role, cost)),
            (_, Some((Some(NavMeshRole::Obstacle), ..))) => {
                Some((NavMeshRole::Area, Some(f32::INFINITY)))
            }
            (_, Some((_, own_cost, _))) => Some((NavMeshRole::Area, Some(own_cost?.0))),
        }
    }
}

/// From geometry that lies as a layout does, by way of its entity's place, to the navmesh's axes.
fn placement(place: Affine3A, space: TileSpace) -> Affine3A {
    let axis = |axis: Vec3| space.to_navmesh(place.transform_vector3(space.to_local(axis.into())));
    let up = if space == TileSpace::TwoD { Vec3::Y } else { axis(Vec3::Y) };
    Affine3A::from_mat3_translation(
        Mat3::from_cols(axis(Vec3::X), up, axis(Vec3::Z)),
        space.to_navmesh(place.translation.into()),
    )
}
