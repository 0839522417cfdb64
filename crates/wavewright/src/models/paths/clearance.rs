//! How lines lie among a level's obstacles.

use glam::Vec2;

use super::route::{distance_to_segment, segments};
use crate::base::{Coord, Grid};

/// Kept beyond the radius by every new line, so that rounding cannot bring it closer.
const MARGIN: f32 = 0.01;

pub(super) fn centre(cell: Coord) -> Vec2 {
    Vec2::new(cell.x as f32, cell.y as f32) + 0.5
}

pub(super) struct Clearance<'a> {
    pub obstacles: &'a Grid<bool>,
    /// One cell of each free-standing obstacle, in reading order.
    pub anchors: &'a [Coord],
    pub radius: f32,
}

impl Clearance<'_> {
    /// Whether an agent fits along the whole line.
    pub fn fits(&self, points: &[Vec2], closed: bool) -> bool {
        self.radius == 0.0
            || segments(points, closed).all(|segment| self.keeps(segment, self.radius))
    }

    /// Whether a straight line may stand in for `detour`: it leaves room, and hops over no obstacle.
    pub fn allows_shortcut(&self, detour: &[Vec2]) -> bool {
        let [from, .., to] = *detour else { return true };
        self.keeps([from, to], self.radius + MARGIN) && self.enclosed(detour) == 0
    }

    /// The free-standing obstacles inside a polygon that crosses none of them.
    pub fn enclosed(&self, polygon: &[Vec2]) -> usize {
        self.windings(polygon).filter(|&(_, turns)| turns != 0).count()
    }

    /// How often a polygon winds around each free-standing obstacle within its bounds.
    pub fn windings(&self, polygon: &[Vec2]) -> impl Iterator<Item = (Coord, i32)> {
        let low = polygon.iter().copied().fold(Vec2::MAX, Vec2::min);
        let high = polygon.iter().copied().fold(Vec2::MIN, Vec2::max);
        let first = self.anchors.partition_point(|&anchor| centre(anchor).y < low.y);
        let rows = self.anchors[first..]
            .iter()
            .copied()
            .take_while(move |&anchor| centre(anchor).y <= high.y);
        rows.filter(move |&anchor| (low.x..=high.x).contains(&centre(anchor).x))
            .map(move |anchor| (anchor, winding(polygon, centre(anchor))))
    }

    /// Whether every obstacle is at least `distance` from the segment.
    fn keeps(&self, segment: [Vec2; 2], distance: f32) -> bool {
        // Short pieces keep the boxes searched small, also along a long diagonal.
        let [from, to] = segment;
        let pieces = (from.distance(to) / 2.0).ceil().max(1.0);
        (0..pieces as u32).all(|piece| {
            let [a, b] = [piece, piece + 1].map(|end| from.lerp(to, end as f32 / pieces));
            let (low, high) = ((a.min(b) - distance).as_uvec2(), (a.max(b) + distance).as_uvec2());
            let mut near =
                (low.y..=high.y).flat_map(|y| (low.x..=high.x).map(move |x| Coord::new(x, y)));
            near.all(|cell| {
                self.obstacles.get(cell) != Some(&true)
                    || distance_to_cell(segment, cell) >= distance
            })
        })
    }
}

fn distance_to_cell(segment: [Vec2; 2], cell: Coord) -> f32 {
    let [from, to] = segment.map(|end| end - centre(cell));
    let normal = (to - from).perp();
    let parted_by_an_axis = from.min(to).max_element() > 0.5 || from.max(to).min_element() < -0.5;
    if !parted_by_an_axis && normal.dot(from).abs() <= normal.abs().element_sum() / 2.0 {
        return 0.0;
    }
    // Two convex shapes that do not meet are closest at a corner of one of them.
    let ends = [from, to].map(|end| (end.abs() - 0.5).max(Vec2::ZERO).length());
    let corners = [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]]
        .map(|corner| distance_to_segment(corner.into(), [from, to]));
    ends.into_iter().chain(corners).fold(f32::INFINITY, f32::min)
}

fn winding(polygon: &[Vec2], point: Vec2) -> i32 {
    let crossing = |[from, to]: [Vec2; 2]| {
        let side = (to - from).perp_dot(point - from);
        match (from.y <= point.y, to.y <= point.y) {
            (true, false) if side > 0.0 => 1,
            (false, true) if side < 0.0 => -1,
            _ => 0,
        }
    };
    segments(polygon, true).map(crossing).sum()
}
