//! Colliders as the triangles that the baker takes.

use bevy::math::Affine3A;
use bevy::prelude::*;
use bevy_rapier3d::parry::shape::{SharedShape, TypedShape};
use bevy_rapier3d::prelude::Collider;
use wavewright_nav::{AgentSize, Shape};

use super::sources::Source;

const SIDES_OF_A_CIRCLE: u32 = 16;
/// A face whose normal rises or falls by less is a wall.
const UPRIGHT: f32 = 0.1;

impl Source {
    /// Rapier's plugin scales a collider in place, but only if it is there, and a frame late.
    pub fn unscaled(&self) -> Collider {
        let mut unscaled = self.collider.clone();
        unscaled.set_scale(Vec3::ONE, SIDES_OF_A_CIRCLE);
        unscaled
    }

    /// Agents would step over a shallow sensor, so it gets a copy just too high for that.
    pub fn shapes_for(&self, agent: AgentSize) -> Vec<Shape> {
        let mut shapes = self.shapes();
        if self.is_sensor {
            let lift =
                Affine3A::from_translation(Vec3::Y * (agent.step_height + agent.radius / 2.0));
            shapes.extend(Self { placement: lift * self.placement, ..self.clone() }.shapes());
        }
        shapes
    }

    pub fn shapes(&self) -> Vec<Shape> {
        let mut shapes = Vec::new();
        triangulate(&self.unscaled().raw, self.placement, &mut shapes);
        if self.is_walkable { shapes } else { shapes.into_iter().map(Shape::unwalkable).collect() }
    }
}

fn triangulate(shape: &SharedShape, placement: Affine3A, shapes: &mut Vec<Shape>) {
    let sides = SIDES_OF_A_CIRCLE;
    let (points, faces) = match shape.as_typed_shape() {
        TypedShape::Compound(compound) => {
            for (pose, part) in compound.shapes() {
                let within = Affine3A::from_rotation_translation(pose.rotation, pose.translation);
                triangulate(part, placement * within, shapes);
            }
            return;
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
        _ => {
            return warn_once!(
                "the navmesh leaves out a {:?} collider: use a shape with a bounded surface, such \
                 as a cuboid",
                shape.shape_type()
            );
        }
    };
    let is_mirrored = placement.matrix3.determinant() < 0.0;
    let place = |index: u32| placement.transform_point3(points[index as usize]).to_array();
    let mut triangles: Vec<_> = faces
        .iter()
        .map(|&[a, b, c]| if is_mirrored { [a, c, b] } else { [a, b, c] }.map(place))
        .collect();
    let is_filled = shape.is_convex() && shape.as_triangle().is_none();
    // Rapier takes no notice of winding, so a floor that faces down works everywhere but here.
    if !is_filled && faces_only_down(&triangles) {
        triangles.iter_mut().for_each(|corners| corners.reverse());
    }
    shapes.push(if is_filled { Shape::convex(triangles) } else { Shape::surface(triangles) });
}

fn faces_only_down(triangles: &[[[f32; 3]; 3]]) -> bool {
    let mut rises = triangles.iter().map(|corners| {
        let [a, b, c] = corners.map(Vec3::from);
        (b - a).cross(c - a).normalize_or_zero().y
    });
    rises.clone().any(|rise| rise < -UPRIGHT) && rises.all(|rise| rise < UPRIGHT)
}

/// Stretches a body until its bounds are those of the same body with a rounded border.
fn padded((points, faces): (Vec<Vec3>, Vec<[u32; 3]>), border: f32) -> (Vec<Vec3>, Vec<[u32; 3]>) {
    let low = points.iter().copied().fold(Vec3::MAX, Vec3::min);
    let high = points.iter().copied().fold(Vec3::MIN, Vec3::max);
    let (middle, half) = (low.midpoint(high), ((high - low) / 2.0).max(Vec3::splat(f32::EPSILON)));
    (points.iter().map(|&point| point + (point - middle) / half * border).collect(), faces)
}
