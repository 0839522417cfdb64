//! Some tiles' solids as colliders.

use bevy::prelude::*;
use bevy_rapier3d::prelude::Collider;
use wavewright::tiles::look::{Solid, Solidity};

/// Floors are this much wider than they look, so that nothing falls through a seam.
const FLOOR_OVERLAP: f32 = 1.01;

pub(super) struct Piece {
    collider: Collider,
    #[cfg_attr(not(feature = "agents"), expect(dead_code))]
    is_walkable: bool,
}

/// For each role, a compound of the convex solids, and one surface of the rest.
pub(super) fn pieces(solids: impl Iterator<Item = (Vec3, Solid)>) -> Vec<Piece> {
    #[derive(Default)]
    struct ColliderParts {
        hulls: Vec<(Vec3, Quat, Collider)>,
        points: Vec<Vec3>,
        triangles: Vec<[u32; 3]>,
    }
    let mut by_role: [ColliderParts; 2] = default();
    for (origin, solid) in solids {
        let is_walkable = solid.solidity == Solidity::Walkable;
        let stretch = if is_walkable { Vec3::splat(FLOOR_OVERLAP).with_y(1.0) } else { Vec3::ONE };
        let points: Vec<Vec3> =
            solid.points.iter().map(|&point| Vec3::from(point) * stretch).collect();
        let parts = &mut by_role[usize::from(is_walkable)];
        match solid.is_convex.then(|| Collider::convex_hull(&points)).flatten() {
            Some(hull) => parts.hulls.push((origin, Quat::IDENTITY, hull)),
            None => {
                let first = parts.points.len() as u32;
                parts
                    .triangles
                    .extend(solid.triangles.iter().map(|corners| corners.map(|at| first + at)));
                parts.points.extend(points.iter().map(|&point| origin + point));
            }
        }
    }
    let to_pieces = |(ColliderParts { hulls, points, triangles }, is_walkable)| {
        let compound = (!hulls.is_empty()).then(|| Collider::compound(hulls));
        let colliders = compound.into_iter().chain(Collider::trimesh(points, triangles).ok());
        colliders.map(move |collider| Piece { collider, is_walkable })
    };
    by_role.into_iter().zip([false, true]).flat_map(to_pieces).collect()
}

impl Piece {
    pub fn spawn(self, level: Entity, world: &mut World) -> Entity {
        let piece =
            (Name::new("Tile colliders"), self.collider, Transform::IDENTITY, ChildOf(level));
        let piece = world.spawn(piece).id();
        #[cfg(feature = "agents")]
        if !self.is_walkable {
            world.entity_mut(piece).insert(crate::ground::NavMeshRole::Obstacle);
        }
        piece
    }
}
