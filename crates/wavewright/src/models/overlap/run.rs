use std::collections::HashMap;
use std::sync::Arc;

use super::OverlapModel;
use crate::base::{Coord, Error, Grid, InputError, Picture, Place, Rgba, Size, Unsolved};
use crate::models::windows::{Canvas, Layout, Shade, Wording, window_corners};
use crate::solver::sealed::Sealed;
use crate::solver::{Collapse, PixelChange, Preview, Settings, Solver, Stats, Status};

const ADVICE: &str = "Try another size, a lower N, more symmetry, or fewer demands such as \
                      wrapping, ground and pins";
const PIN_ADVICE: &str =
    "The sample has nothing like the pins around there: move or remove some, or lower N";
const GROUND_ADVICE: &str = "The sample's bottom cannot be continued across this output: try \
                             another size, a lower N, or a sample whose bottom row repeats";
const WRAPPED_GROUND_ADVICE: &str = "An output that wraps has its ground above its sky, which \
                                     only a sample that wraps shows: let both wrap, or neither";

/// One output of an [`OverlapModel`] in the making. Drive it through [`Collapse`].
#[derive(Clone, Debug)]
pub struct OverlapRun<T> {
    canvas: Canvas,
    palette: Arc<[T]>,
    size: Size,
    colours: Arc<[Rgba]>,
    merge_colours: u8,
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
        let mut run = Self {
            canvas,
            palette: model.palette.clone(),
            size,
            colours: model.colours.clone(),
            merge_colours: options.merge_colours,
        };
        if options.match_shares {
            run.canvas.solver.match_shares(None);
        }
        if let Some(ground) = &model.ground {
            let (row, advice) = if wrap && !options.periodic_input {
                (size.height.saturating_sub(options.n), WRAPPED_GROUND_ADVICE)
            } else {
                (corners.height - 1, GROUND_ADVICE)
            };
            let laid = ground.lay(&mut run.canvas, row);
            laid.map_err(|refusal| run.canvas.explain_refusal(refusal, run.wording(advice)))?;
        }
        run.canvas.solver.rank_ahead(&());
        Ok(run)
    }

    /// Makes the output hold `value` at `at`. It works before, during and after the run.
    ///
    /// # Errors
    /// If the place is outside, the sample lacks the value, or earlier pins rule it out. The run
    /// is then as it was.
    pub fn pin(&mut self, at: Coord, value: &T) -> Result<(), Error> {
        let shade = self.pinned_shade(at, value)?;
        let pinned = self.canvas.limit([at], |own| own == shade);
        pinned.map_err(|refusal| self.canvas.explain_refusal(refusal, self.wording(PIN_ADVICE)))
    }

    fn pinned_shade(&self, at: Coord, value: &T) -> Result<Shade, InputError> {
        let cause = match self.palette.iter().position(|known| known == value) {
            _ if !self.size.contains(at) => format!("the pin is outside the {} output", self.size),
            None => "the pinned value does not occur in the sample".to_owned(),
            Some(index) => return Ok(Shade(index as u32)),
        };
        Err(InputError::new(cause).at(Place::Cell(at)))
    }
}

impl OverlapRun<Rgba> {
    /// Pins many pixels at once. A colour that was merged into another counts as that.
    ///
    /// # Errors
    /// As [`pin`](Self::pin). None of them is pinned then.
    pub fn pin_colours(
        &mut self,
        pins: impl IntoIterator<Item = (Coord, Rgba)>,
    ) -> Result<(), Error> {
        let mut allowed = HashMap::new();
        let mut limits = Vec::new();
        for (at, colour) in pins {
            let nearest = self.palette.iter().copied().min_by_key(|known| known.distance(colour));
            let colour = nearest
                .filter(|known| known.distance(colour) <= self.merge_colours)
                .unwrap_or(colour);
            let shade = self.pinned_shade(at, &colour).map_err(|error| match nearest {
                Some(nearest) if self.size.contains(at) => InputError::new(format!(
                    "the pinned colour {colour} does not occur in the sample: the nearest is \
                     {nearest}"
                ))
                .at(Place::Cell(at)),
                _ => error,
            })?;
            if let Some(owner) = self.canvas.layout.owner(at) {
                allowed.entry((owner.within, shade)).or_insert_with(|| {
                    self.canvas.states_where(|pattern| pattern[owner.within] == shade)
                });
                limits.push((owner, shade));
            }
        }
        let limits =
            limits.into_iter().map(|(owner, shade)| (owner.cell, &allowed[&(owner.within, shade)]));
        let pinned = self.canvas.solver.restrict(limits);
        pinned.map_err(|refusal| self.canvas.explain_refusal(refusal, self.wording(PIN_ADVICE)))
    }
}

impl<T> OverlapRun<T> {
    /// The number of distinct patterns in the sample.
    pub fn pattern_count(&self) -> usize {
        self.canvas.patterns.len()
    }

    fn wording(&self, advice: &'static str) -> Wording<'_> {
        let name = |shade: Shade, palette: &[Rgba]| match palette.get(shade.index()) {
            Some(colour) => colour.to_string(),
            None => {
                format!("value {} of the sample, in the order that they first appear", shade.0 + 1)
            }
        };
        Wording { palette: &self.colours, name, output: self.size, advice }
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
        if let Some(unsolved) = self.canvas.unsolved(self.wording(ADVICE)) {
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
