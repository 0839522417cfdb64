use glam::{UVec2, Vec2};
use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};

use super::{GridShape, QuadGrid};
use crate::base::{Coord, Grid, InputError, Offset, Size, setters};
use crate::solver::Status;

const RATE: f32 = 0.05;
const FINAL_RATE: f32 = 0.005;
/// How far a pull spreads, in steps along rows and columns. Past `REACH` it is under a 250th.
const SIGMA: f32 = 0.9;
const REACH: u32 = 2;
const DRAWS_PER_EPOCH: u64 = 2_000;
const LEAST_TUNING_DRAWS: u64 = 40_000;
const TUNING_DRAWS_PER_CELL: u64 = 16;
/// The outline moves after one draw for every so many points.
const POINTS_PER_DRAW: usize = 5;
/// How far it may spread out at the end, in cells, and in how many steps.
const RIM_SPREAD: f32 = 0.9;
const RIM_STEPS: u32 = 12;
/// The search for the nearest point starts from the last one found in the same of so many patches.
const PATCHES_ACROSS: u32 = 48;

/// What grid is wanted.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GrowOptions {
    /// The grid grows by whole rows and columns until it has at least this many cells: from 1 to
    /// 65,536, and 400 by default.
    pub cells: u32,
    /// Exactly these columns and rows, in place of `cells`. A shape that is much longer than they
    /// are gets long cells. None by default.
    pub size: Option<Size>,
}

impl Default for GrowOptions {
    fn default() -> Self {
        Self { cells: 400, size: None }
    }
}

setters!(GrowOptions { with_cells => cells: u32, with_size => size: Option<Size> });

/// A grid in the growing, which can be advanced a little at a time. The slicing never changes the result.
///
/// ```
/// # use wavewright::growing::*;
/// # std::env::set_current_dir("../../assets").unwrap();
/// let shape = GridShape::load("shapes/pebble.png")?;
/// let options = GrowOptions::default().with_size(Some(wavewright::Size::new(8, 8)));
/// let grid = GrowingGrid::new(&shape, &options, 1)?.finish();
/// # Ok::<(), wavewright::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct GrowingGrid {
    shape: GridShape,
    wanted_cells: usize,
    wanted_size: Option<Size>,
    grid: QuadGrid,
    rng: Xoshiro256PlusPlus,
    /// How often each point was the nearest in this epoch.
    wins: Grid<u32>,
    hints: Grid<Coord>,
    /// Where the points of the outline have been pulled to since they last moved.
    rim_targets: Grid<Vec2>,
    /// Made in this epoch, or in the fine-tuning.
    draws: u64,
    /// The share of a pull that a point feels, by its distance from the nearest.
    falloff: [f32; REACH as usize + 1],
}

impl GrowingGrid {
    const MAX_CELLS: u32 = 1 << 16;

    /// Starts with one small cell in the middle of the shape.
    ///
    /// # Errors
    /// If the number of cells is out of range.
    pub fn new(shape: &GridShape, options: &GrowOptions, seed: u64) -> Result<Self, InputError> {
        let wanted_cells = options.size.map_or(options.cells as usize, Size::area);
        options.size.iter().try_for_each(|size| size.check("grid", 1))?;
        if !(1..=Self::MAX_CELLS as usize).contains(&wanted_cells) {
            return Err(InputError::new(format!(
                "{wanted_cells} cells are asked for, but there must be from 1 to {}",
                Self::MAX_CELLS
            )));
        }
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let some: [Vec2; 1024] = std::array::from_fn(|_| shape.draw(&mut rng));
        let centre = some.iter().sum::<Vec2>() / some.len() as f32;
        let width =
            some.iter().map(|point| point.distance(centre)).sum::<f32>() / some.len() as f32;
        let points = Grid::from_fn(Size::new(2, 2), |at| {
            centre + (UVec2::new(at.x, at.y).as_vec2() - 0.5) * width
        });
        Ok(Self {
            shape: shape.clone(),
            wanted_cells,
            wanted_size: options.size,
            wins: points.map(|_| 0),
            rim_targets: points.clone(),
            hints: Grid::from_fn(Size::new(PATCHES_ACROSS, PATCHES_ACROSS), |_| Coord::default()),
            grid: QuadGrid { points, canvas: shape.size(), seed },
            rng,
            draws: 0,
            falloff: std::array::from_fn(|steps| {
                libm::expf(-((steps * steps) as f32) / (2.0 * SIGMA * SIGMA))
            }),
        })
    }

    /// Draws this many points of the shape, at a few microseconds each, and pulls the grid to them.
    pub fn advance(&mut self, draws: u64) -> Status {
        let tuning_draws = self.tuning_draws();
        for _ in 0..draws {
            if self.grid.cells().area() < self.wanted_cells {
                self.pull(RATE);
                if self.draws == DRAWS_PER_EPOCH {
                    self.grow();
                }
            } else if self.draws < tuning_draws {
                self.pull(
                    RATE * libm::powf(FINAL_RATE / RATE, self.draws as f32 / tuning_draws as f32),
                );
                if self.draws == tuning_draws {
                    self.spread_rim();
                }
            } else {
                break;
            }
        }
        if self.draws < tuning_draws { Status::Running } else { Status::Solved }
    }

    /// Roughly how much of the work is done, from 0 to 1.
    pub fn fraction(&self) -> f32 {
        const GROWING_SHARE: f32 = 0.8;
        let grown = self.grid.cells().area() as f32 / self.wanted_cells as f32;
        if grown < 1.0 {
            return GROWING_SHARE * grown.sqrt();
        }
        GROWING_SHARE + (1.0 - GROWING_SHARE) * self.draws as f32 / self.tuning_draws() as f32
    }

