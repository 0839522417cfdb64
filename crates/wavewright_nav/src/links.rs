//! Finds where triangles meet. Lengths here are in voxels, so X and Z are exact.

use std::collections::BTreeMap;

use glam::{IVec2, Vec3, Vec3Swizzles};

use crate::geometry::{Triangle, edges};

/// The part of a triangle's edge that leads to another triangle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Portal {
    pub to: usize,
    /// In the winding of the triangle that it leads from.
    pub ends: [Vec3; 2],
}

/// An endless straight line through whole-numbered points.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Line {
    direction: [i32; 2],
    offset: i32,
}

struct Edge {
    triangle: usize,
    /// Whether the triangle's winding runs with the line.
    forward: bool,
    /// The distances along the line of its ends, the lesser first, and those ends.
    span: [i32; 2],
    ends: [Vec3; 2],
}

impl Edge {
    fn point_at(&self, along: i32) -> Vec3 {
        self.ends[0].lerp(
            self.ends[1],
            (along - self.span[0]) as f32 / (self.span[1] - self.span[0]) as f32,
        )
    }
}

/// Each triangle's portals. Two edges meet where they overlap on one line, face each other, and
/// are within `max_rise` in height. Neighbouring tiles split their border differently, so it is not
/// enough to look for equal edges.
pub(crate) fn find(triangles: &[Triangle], max_rise: f32) -> Vec<Vec<Portal>> {
    let mut by_line: BTreeMap<Line, Vec<Edge>> = BTreeMap::new();
    for (triangle, &corners) in triangles.iter().enumerate() {
        for [from, to] in edges(corners) {
            let forward = (from.x, from.z) < (to.x, to.z);
            let ends = if forward { [from, to] } else { [to, from] };
            let [start, end] = ends.map(|end| end.xz().as_ivec2());
            let direction = reduced(end - start);
            let line = Line { direction: direction.into(), offset: direction.perp_dot(start) };
            by_line.entry(line).or_default().push(Edge {
                triangle,
                forward,
                span: [direction.dot(start), direction.dot(end)],
                ends,
            });
        }
    }

    let mut portals = vec![Vec::new(); triangles.len()];
    for edges in by_line.values_mut() {
        edges.sort_by_key(|edge| edge.span);
        for (index, first) in edges.iter().enumerate() {
            let overlapping =
                edges[index + 1..].iter().take_while(|second| second.span[0] < first.span[1]);
            for second in overlapping.filter(|second| second.forward != first.forward) {
                let shared = [second.span[0], first.span[1].min(second.span[1])];
                if shared.iter().all(|&along| {
                    (first.point_at(along).y - second.point_at(along).y).abs() <= max_rise
                }) {
                    for (from, to) in [(first, second), (second, first)] {
                        let [start, end] = shared.map(|along| from.point_at(along));
                        portals[from.triangle].push(Portal {
                            to: to.triangle,
                            ends: if from.forward { [start, end] } else { [end, start] },
                        });
                    }
                }
            }
        }
    }
    portals
}

/// The shortest whole-numbered step in the direction of `step`, which is not zero.
fn reduced(step: IVec2) -> IVec2 {
    let (mut divisor, mut rest) = (step.x.abs(), step.y.abs());
    while rest != 0 {
        (divisor, rest) = (rest, divisor % rest);
    }
    step / divisor
}
