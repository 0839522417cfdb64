//! How far a grid is from straight, and the way back there.

use glam::{UVec2, Vec2};

use super::QuadGrid;
use crate::base::Grid;

/// A blend that would fold is approached in this many guarded steps.
const BLEND_STEPS: u32 = 32;

/// How far a grid's cells are from equal squares.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Distortion {
    /// How far a corner is from a right angle, on average, in degrees.
    pub mean_skew: f32,
    /// The same for the worst corner.
    pub worst_skew: f32,
    /// A cell's longest side over its shortest, on average.
    pub mean_stretch: f32,
    /// The largest cell's area over the smallest's.
    pub area_ratio: f32,
}

impl QuadGrid {
    /// How far the cells are from equal squares.
    pub fn distortion(&self) -> Distortion {
        let (mut skews, mut stretches, mut areas) = (Vec::new(), Vec::new(), Vec::new());
        for quad in self.cells().coords().map(|cell| self.quad(cell)) {
            let sides: [Vec2; 4] =
                std::array::from_fn(|corner| quad[(corner + 1) % 4] - quad[corner]);
            skews.extend((0..4).map(|side| {
                (sides[side].angle_to(sides[(side + 1) % 4]).to_degrees() - 90.0).abs()
            }));
            stretches.push(spread(&sides.map(Vec2::length)));
            areas.push((quad[2] - quad[0]).perp_dot(quad[3] - quad[1]));
        }
        let mean = |values: &[f32]| values.iter().sum::<f32>() / values.len() as f32;
        Distortion {
            mean_skew: mean(&skews),
            worst_skew: skews.iter().copied().fold(0.0, f32::max),
            mean_stretch: mean(&stretches),
            area_ratio: spread(&areas),
        }
    }

    /// The same rows and columns, part of the way to the grid of equal squares that fits them best:
    /// as they are at 0, and straight at 1. No cell is folded on the way.
    #[must_use]
    pub fn straightened(&self, share: f32) -> Self {
        let share = if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) };
        let straight = self.best_straight();
        let blend = |share: f32| {
            Grid::from_fn(self.points.size(), |at| self.points[at].lerp(straight[at], share))
        };
        let direct = Self { points: blend(share), ..*self };
        if direct.is_unfolded() {
            return direct;
        }
        let mut grid = self.clone();
        for step in 1..=BLEND_STEPS {
            for (at, &point) in blend(share * step as f32 / BLEND_STEPS as f32).iter() {
                grid.try_move(at, point);
            }
        }
        grid
    }

    /// Moved and turned to fit by least squares, and scaled to keep the area.
    fn best_straight(&self) -> Grid<Vec2> {
        let cells = self.cells();
        let lattice = Grid::from_fn(self.points.size(), |at| {
            UVec2::new(at.x, at.y).as_vec2() - UVec2::new(cells.width, cells.height).as_vec2() / 2.0
        });
        let centre = self.points.values().iter().sum::<Vec2>() / self.points.values().len() as f32;
        let agreement = |(at, plain): (_, &Vec2)| {
            Vec2::new(plain.dot(self.points[at] - centre), plain.perp_dot(self.points[at] - centre))
        };
        let turn = lattice.iter().map(agreement).sum::<Vec2>().normalize_or(Vec2::X);
        let width = self.cell_width();
        lattice.map(|&plain| centre + turn.rotate(plain) * width)
    }

    /// The side of a square with the cells' mean area.
    pub(crate) fn cell_width(&self) -> f32 {
        let area = |[a, b, c, d]: [Vec2; 4]| (c - a).perp_dot(d - b) / 2.0;
        let total: f32 = self.cells().coords().map(|cell| area(self.quad(cell))).sum();
        (total / self.cells().area() as f32).sqrt()
    }
}

fn spread(values: &[f32]) -> f32 {
    values.iter().copied().fold(0.0, f32::max) / values.iter().copied().fold(f32::MAX, f32::min)
}
