use super::obstacles::Obstacle;
use crate::base::{Coord, Grid};
use crate::models::windows::{Canvas, Shade};

/// A failure further than this from an obstacle's ring, in cells, is not that obstacle's doing.
const BLAME_DISTANCE: u32 = 32;

/// Forces stretch around as many free-standing obstacles as have room for it.
#[derive(Clone, Debug)]
pub(super) struct Encirclement {
    /// The canvas before any obstacle was encircled, since a solver's limits cannot be lifted.
    pristine: Canvas,
    encircled: Vec<Obstacle>,
    skipped: Vec<Coord>,
}

impl Encirclement {
    pub fn apply(canvas: &mut Canvas, obstacles: Vec<Obstacle>, cleared: &Grid<bool>) -> Self {
        let mut this =
            Self { pristine: canvas.clone(), encircled: Vec::new(), skipped: Vec::new() };
        for obstacle in obstacles {
            // The solver cannot judge pixels that no window covers, so these two are checked here.
            let has_room = obstacle.ring.iter().all(|&at| !cleared[at])
                && obstacle.ring.iter().any(|&at| canvas.layout.owner(at).is_some());
            if has_room && surround(canvas, &obstacle) {
                this.encircled.push(obstacle);
            } else {
                this.skipped.push(obstacle.anchor);
            }
        }
        this
    }

    /// Skips the obstacle nearest to a failure, and gives a new canvas without it.
    ///
    /// Propagation spots most obstacles that have no room. The rest only show when solving fails.
    pub fn skip_nearest(&mut self, failed_at: Coord) -> Option<Canvas> {
        let distance = |obstacle: &Obstacle| {
            obstacle
                .ring
                .iter()
                .map(|at| at.x.abs_diff(failed_at.x).max(at.y.abs_diff(failed_at.y)))
                .min()
        };
        let distances = self
            .encircled
            .iter()
            .enumerate()
            .filter_map(|(index, obstacle)| Some((distance(obstacle)?, index)));
        let (_, nearest) = distances.min().filter(|&(distance, _)| distance <= BLAME_DISTANCE)?;
        self.skipped.push(self.encircled.remove(nearest).anchor);

        let mut canvas = self.pristine.clone();
        // Fewer demands than held before cannot clash.
        self.encircled.iter().all(|obstacle| surround(&mut canvas, obstacle)).then_some(canvas)
    }

    /// The cells that touch an encircled obstacle.
    pub fn rings(&self) -> impl Iterator<Item = Coord> {
        self.encircled.iter().flat_map(|obstacle| obstacle.ring.iter().copied())
    }

    /// One cell of each skipped obstacle, in reading order.
    pub fn skipped(&self) -> Vec<Coord> {
        let mut skipped = self.skipped.clone();
        skipped.sort_by_key(|at| (at.y, at.x));
        skipped
    }
}

fn surround(canvas: &mut Canvas, obstacle: &Obstacle) -> bool {
    canvas.limit(obstacle.ring.iter().copied(), Shade::is_stretch).is_ok()
}