    fn tuning_draws(&self) -> u64 {
        LEAST_TUNING_DRAWS.max(TUNING_DRAWS_PER_CELL * self.wanted_cells as u64)
    }

    /// The grid as it stands.
    pub fn grid(&self) -> &QuadGrid {
        &self.grid
    }

    /// Runs to the end, if it is not there yet, and gives the result.
    pub fn finish(&mut self) -> QuadGrid {
        self.advance(u64::MAX);
        self.grid.clone()
    }

    /// Like [`finish`](Self::finish), and now and then reports the share done, from 0 to 1.
    pub fn finish_with_progress(&mut self, mut report: impl FnMut(f32)) -> QuadGrid {
        while self.advance(DRAWS_PER_EPOCH) == Status::Running {
            report(self.fraction());
        }
        self.finish()
    }

    fn pull(&mut self, rate: f32) {
        let target = self.shape.draw(&mut self.rng);
        let winner = self.nearest(target);
        self.wins[winner] += 1;
        self.draws += 1;
        let size = self.grid.points.size();
        let span = |middle: u32, reach: u32, length: u32| {
            middle.saturating_sub(reach)..length.min(middle + reach + 1)
        };
        for y in span(winner.y, REACH, size.height) {
            let down = y.abs_diff(winner.y);
            for x in span(winner.x, REACH - down, size.width) {
                let (at, steps) = (Coord::new(x, y), down + x.abs_diff(winner.x));
                let share = rate * self.falloff[steps as usize];
                if size.is_edge(at) {
                    self.rim_targets[at] = self.rim_targets[at].lerp(target, share);
                } else {
                    self.grid.try_move(at, self.grid.points[at].lerp(target, share));
                }
            }
        }
        if self.draws.is_multiple_of(
            (size.area() / POINTS_PER_DRAW).clamp(4, DRAWS_PER_EPOCH as usize) as u64,
        ) {
            self.move_rim();
        }
    }

    /// Walks downhill, which on a grid without folds ends at the nearest point or a rival of it.
    fn nearest(&mut self, target: Vec2) -> Coord {
        let (points, canvas) = (&self.grid.points, self.shape.size());
        let patch = |along: f32, length: u32| {
            ((along * PATCHES_ACROSS as f32) as u32 / length).min(PATCHES_ACROSS - 1)
        };
        let best = &mut self.hints
            [Coord::new(patch(target.x, canvas.width), patch(target.y, canvas.height))];
        let gap = |at: &Coord| points[*at].distance_squared(target).to_bits();
        let descend = |mut at: Coord| {
            while let Some(nearer) =
                points.size().around(at, false).min_by_key(gap).filter(|next| gap(next) < gap(&at))
            {
                at = nearer;
            }
            at
        };
        let found = descend(*best);
        // The walk may have ended on the wrong shore of a bay.
        let shore = points.size().is_edge(found).then(|| self.grid.rim().min_by_key(gap));
        *best = match shore.flatten() {
            Some(shore) => descend(shore),
            None => found,
        };
        *best
    }

    /// Moving a point of the outline takes a look at all the rest of it, so those moves are saved up.
    fn move_rim(&mut self) {
        for at in self.grid.rim() {
            self.grid.try_move(at, self.rim_targets[at]);
            self.rim_targets[at] = self.grid.points[at];
        }
    }

    /// Each point settles in the middle of what it is nearest to, which leaves a margin around the
    /// grid. This moves the outline into it, as far as the shape goes. Doing so any earlier than
    /// at the end would shear the cells.
    fn spread_rim(&mut self) {
        let points = self.grid.points.clone();
        let size = points.size();
        let inwards =
            |line: u32, length: u32| line + u32::from(line == 0) - u32::from(line + 1 == length);
        for step in 1..=RIM_STEPS {
            for at in self.grid.rim() {
                let inner =
                    points[Coord::new(inwards(at.x, size.width), inwards(at.y, size.height))];
                let target =
                    points[at] + (points[at] - inner) * RIM_SPREAD * step as f32 / RIM_STEPS as f32;
                if self.shape.contains(target) {
                    self.grid.try_move(at, target);
                }
            }
        }
    }

    /// Splits between the most frequent winner and its farthest neighbour.
    fn grow(&mut self) {
        let points = &self.grid.points;
        let busiest =
            self.wins.iter().max_by_key(|&(_, wins)| wins).map(|(at, _)| at).unwrap_or_default();
        let cells = self.grid.cells();
        let has_room = |by: &&Offset| {
            self.wanted_size.is_none_or(|wanted| {
                // Keeping near the wanted proportions spares the last insertions a grid that has set.
                let [across, down] = [cells.width * wanted.height, cells.height * wanted.width];
                let (own, other, is_full) = match by.x {
                    0 => (down, across, cells.height == wanted.height),
                    _ => (across, down, cells.width == wanted.width),
                };
                !is_full && own <= other + other / 4
            })
        };
        let neighbours = Offset::AROUND[..4]
            .iter()
            .filter(has_room)
            .filter_map(|&by| points.size().shift(busiest, by, false));
        if let Some(farthest) = neighbours
            .max_by_key(|&other| points[other].distance_squared(points[busiest]).to_bits())
        {
            self.grid.split_between(busiest, farthest);
        }
        self.wins = self.grid.points.map(|_| 0);
        self.rim_targets = self.grid.points.clone();
        self.draws = 0;
    }
}
