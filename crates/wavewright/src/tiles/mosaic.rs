//! Cells as one picture.

use super::TileModel;
use crate::solver::StateId;
use crate::{Coord, InputError, Picture, Rgba, Size};

const MAX_PIXELS: u64 = 64 << 20;

/// Each cell is the weighted average of its `options`, or black if it has none.
pub(super) fn mosaic<Options: IntoIterator<Item = StateId>>(
    model: &TileModel,
    cells: Size,
    options: impl Fn(Coord) -> Options,
) -> Result<Picture, InputError> {
    let tile = model.states[0].picture().size();
    let size = Size::new(cells.width * tile.width, cells.height * tile.height);
    if u64::from(size.width) * u64::from(size.height) > MAX_PIXELS {
        return Err(InputError::new(format!(
            "a picture of {cells} tiles would be {size}, which is over {} megapixels",
            MAX_PIXELS >> 20
        )));
    }
    let mut picture = Picture::from_fn(size, |_| Rgba::hex(0));
    for cell in cells.coords() {
        let states: Vec<_> =
            options(cell).into_iter().map(|state| &model.states[state.index()]).collect();
        let greatest = states.iter().map(|state| state.weight).fold(0.0, f64::max);
        let total: f64 = states.iter().map(|state| state.weight / greatest).sum();
        for within in tile.coords().filter(|_| !states.is_empty()) {
            let channel = |channel: usize| {
                let sum: f64 = states
                    .iter()
                    .map(|state| {
                        state.weight / greatest * f64::from(state.picture()[within].0[channel])
                    })
                    .sum();
                (sum / total).round() as u8
            };
            picture[Coord::new(cell.x * tile.width + within.x, cell.y * tile.height + within.y)] =
                Rgba(std::array::from_fn(channel));
        }
    }
    Ok(picture)
}
