use glam::Vec3;

use crate::base::{Coord, Grid, InputError, Picture, Size};
use crate::space::View;

const MAX_PIXELS: usize = 64 << 20;

/// Counts the pixels of a tileset's sprites.
#[derive(Default)]
pub(crate) struct SpriteBudget(usize);

impl SpriteBudget {
    /// Checks a sprite of which this many turned `copies` will be kept.
    pub fn admit(&mut self, picture: &Picture, copies: usize) -> Result<(), InputError> {
        self.admit_over(picture, Some(Size::new(1, 1)), copies)
    }

    /// The same for one that covers so many square `cells`, or may have any shape.
    pub fn admit_over(
        &mut self,
        picture: &Picture,
        cells: Option<Size>,
        copies: usize,
    ) -> Result<(), InputError> {
        let size = picture.size();
        self.0 += size.area() * copies;
        if let Some(cells) = cells.filter(|cells| {
            size.width * cells.height != size.height * cells.width
                || !size.width.is_multiple_of(cells.width)
        }) {
            let shape = if cells.area() == 1 {
                "square: other shapes can come from a sheet".to_owned()
            } else {
                format!("{cells} equal squares")
            };
            return Err(InputError::new(format!("the picture is {size}, but must be {shape}")));
        }
        if self.0 > MAX_PIXELS {
            let limit = MAX_PIXELS >> 20;
            return Err(InputError::new(format!(
                "the tiles' pictures have over {limit} megapixels in all"
            )));
        }
        size.check("picture", 1)
    }
}

/// A square picture as `view` shows it. What a sixth of a turn brings in from outside is clear.
pub(crate) fn view_picture(picture: &Picture, view: View) -> Picture {
    let half = picture.size().width as f32 / 2.0;
    let [east, south] = [Vec3::X, Vec3::Z].map(|axis| view.inverse().point(axis));
    Grid::from_fn(picture.size(), |at| {
        let source = east * (at.x as f32 + 0.5 - half) + south * (at.y as f32 + 0.5 - half) + half;
        let pixel = picture.get(Coord::new(source.x as u32, source.z as u32));
        pixel.filter(|_| source.x >= 0.0 && source.z >= 0.0).copied().unwrap_or_default()
    })
}
