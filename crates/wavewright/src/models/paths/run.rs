use std::collections::HashSet;

use super::encircle::Encirclement;
use super::ink::wording;
use super::setup::Setup;
use super::{Drawing, Level, PathOptions, RouteOptions, Sketch};
use crate::base::{Coord, Error, Grid, Picture, Rgba, Size, Unsolved};
use crate::models::windows::{Canvas, Shade};
use crate::solver::sealed::Sealed;
use crate::solver::{Collapse, PixelChange, Preview, Settings, Stats, Status};

/// An empty level obeys every rule, but is not what anyone asked for. It is drawn again this often.
const MAX_REDRAWS: u32 = 32;

/// One result of a [`PathModel`](crate::paths::PathModel) in the making. Drive it through [`Collapse`].
#[derive(Clone, Debug)]
pub struct PathRun {
    canvas: Canvas,
    level: Level,
    palette: Vec<Rgba>,
    seed: u64,
    pattern_count: usize,
    /// One cell of each free-standing obstacle, in reading order.
    anchors: Vec<Coord>,
    encirclement: Option<Encirclement>,
    redraws: u32,
    status: Status,
    /// Set when the canvas was replaced, which its own record of changes knows nothing of.
    replaced: bool,
}

impl PathRun {
    /// Two things spoil a drawing only some of the time: stretch that reaches the outer wall, which
    /// turns encircling routes inside out, and a sketch without a margin. Where either may, the seed
    /// is tried first, and they are only corrected if it comes out wrong. So a saved seed that gave
    /// sound routes still gives the same.
    pub(super) fn new(
        sketch: &Sketch,
        level: &Level,
        options: &PathOptions,
        settings: Settings,
    ) -> Result<Self, Error> {
        let as_given = Self::set_up(sketch, level, options, settings);
        let padded = sketch.with_margin();
        let may_invert = options.encircle && !options.clear_boundary;
        if (padded.is_none() && !may_invert)
            || as_given.as_ref().is_ok_and(|run| run.clone().comes_out_sound())
        {
            return as_given;
        }
        let options =
            options.clone().with_clear_boundary(options.clear_boundary || options.encircle);
        match Self::set_up(padded.as_ref().unwrap_or(sketch), level, &options, settings) {
            // The count that is published is that of the sketch as it was drawn.
            Ok(run) => Ok(Self {
                pattern_count: as_given.map_or(run.pattern_count, |given| given.pattern_count),
                ..run
            }),
            Err(_) => as_given,
        }
    }

    fn comes_out_sound(mut self) -> bool {
        let Ok(drawing) = self.finish() else { return false };
        let routes = drawing.routes(&RouteOptions::unprocessed()).unwrap_or_default();
        self.has_route() && drawing.unenclosed(&routes).len() == drawing.skipped().len()
    }

    fn unsolved(&self) -> Option<Unsolved> {
        self.canvas.unsolved(wording(&self.palette, self.level.size()))
    }

    fn set_up(
        sketch: &Sketch,
        level: &Level,
        options: &PathOptions,
        settings: Settings,
    ) -> Result<Self, Error> {
        let Setup { mut canvas, published_count, free_standing, cleared } =
            Setup::new(sketch, level, options, settings)?;
        let anchors = free_standing.iter().map(|obstacle| obstacle.anchor).collect();
        let encirclement =
            options.encircle.then(|| Encirclement::apply(&mut canvas, free_standing, &cleared));
        canvas.solver.rank_ahead(&());
        Ok(Self {
            canvas,
            level: level.clone(),
            palette: sketch.inked.palette_with_twins(),
            seed: settings.seed,
            pattern_count: published_count,
            anchors,
            encirclement,
            redraws: 0,
            status: Status::Running,
            replaced: false,
        })
    }

