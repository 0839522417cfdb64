//! Which faces of a tile cannot be seen.

use std::collections::HashSet;

use glam::Vec3;

use crate::look::TileMesh;

/// In world units. Faces that are nearer than this touch.
const TOUCHING: f32 = 1e-3;
/// A face is tried at the points of a grid with so many steps along each side.
const STEPS: u32 = 6;
/// Finding what is buried takes too long in a tile with more triangles.
const MOST_TO_BURY: usize = 4_000;

#[derive(Clone, Copy, Debug)]
struct Face {
    corners: [Vec3; 3],
    normal: Vec3,
    /// Whether it shows from one side only, and bends with its cell.
    may_go: bool,
    is_opaque: bool,
}

/// The triangles of a tile's meshes, in turn.
#[derive(Debug)]
pub(crate) struct Faces(Vec<Face>);

impl Face {
    fn height_of(&self, point: Vec3) -> f32 {
        (point - self.corners[0]).dot(self.normal)
    }

    /// For a point in its plane.
    fn holds(&self, point: Vec3) -> bool {
        (0..3).all(|at| {
            let (from, to) = (self.corners[at], self.corners[(at + 1) % 3]);
            self.normal.cross(to - from).normalize_or_zero().dot(point - from) >= -TOUCHING
        })
    }

    fn samples(&self) -> impl Iterator<Item = Vec3> {
        let [a, b, c] = self.corners;
        (0..=STEPS).flat_map(move |i| {
            (0..=STEPS - i)
                .map(move |j| a + ((b - a) * i as f32 + (c - a) * j as f32) / STEPS as f32)
        })
    }

    fn hides(&self) -> bool {
        self.may_go && self.is_opaque && self.normal != Vec3::ZERO
    }
}

impl Faces {
    pub fn of(meshes: &[TileMesh]) -> Self {
        let faces = meshes.iter().flat_map(|mesh| {
            let finish = &mesh.finish;
            mesh.triangles.iter().map(move |triangle| {
                let corners @ [a, b, c] =
                    triangle.map(|at| Vec3::from(mesh.positions[at as usize]));
                Face {
                    corners,
                    normal: (b - a).cross(c - a).normalize_or_zero(),
                    may_go: !finish.is_double_sided && mesh.anchor.is_none(),
                    is_opaque: !finish.is_blended
                        && finish.alpha_cutoff.is_none()
                        && finish.transmission == 0.0,
                }
            })
        });
        Self(faces.collect())
    }

    /// For each, whether it faces straight down from the floor or below.
    pub fn undersides(&self) -> Vec<bool> {
        self.0
            .iter()
            .map(|face| face.may_go && face.normal.y < -0.999 && face.corners[0].y <= TOUCHING)
            .collect()
    }

    /// Those on the side towards `step` that lie against faces of the tile which is that far away.
    pub fn covered_by(&self, others: &Self, step: Vec3) -> Vec<u32> {
        let outwards = step.normalize();
        // The top of a cell is a whole step away, and its bottom at its origin.
        let on_side = if step.y == 0.0 { step / 2.0 } else { step.max(Vec3::ZERO) };
        let lies_on_side = |face: &Face, normal: Vec3, point: Vec3| {
            face.normal.dot(normal) > 0.999 && face.height_of(point).abs() < TOUCHING
        };
        let covers: Vec<&Face> = others
            .0
            .iter()
            .filter(|face| face.hides() && lies_on_side(face, -outwards, on_side - step))
            .collect();
        let is_covered = |face: &Face| {
            face.may_go
                && lies_on_side(face, outwards, on_side)
                && face.samples().all(|point| covers.iter().any(|cover| cover.holds(point - step)))
        };
        (0..).zip(&self.0).filter(|(_, face)| is_covered(face)).map(|(at, _)| at).collect()
    }
}

/// For each face, whether it has no area, or what is just in front of it lies in a closed convex part of the tile.
pub(crate) fn covered_within(Faces(faces): &Faces) -> Vec<bool> {
    let parts = if faces.len() <= MOST_TO_BURY { convex_parts(faces) } else { Vec::new() };
    let is_inside = |face: &Face, part: &Vec<Face>| {
        // A convex part that holds the corners holds all between them.
        face.corners.iter().all(|&corner| part.iter().all(|wall| wall.height_of(corner) < TOUCHING))
            && part.iter().all(|wall| {
                wall.height_of(
                    face.corners.iter().sum::<Vec3>() / 3.0 + face.normal * 4.0 * TOUCHING,
                ) < -TOUCHING
            })
    };
    faces
        .iter()
        .map(|face| {
            face.normal == Vec3::ZERO
                || (face.may_go && parts.iter().any(|part| is_inside(face, part)))
        })
        .collect()
}

/// The runs of faces that close around a convex space. A shape's faces follow each other in a mesh.
fn convex_parts(faces: &[Face]) -> Vec<Vec<Face>> {
    let key = |point: Vec3| (point / TOUCHING).round().as_ivec3();
    let (mut parts, mut part, mut open_edges) = (Vec::new(), Vec::<Face>::new(), HashSet::new());
    for &face in faces.iter().filter(|face| face.hides()) {
        if part.iter().any(|wall| {
            face.corners.iter().any(|&corner| wall.height_of(corner) > TOUCHING)
                || wall.corners.iter().any(|&corner| face.height_of(corner) > TOUCHING)
        }) {
            part.clear();
            open_edges.clear();
        }
        for at in 0..3 {
            let [from, to] = [at, (at + 1) % 3].map(|at| key(face.corners[at]));
            if !open_edges.remove(&(to, from)) {
                open_edges.insert((from, to));
            }
        }
        part.push(face);
        if open_edges.is_empty() {
            parts.push(std::mem::take(&mut part));
        }
    }
    parts
}
