use std::fmt;
use std::sync::Arc;

use super::measures;
use crate::base::InputError;
use crate::level::{Constraint, Setup, TileMap};
use crate::rules::Pick;
use crate::space::Cell;

/// Has several levels made, and the one with the highest score used. It rules nothing out.
///
/// The scores of several add up. Each built-in one is from 0 to 1. There are eight [candidates](crate::tiles::TilePlan::candidates) unless told.
///
/// ```
/// use wavewright::tiles::TilePlan;
/// use wavewright::tiles::constraints::Prefer;
///
/// let plan = TilePlan::new(wavewright::Size::new(16, 16))
///     .with(Prefer::cover("#crate", 2))
///     .with(Prefer::routes([0, 0], [15, 15]).with_weight(2.0))
///     .with(Prefer::by(|map| f64::from(map.get([8, 8]).is_some_and(|placed| placed.has_tag("road")))))
///     .with_candidates(32);
/// ```
#[derive(Clone)]
pub struct Prefer {
    measure: Measure,
    weight: f64,
}

#[derive(Clone)]
enum Measure {
    More(Pick),
    Cover { tiles: Pick, steps: u32 },
    SightLines { blocking: Pick, cells: u32 },
    Routes([Cell; 2]),
    Own(Arc<dyn Fn(&TileMap) -> f64 + Send + Sync>),
}

impl Prefer {
    /// The share of the cells that have `tiles`.
    pub fn more(tiles: impl Into<Pick>) -> Self {
        Self::of(Measure::More(tiles.into()))
    }

    /// The share of the walkable cells that are within `steps` of `tiles`.
    pub fn cover(tiles: impl Into<Pick>, steps: u32) -> Self {
        Self::of(Measure::Cover { tiles: tiles.into(), steps })
    }

    /// How near it is to `cells` that one sees on average, from a walkable cell along a row or a column, up to `blocking` tiles or the edge.
    pub fn sight_lines(blocking: impl Into<Pick>, cells: u32) -> Self {
        Self::of(Measure::SightLines { blocking: blocking.into(), cells })
    }

    /// How many ways between two cells share no cell, as a share of the most that a cell can have.
    pub fn routes(from: impl Into<Cell>, to: impl Into<Cell>) -> Self {
        Self::of(Measure::Routes([from.into(), to.into()]))
    }

    /// The game's own score. A level for which it is not a number comes last.
    pub fn by(score: impl Fn(&TileMap) -> f64 + Send + Sync + 'static) -> Self {
        Self::of(Measure::Own(Arc::new(score)))
    }

    fn of(measure: Measure) -> Self {
        Self { measure, weight: 1.0 }
    }

    /// Multiplies its score. Under 0, the opposite is preferred.
    #[must_use]
    pub fn with_weight(self, weight: f64) -> Self {
        Self { weight, ..self }
    }

    /// What it makes of `map`, with its weight.
    ///
    /// # Errors
    /// If it names a tile or a cell that does not exist.
    pub fn score(&self, map: &TileMap) -> Result<f64, InputError> {
        let (model, layout) = (map.model(), map.layout());
        Ok(self.weight
            * match &self.measure {
                Measure::More(tiles) => measures::share(map, &model.select(tiles)?),
                Measure::Cover { tiles, steps } => {
                    measures::covered_share(map, &model.select(tiles)?, *steps)
                }
                Measure::SightLines { blocking, cells } => {
                    let [seen, wanted] =
                        [measures::mean_sight(map, &model.select(blocking)?), f64::from(*cells)]
                            .map(|cells| cells + 1.0);
                    seen.min(wanted) / seen.max(wanted)
                }
                &Measure::Routes([from, to]) => {
                    measures::separate_routes(map, layout.checked_id(from)?, layout.checked_id(to)?)
                        as f64
                        / layout.sides().len() as f64
                }
                Measure::Own(score) => score(map),
            })
    }
}

impl Constraint for Prefer {
    fn start(&mut self, setup: &mut Setup) -> Result<(), InputError> {
        let own = self.clone();
        // Its tiles and cells are looked up below, so scoring cannot fail.
        setup.score_by(move |map| own.score(map).unwrap_or(f64::NAN));
        match &self.measure {
            Measure::More(tiles)
            | Measure::Cover { tiles, .. }
            | Measure::SightLines { blocking: tiles, .. } => setup.model().select(tiles).map(drop),
            Measure::Routes(ends) => {
                ends.iter().try_for_each(|&end| setup.layout().checked_id(end).map(drop))
            }
            Measure::Own(_) => Ok(()),
        }
    }
}

impl fmt::Debug for Prefer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Prefer").field("weight", &self.weight).finish_non_exhaustive()
    }
}
