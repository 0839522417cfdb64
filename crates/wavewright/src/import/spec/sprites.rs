//! What each variant of a tile shows, from the tile's picture or its stacks.

use std::collections::HashMap;
use std::sync::Arc;

use crate::base::{Coord, Grid, Picture, Size};
use crate::look::artwork::{Artwork, Gid, Stack, flipped};
use crate::look::view_picture;
use crate::space::{BigPart, Tiling, View};

pub(super) struct TileSprites {
    /// Unturned, and over all its cells.
    pub picture: Option<Picture>,
    pub stacks: Option<Grid<Stack>>,
    tiling: Tiling,
    views: HashMap<View, Arc<Picture>>,
}

/// A tile's cells side by side.
pub(super) fn picture_of(stacks: &Grid<Stack>, artwork: &Artwork) -> Picture {
    let (cells, cell) = (stacks.map(|stack| artwork.cell_picture(stack)), artwork.cells.size);
    Picture::from_fn(Size::new(stacks.size().width * cell.x, stacks.size().height * cell.y), |at| {
        cells[Coord::new(at.x / cell.x, at.y / cell.y)][Coord::new(at.x % cell.x, at.y % cell.y)]
    })
}

impl TileSprites {
    pub fn new(picture: Option<Picture>, stacks: Option<Grid<Stack>>, tiling: Tiling) -> Self {
        Self { picture, stacks, tiling, views: HashMap::new() }
    }

    /// Over all its cells.
    pub fn whole(&mut self, view: View) -> Option<Arc<Picture>> {
        let picture = self.picture.as_ref()?;
        let turned = || match self.tiling {
            _ if view == View::default() => picture.clone(),
            Tiling::Square => flipped(picture, Gid(1).seen_in(view)),
            Tiling::Hex => view_picture(picture, view),
        };
        Some(self.views.entry(view).or_insert_with(|| turned().into()).clone())
    }

    pub fn in_cell(&mut self, view: View, part: Option<BigPart>) -> Option<Arc<Picture>> {
        let whole = self.whole(view)?;
        let Some(BigPart { offset, size }) = part else { return Some(whole) };
        let cell = Size::new(whole.size().width / size[0], whole.size().height / size[1]);
        Some(
            Picture::from_fn(cell, |at| {
                whole[Coord::new(offset[0] * cell.width + at.x, offset[1] * cell.height + at.y)]
            })
            .into(),
        )
    }

    pub fn stack(&self, view: View, part: Option<BigPart>) -> Option<Stack> {
        let own = &self.stacks.as_ref()?[part.map_or(Coord::new(0, 0), |part| part.unturned(view))];
        (self.tiling == Tiling::Square || view == View::default())
            .then(|| own.map(|gid| gid.seen_in(view)))
    }
}
