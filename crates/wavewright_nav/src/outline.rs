//! Shapes as seen from above, merged.

use glam::{Vec2, Vec3, Vec3Swizzles};

use crate::Shape;
use crate::region::{Contour, Corners, Region};

/// The length that the largest coordinate is scaled to, at most. Powers of two keep whole numbers whole.
const EXTENT: f32 = 4096.0;
/// At that scale.
const CRACK: f32 = 1.0 / 32.0;

/// One connected area, in X and Z. No line repeats its first point.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outline {
    /// Its border, anticlockwise from above.
    pub outer: Vec<[f32; 2]>,
    /// The borders of the gaps in it, clockwise.
    pub holes: Vec<Vec<[f32; 2]>>,
}

/// What `shapes` cover when seen from above. Cracks that rounding leaves between them are closed, and
/// corners that are not finite are left out.
pub fn outlines(shapes: &[Shape]) -> Vec<Outline> {
    let flat = |corners: &[[f32; 3]]| -> Vec<Vec2> {
        corners.iter().map(|&corner| Vec3::from(corner).xz()).filter(|at| at.is_finite()).collect()
    };
    let mut polygons = Vec::new();
    for shape in shapes {
        if shape.convex {
            polygons.push(flat(shape.triangles.as_flattened()));
        } else {
            polygons.extend(shape.triangles.iter().map(|corners| flat(corners)));
        }
    }
    let reach =
        polygons.iter().flatten().fold(1e-6, |reach: f32, at| reach.max(at.abs().max_element()));
    let scale = EXTENT / reach.log2().ceil().exp2();
    let hulls: Vec<_> =
        polygons.iter().map(|points| Contour::hull(points.iter().map(|at| at * scale))).collect();
    let merged = Region::union(&Region::sealed(&hulls, CRACK).offset(-CRACK, Corners::Sharp));

    let line = |contour: &Contour| -> Vec<[f32; 2]> {
        contour.straightened().points().rev().map(|point| (point / scale).into()).collect()
    };
    let outline = |part: Vec<Contour>| Outline {
        outer: line(&part[0]),
        holes: part[1..].iter().map(line).filter(|hole| hole.len() > 2).collect(),
    };
    merged.parts().map(outline).filter(|outline| outline.outer.len() > 2).collect()
}
