use super::clearance::{Clearance, centre};
use super::route::length;
use super::simplify::simplify;
use super::smooth::smooth;
use super::trace::{Trace, trace};
use super::{Level, PATH, Route, RouteOptions};
use crate::{Coord, InputError, Picture};

/// A level with its paths drawn in: the result of a [`PathRun`](super::PathRun).
#[derive(Clone, Debug)]
pub struct Drawing {
    pub(super) picture: Picture,
    pub(super) level: Level,
    pub(super) anchors: Vec<Coord>,
    pub(super) skipped: Vec<Coord>,
    pub(super) seed: u64,
    pub(super) pattern_count: usize,
}

impl Drawing {
    /// The collapsed level, one pixel a cell, in the sketch's colours.
    pub fn picture(&self) -> &Picture {
        &self.picture
    }

    /// The level that was drawn on.
    pub fn level(&self) -> &Level {
        &self.level
    }

    /// The seed that gives this drawing.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The patterns, counted as Scurti and Verbrugge do: the sketch's windows, the all-free window,
    /// and, with masks, the level's distinct windows that hold an obstacle.
    pub fn pattern_count(&self) -> usize {
        self.pattern_count
    }

    /// One cell of each obstacle that was to be encircled, but had no room for it.
    pub fn skipped(&self) -> &[Coord] {
        &self.skipped
    }

    /// Traces, filters, simplifies and smooths the paths.
    ///
    /// # Errors
    /// If the options fail [`RouteOptions::check`].
    pub fn routes(&self, options: &RouteOptions) -> Result<Vec<Route>, InputError> {
        options.check()?;
        let clearance = Clearance {
            obstacles: self.level.obstacles(),
            anchors: &self.anchors,
            radius: options.agent_radius,
        };
        let traces = trace(&self.picture.map(|&colour| colour == PATH));
        Ok(traces.iter().filter_map(|trace| finish(trace, options, &clearance)).collect())
    }
}

fn finish(trace: &Trace, options: &RouteOptions, clearance: &Clearance) -> Option<Route> {
    let closed = trace.closed;
    let mut points: Vec<_> = trace.cells.iter().copied().map(centre).collect();
    let enclosed = || if closed { clearance.enclosed(&points) } else { 0 };
    let wanted = within(length(&points, closed), options.min_length, options.max_length)
        && within(trace.turns(), options.min_turns, options.max_turns)
        && within(enclosed(), options.min_enclosed, options.max_enclosed)
        && clearance.fits(&points, closed);
    if !wanted {
        return None;
    }
    if options.simplify > 0.0 {
        points = simplify(&points, closed, options.simplify, clearance);
    }
    for _ in 0..options.smooth {
        points = smooth(&points, closed, clearance);
    }
    Some(Route { closed, points: points.into_iter().map(Into::into).collect() })
}

fn within<T: PartialOrd>(value: T, least: T, most: Option<T>) -> bool {
    least <= value && most.is_none_or(|most| value <= most)
}
