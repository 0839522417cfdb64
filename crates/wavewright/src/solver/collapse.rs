use super::{Stats, Status};
use crate::base::{Coord, Picture, Rgba, Size, Unsolved};

/// Some hundredths of a second.
const WORK_BETWEEN_REPORTS: u64 = 200_000;

/// A model's run, which can be advanced a little at a time. The slicing never changes the result.
///
/// Only this crate implements it, so it can gain methods.
///
/// ```
/// # use wavewright::{tiles::*, tiles::constraints::*, *};
/// # std::env::set_current_dir("../../assets").unwrap();
/// # let model = TileModel::new(&Tileset::load("tilesets/cave.ron")?)?;
/// let mut run = model.start(&TilePlan::new(Size::new(16, 16)), Settings::seeded(1))?;
/// while run.advance(100) == Status::Running {
///     println!("{} cells are decided", run.stats().decided);
/// }
/// let map = run.finish()?;
/// # Ok::<(), wavewright::Error>(())
/// ```
pub trait Collapse: sealed::Sealed {
    /// What a finished run gives.
    type Output;

    /// Does about `work` units of work, as [`Solver::advance`](crate::solver::Solver::advance) does.
    fn advance(&mut self, work: u64) -> Status;

    /// Makes one choice and follows it through, as [`Solver::step`](crate::solver::Solver::step) does.
    fn step(&mut self) -> Status;

    /// Runs to the end, if it is not there yet, and gives the result.
    ///
    /// # Errors
    /// If there is no result, or none was found.
    fn finish(&mut self) -> Result<Self::Output, Unsolved>;

    /// Like [`finish`](Self::finish), and now and then reports the share done, from 0 to 1.
    ///
    /// # Errors
    /// If there is no result, or none was found.
    fn finish_with_progress(
        &mut self,
        mut report: impl FnMut(f32),
    ) -> Result<Self::Output, Unsolved>
    where
        Self: Sized,
    {
        while self.advance(WORK_BETWEEN_REPORTS) == Status::Running {
            report(self.stats().fraction());
        }
        self.finish()
    }

    /// How far the run has come, and how much trouble it has met.
    fn stats(&self) -> Stats;
}

/// A run that can be watched as a picture.
pub trait Preview: Collapse {
    /// The size of the picture.
    fn size(&self) -> Size;

    /// Every pixel as the weighted average of the colours that it can still take.
    fn preview(&self) -> Picture;

    /// The colours that a pixel can still take, each with its share of the weight. None if the
    /// pixel is outside, or is never in doubt.
    fn options(&self, at: Coord) -> Vec<(Rgba, f32)>;

    /// How many patterns a pixel can still take. 0 if it is outside, or is never in doubt.
    fn option_count(&self, at: Coord) -> usize;

    /// The pixels whose options have changed since the last call.
    fn take_changes(&mut self) -> Vec<PixelChange>;
}

/// News of one pixel of a [`Preview`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PixelChange {
    /// Which pixel.
    pub at: Coord,
    /// Its averaged colour now.
    pub colour: Rgba,
    /// Whether its pattern is chosen.
    pub decided: bool,
    /// How many patterns it can still take.
    pub options: usize,
    /// Whether the solver took back a choice here.
    pub undone: bool,
}

pub(crate) mod sealed {
    pub trait Sealed {}
}
