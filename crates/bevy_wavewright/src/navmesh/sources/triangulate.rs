//! Colliders as the triangles that the baker takes.

use bevy::math::Affine3A;
use bevy::math::bounding::{Aabb3d, BoundingVolume};
use bevy::prelude::*;
use bevy_rapier3d::parry::shape::{SharedShape, TypedShape};
use bevy_rapier3d::prelude::Collider;
use wavewright_nav::{BakeError, Shape};

use super::source::{SIDES_OF_A_CIRCLE, facing_up};

/// Rapier's plugin scales a collider in place, but only if it is there, and a frame late.
fn unscaled(collider: &Collider) -> SharedShape {
    let mut unscaled = collider.clone();
    unscaled.set_scale(Vec3::ONE, SIDES_OF_A_CIRCLE);
    unscaled.raw
}

/// The least and greatest corners.
pub(super) fn bounds(collider: &Collider) -> [Vec3; 2] {
    let own = unscaled(collider).compute_local_aabb();
    [own.mins, own.maxs]
}

/// `limits` are the bounds of the bake.
pub(super) fn shapes(
    collider: &Collider,
    placement: Affine3A,
    limits: Option<Aabb3d>,
) -> Result<Vec<Shape>, BakeError> {
    let mut shapes = Vec::new();
    triangulate(&unscaled(collider), placement, limits, &mut shapes)?;
    Ok(shapes)
}

fn triangulate(
    shape: &SharedShape,
    placement: Affine3A,
    limits: Option<Aabb3d>,
    shapes: &mut Vec<Shape>,
) -> Result<(), BakeError> {
    let sides = SIDES_OF_A_CIRCLE;
    let (points, faces) = match shape.as_typed_shape() {
        TypedShape::Compound(compound) => {
            for (pose, part) in compound.shapes() {
                let within = Affine3A::from_rotation_translation(pose.rotation, pose.translation);
                triangulate(part, placement * within, limits, shapes)?;
            }
            return Ok(());
        }
        TypedShape::HalfSpace(half) => {
            shapes.push(half_space(half.normal, placement, limits.ok_or(BakeError::Unbounded)?));
            return Ok(());
        }
        TypedShape::Ball(ball) => ball.to_trimesh(sides, sides / 2),
        TypedShape::Capsule(capsule) => capsule.to_trimesh(sides, sides / 2),
        TypedShape::Cone(cone) => cone.to_trimesh(sides),
        TypedShape::ConvexPolyhedron(hull) => hull.to_trimesh(),
        TypedShape::Cuboid(cuboid) => cuboid.to_trimesh(),
        TypedShape::Cylinder(cylinder) => cylinder.to_trimesh(sides),
        TypedShape::HeightField(field) => field.to_trimesh(),
        TypedShape::TriMesh(mesh) => (mesh.vertices().to_vec(), mesh.indices().to_vec()),
        TypedShape::Triangle(triangle) => {
            (triangle.vertices().to_vec(), vec![[0, 1, 2], [0, 2, 1]])
        }
        TypedShape::Voxels(voxels) => voxels.to_trimesh(),
        TypedShape::RoundCone(round) => {
            padded(round.inner_shape.to_trimesh(sides), round.border_radius)
        }
        TypedShape::RoundConvexPolyhedron(round) => {
            padded(round.inner_shape.to_trimesh(), round.border_radius)
        }
        TypedShape::RoundCuboid(round) => {
            padded(round.inner_shape.to_trimesh(), round.border_radius)
        }
        TypedShape::RoundCylinder(round) => {
            padded(round.inner_shape.to_trimesh(sides), round.border_radius)
        }
        _ => return Err(BakeError::NoTriangles),
    };
    let is_mirrored = placement.matrix3.determinant() < 0.0;
    let place = |index: u32| placement.transform_point3(points[index as usize]).to_array();
    let triangles = faces
        .iter()
        .map(|&[a, b, c]| if is_mirrored { [a, c, b] } else { [a, b, c] }.map(place))
        .collect();
    let is_filled = shape.is_convex() && shape.as_triangle().is_none();
    shapes.push(if is_filled {
        Shape::convex(triangles)
    } else {
        facing_up(Shape::surface(triangles))
    });
    Ok(())
}

/// A box that covers the part within `limits`, with room to spare so that its edges are no ledges.
fn half_space(normal: Vec3, placement: Affine3A, limits: Aabb3d) -> Shape {
    let up = (placement.matrix3.inverse().transpose() * normal).normalize_or(Vec3::Y);
    let (middle, reach) = (Vec3::from(limits.center()), 1.5 * limits.half_size().length());
    let height = up.dot(middle - Vec3::from(placement.translation));
    let onto_plane = Affine3A::from_rotation_translation(
        Quat::from_rotation_arc(Vec3::Y, up),
        middle - up * height,
    );
    let depth = (height.min(0.0) - limits.half_size().dot(up.abs().into())).min(-1.0);
    Shape::cuboid([-reach, depth, -reach], [reach, 0.0, reach])
        .transformed(onto_plane.to_cols_array_2d())
}

/// Stretches a body until its bounds are those of the same body with a rounded border.
fn padded((points, faces): (Vec<Vec3>, Vec<[u32; 3]>), border: f32) -> (Vec<Vec3>, Vec<[u32; 3]>) {
    let low = points.iter().copied().fold(Vec3::MAX, Vec3::min);
    let high = points.iter().copied().fold(Vec3::MIN, Vec3::max);
    let (middle, half) = (low.midpoint(high), ((high - low) / 2.0).max(Vec3::splat(f32::EPSILON)));
    (points.iter().map(|&point| point + (point - middle) / half * border).collect(), faces)
}
