use std::collections::HashSet;

use super::clearance::{Clearance, centre};
use super::route::length;
use super::simplify::simplify;
use super::smooth::smooth;
use super::trace::{Trace, trace};
use super::{Level, PATH, Route, RouteOptions};
use crate::base::NoteKind;
use crate::base::Remedy;
use crate::base::{Coord, InputError, Note, Picture};

/// A level with its paths drawn in: the result of a [`PathRun`](crate::paths::PathRun).
#[derive(Clone, Debug)]
pub struct Drawing {
    pub(super) picture: Picture,
    pub(super) level: Level,
    pub(super) anchors: Vec<Coord>,
    pub(super) skipped: Vec<Coord>,
    pub(super) is_encircling: bool,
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

    /// One cell of each obstacle that was to be encircled, but is [skipped](Self::skipped) or lies in
    /// none of `routes`, in reading order. A filter may have dropped its route.
    pub fn unenclosed(&self, routes: &[Route]) -> Vec<Coord> {
        let clearance =
            Clearance { obstacles: self.level.obstacles(), anchors: &self.anchors, radius: 0.0 };
        let mut enclosed = HashSet::new();
        for route in routes.iter().filter(|route| route.closed) {
            let polygon: Vec<_> = route.points.iter().map(|&point| point.into()).collect();
            enclosed.extend(
                clearance
                    .windings(&polygon)
                    .filter(|(_, turns)| turns % 2 != 0)
                    .map(|(anchor, _)| anchor),
            );
        }
        for skipped in &self.skipped {
            enclosed.remove(skipped);
        }
        self.anchors
            .iter()
            .copied()
            .filter(|anchor| self.is_encircling && !enclosed.contains(anchor))
            .collect()
    }

    /// What a designer should know of `routes`: the obstacles that they miss, or why there are none.
    pub fn notes(&self, routes: &[Route]) -> Vec<Note> {
        let skipped: HashSet<_> = self.skipped.iter().collect();
        let missed = |at| {
            let cause = if skipped.contains(&at) {
                "there is no room for a route around it"
            } else {
                "the route around it is open, or was filtered out"
            };
            format!("skipped the obstacle at {at}: {cause}")
        };
        let note = |text: &str| Note::new(NoteKind::MissingRoutes, text, None);
        let mut notes: Vec<Note> =
            self.unenclosed(routes).into_iter().map(|at| note(&missed(at))).collect();
        if routes.is_empty() {
            notes.push(if trace(&self.picture.map(|&colour| colour == PATH)).is_empty() {
                note(
                    "no path like the sketch's fits in this level. It may be too narrow, or the \
                     sketch may lack corners",
                )
            } else {
                note(
                    "every path was filtered out. Try a least length of 0, looser filters or a \
                     smaller radius",
                )
                .with_remedy(Remedy::KeepAllPaths)
            });
        }
        notes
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
