use std::sync::Arc;

use super::OverlapModel;
use crate::collapse::sealed::Sealed;
use crate::solver::{Solver, StateSet};
use crate::windows::{Canvas, Layout, Shade, Wording, window_corners};
use crate::{
    Collapse, Coord, Error, Grid, InputError, Picture, PixelChange, Place, Preview, Rgba, Settings,
    Size, Stats, Status, Unsolved,
};

const WORDING: Wording = Wording {
    letter: |shade| ('a'..='z').nth(shade.index()).unwrap_or('?'),
    legend: "with the sample's colours lettered in the order that they first appear",
    advice: "Try another size, a lower N, more symmetry, or fewer demands such as wrapping, ground and pins",
};

/// One output of an [`OverlapModel`] in the making. Drive it through [`Collapse`].
#[derive(Clone, Debug)]
pub struct OverlapRun<T> {
    canvas: Canvas,
    palette: Arc<[T]>,
    size: Size,
}

impl<T: Clone + Eq> OverlapRun<T> {
    pub(super) fn new(
        model: &OverlapModel<T>,
        size: Size,
        settings: Settings,
    ) -> Result<Self, Error> {
        let options = &model.options;
        let wrap = options.periodic_output;
        size.check("output", if wrap { 1 } else { options.n })?;

        // The ground pattern of a wrapping sample is its bottom row above its top rows. Those must
        // fall outside the picture, as they do by themselves when the output wraps too.
        let hidden_rows =
            if options.ground && options.periodic_input && !wrap { options.n - 1 } else { 0 };
        let solved_size = Size::new(size.width, size.height + hidden_rows);
        let corners = window_corners(solved_size, options.n, wrap);
        Solver::check_capacity(corners.area(), model.patterns.len())?;

        let layout = Layout::new(solved_size, options.n, wrap, |_| false)?;
        let graph = layout.plain_graph();
        let canvas =
            Canvas::new(layout, model.patterns.clone(), model.rules.clone(), graph, settings)?;
        let mut run = Self { canvas, palette: model.palette.clone(), size };
        if options.ground {
            run.lay_ground(corners.height - 1)?;
        }
        run.canvas.solver.rank_ahead(&());
        Ok(run)
    }

    fn lay_ground(&mut self, bottom_row: u32) -> Result<(), Error> {
        let canvas = &mut self.canvas;
        let last = canvas.patterns.len() - 1;
        let ground = StateSet::matching(&canvas.rules, |state| state.index() == last);
        let above = StateSet::matching(&canvas.rules, |state| state.index() != last);
        let limits = canvas
            .layout
            .windows()
            .map(|(cell, corner)| (cell, if corner.y == bottom_row { &ground } else { &above }));
        canvas.solver.restrict(limits).map_err(|refusal| canvas.explain_refusal(refusal, &WORDING))
    }

    /// Makes the output hold `value` at `at`. It works before, during and after the run.
    ///
    /// # Errors
    /// If the place is outside, the sample lacks the value, or earlier pins rule it out. The run
    /// is then as it was.
    pub fn pin(&mut self, at: Coord, value: &T) -> Result<(), Error> {
        let refuse = |cause: String| InputError::new(cause).at(Place::Cell(at));
        if !self.size.contains(at) {
            return Err(refuse(format!("the pin is outside the {} output", self.size)).into());
        }
        let Some(wanted) = self.palette.iter().position(|known| known == value) else {
            return Err(refuse("the pinned value does not occur in the sample".to_owned()).into());
        };
        let pinned = self.canvas.limit([at], |shade| shade == Shade(wanted as u32));
        pinned.map_err(|refusal| self.canvas.explain_refusal(refusal, &WORDING))
    }
}

impl<T> Sealed for OverlapRun<T> {}

impl<T: Clone> Collapse for OverlapRun<T> {
    type Output = Grid<T>;

    fn advance(&mut self, work: u64) -> Status {
        self.canvas.solver.advance(work)
    }

    fn step(&mut self) -> Status {
        self.canvas.solver.step()
    }

    fn finish(&mut self) -> Result<Grid<T>, Unsolved> {
        self.canvas.solver.run();
        if let Some(unsolved) = self.canvas.unsolved(&WORDING) {
            return Err(unsolved);
        }
        Ok(Grid::from_fn(self.size, |at| {
            let shade =
                self.canvas.shade(at).expect("a solved canvas without holes decides every pixel");
            self.palette[shade.index()].clone()
        }))
    }

    fn stats(&self) -> Stats {
        self.canvas.solver.stats()
    }
}

impl Preview for OverlapRun<Rgba> {
    fn size(&self) -> Size {
        self.size
    }

    fn preview(&self) -> Picture {
        self.canvas.paint(self.size, &self.palette, |_| Rgba::default())
    }

    fn options(&self, at: Coord) -> Vec<(Rgba, f32)> {
        if self.size.contains(at) { self.canvas.colours(at, &self.palette) } else { Vec::new() }
    }

    fn option_count(&self, at: Coord) -> usize {
        if self.size.contains(at) { self.canvas.option_count(at) } else { 0 }
    }

    fn take_changes(&mut self) -> Vec<PixelChange> {
        self.canvas.repaint(self.size, &self.palette)
    }
}
