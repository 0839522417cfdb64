//! A level, or a run as it stands, as a picture.

use super::{aerial_view, check_mosaic, mosaic, painting};
use crate::base::{InputError, Picture};
use crate::level::{TileMap, TileRun};

impl TileMap {
    /// The tiles' sprites side by side or, for other tiles and grids, the level from above.
    ///
    /// # Errors
    /// If that would be too large.
    pub fn picture(&self) -> Result<Picture, InputError> {
        let (model, layout) = (&self.model, &self.layout);
        painting(model, layout, &self.objects(), |id| Some(self.states[id.index()]))
            .or_else(|| mosaic(model, layout, |at| [self.states[layout.id(at.into()).index()]]))
            .unwrap_or_else(|| {
                aerial_view(model, layout, self.seed(), |id| Some(self.states[id.index()]))
            })
    }
}

impl TileRun {
    /// With square sprites, each cell as the weighted average of the tiles that it can still take.
    /// With other tiles, the decided ones from above.
    ///
    /// # Errors
    /// If the picture would be too large.
    pub fn picture(&self) -> Result<Picture, InputError> {
        self.picture_where(|_| true)
    }

    /// Finds, before any time is spent on the run, whether a picture of it can be made.
    ///
    /// # Errors
    /// If the picture would be too large.
    pub fn check_picture(&self) -> Result<(), InputError> {
        check_mosaic(self.model(), self.layout())
    }

    /// Leaves black the cells for whose number of options `is_drawn` does not hold.
    pub(crate) fn picture_where(
        &self,
        is_drawn: impl Fn(usize) -> bool,
    ) -> Result<Picture, InputError> {
        let (model, layout) = (self.model(), self.layout());
        if let Some(painted) = painting(model, layout, &[], |id| self.solver.state(id)) {
            return painted;
        }
        let averaged = mosaic(model, layout, |at| {
            let options = self.solver.options(layout.id(at.into()));
            Some(options.clone()).filter(|_| is_drawn(options.count())).into_iter().flatten()
        });
        averaged
            .unwrap_or_else(|| aerial_view(model, layout, self.seed(), |id| self.solver.state(id)))
    }
}
