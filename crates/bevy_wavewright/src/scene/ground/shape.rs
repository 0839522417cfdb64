//! Ground and obstacles that are not colliders.

use std::sync::Arc;

use bevy::prelude::*;
use wavewright_nav::Shape;

use crate::base::TileSpace;

/// In 2D all shapes are flat. Floors are at height zero, and obstacles at this share of an agent's.
pub(crate) const WALL_HEIGHT: f32 = 0.5;

/// A shape for the navmesh that needs no physics engine. It is placed by the entity's transform, and
/// stands in for any collider there. [`NavMeshRole`](crate::NavMeshRole) says what it means.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_wavewright::prelude::*;
/// # fn spawn(mut commands: Commands) {
/// commands.spawn((NavShape::from(Cuboid::new(40.0, 1.0, 40.0)), Transform::from_xyz(0.0, -0.5, 0.0)));
/// # }
/// ```
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug)]
#[require(Transform)]
#[non_exhaustive]
#[type_path = "bevy_wavewright::ground::shape"]
pub enum NavShape {
    /// A filled box.
    Cuboid(Cuboid),
    /// A filled, upright cylinder.
    Cylinder(Cylinder),
    /// The surface of a mesh, once it has loaded.
    Mesh(Handle<Mesh>),
    /// The surfaces of every `Mesh3d` on this entity and below it, such as those of a glTF scene.
    Meshes,
    /// For agents in 2D.
    Rectangle(Rectangle),
    /// For agents in 2D.
    Circle(Circle),
}

impl From<Cuboid> for NavShape {
    fn from(shape: Cuboid) -> Self {
        Self::Cuboid(shape)
    }
}

impl From<Cylinder> for NavShape {
    fn from(shape: Cylinder) -> Self {
        Self::Cylinder(shape)
    }
}

impl From<Rectangle> for NavShape {
    fn from(shape: Rectangle) -> Self {
        Self::Rectangle(shape)
    }
}

impl From<Circle> for NavShape {
    fn from(shape: Circle) -> Self {
        Self::Circle(shape)
    }
}

/// Shapes that a scene has made for the navmesh, each with its role. They lie as a level's layout does.
#[derive(Component, Clone)]
#[require(Transform)]
pub(crate) struct SceneShapes {
    pub shapes: Arc<[Shape]>,
    pub space: TileSpace,
}

/// The triangles of a convex polygon.
pub(crate) fn fan(corners: &[[f32; 3]]) -> Vec<[[f32; 3]; 3]> {
    corners.array_windows().skip(1).map(|&[second, third]| [corners[0], second, third]).collect()
}