    /// Lets the solver work, and starts it afresh if its end can be improved on.
    fn drive(&mut self, work: impl FnOnce(&mut Canvas) -> Status) -> Status {
        if self.status != Status::Running {
            return self.status;
        }
        match work(&mut self.canvas) {
            Status::Solved if self.redraws < MAX_REDRAWS && !self.has_route() => {
                self.redraws += 1;
                self.canvas.solver.restart();
            }
            Status::Failed => {
                let failed_at = self.unsolved().map(|unsolved| unsolved.at);
                if let Some(canvas) =
                    failed_at.and_then(|at| self.encirclement.as_mut()?.skip_nearest(at))
                {
                    self.canvas = canvas;
                    self.replaced = true;
                }
            }
            _ => {}
        }
        self.status = self.canvas.solver.status();
        self.status
    }

    /// Whether some path is long enough to pass the default filter.
    fn has_route(&self) -> bool {
        let size = self.level.size();
        let mut seen = HashSet::new();
        let mut claim = |at: Coord| self.canvas.shade(at) == Some(Shade::PATH) && seen.insert(at);
        size.coords().any(|start| {
            let mut frontier = Vec::from_iter(claim(start).then_some(start));
            let mut pixels = 0;
            while let Some(at) = frontier.pop() {
                pixels += 1;
                frontier.extend(size.around(at, false).filter(|&next| claim(next)));
            }
            pixels as f32 > RouteOptions::DEFAULT_MIN_LENGTH
        })
    }

    /// What stands in the pixels that no window covers: obstacles, and nooks too tight for a path.
    fn backdrop(&self) -> Grid<Shade> {
        let mut backdrop = self
            .level
            .obstacles()
            .map(|&blocked| if blocked { Shade::OBSTACLE } else { Shade::FREE });
        for at in self.encirclement.iter().flat_map(Encirclement::rings) {
            backdrop[at] = Shade::FIRST_STRETCH;
        }
        backdrop
    }
}

impl Sealed for PathRun {}

impl Collapse for PathRun {
    type Output = Drawing;

    fn advance(&mut self, work: u64) -> Status {
        self.drive(|canvas| canvas.solver.advance(work))
    }

    fn step(&mut self) -> Status {
        self.drive(|canvas| canvas.solver.step())
    }

    fn finish(&mut self) -> Result<Drawing, Unsolved> {
        while self.advance(u64::MAX) == Status::Running {}
        if let Some(unsolved) = self.unsolved() {
            return Err(unsolved);
        }
        Ok(Drawing {
            // With every window decided, the average is the result.
            picture: self.preview(),
            level: self.level.clone(),
            anchors: self.anchors.clone(),
            skipped: self.encirclement.as_ref().map(Encirclement::skipped).unwrap_or_default(),
            is_encircling: self.encirclement.is_some(),
            seed: self.seed,
            pattern_count: self.pattern_count,
        })
    }

    fn stats(&self) -> Stats {
        self.canvas.solver.stats()
    }
}

impl Preview for PathRun {
    fn size(&self) -> Size {
        self.level.size()
    }

    fn preview(&self) -> Picture {
        let backdrop = self.backdrop();
        self.canvas.paint(self.size(), &self.palette, |at| self.palette[backdrop[at].index()])
    }

    fn options(&self, at: Coord) -> Vec<(Rgba, f32)> {
        if self.size().contains(at) { self.canvas.colours(at, &self.palette) } else { Vec::new() }
    }

    fn option_count(&self, at: Coord) -> usize {
        if self.size().contains(at) { self.canvas.option_count(at) } else { 0 }
    }

    fn take_changes(&mut self) -> Vec<PixelChange> {
        let changes = self.canvas.repaint(self.level.size(), &self.palette);
        if !std::mem::take(&mut self.replaced) {
            return changes;
        }
        let reopened = |(at, &colour)| {
            let decided = self.canvas.layout.owner(at).is_none() || self.canvas.shade(at).is_some();
            let options = self.canvas.option_count(at);
            PixelChange { at, colour, decided, options, undone: true }
        };
        self.preview().iter().filter(|&(at, _)| !self.level.obstacles()[at]).map(reopened).collect()
    }
}
