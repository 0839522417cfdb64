//! What the colours of a sketch or level picture mean.

use crate::base::{Coord, Grid, InputError, Picture, Place, Rgba, Size};
use crate::models::windows::{Shade, Wording};

/// The colour of free space: white. Transparent pixels are free too.
pub const FREE: Rgba = Rgba::hex(0xffffff);
/// The colour of a path: black.
pub const PATH: Rgba = Rgba::hex(0x000000);
/// The colour of an obstacle: `#a52a2a`.
pub const OBSTACLE: Rgba = Rgba::hex(0xa52a2a);

/// How far each channel may stray from one of the three colours above and still count as it.
const TOLERANCE: u8 = 20;

impl Shade {
    pub(super) const FREE: Self = Self(0);
    pub(super) const PATH: Self = Self(1);
    pub(super) const OBSTACLE: Self = Self(2);
    pub(super) const FIRST_STRETCH: Self = Self(3);
    /// Room for the three fixed colours and every stretch colour. Their twins follow.
    pub(super) const COLOURS: usize = 16;

    /// The same colour on the other side of a path; see [`sides`](super::sides).
    pub(super) fn twin(self) -> Self {
        Self(self.0 ^ Self::COLOURS as u32)
    }

    /// The colour's position in the sketch's palette, whichever side it is on.
    pub(super) fn colour(self) -> usize {
        self.index() % Self::COLOURS
    }

    pub(super) fn is_stretch(self) -> bool {
        self.colour() >= Self::FIRST_STRETCH.index()
    }
}

/// For a level of this size, with the [`Inked::palette_with_twins`].
pub(super) fn wording(palette: &[Rgba], output: Size) -> Wording<'_> {
    let name =
        |shade: Shade, palette: &[Rgba]| match ["free", "path", "obstacle"].get(shade.colour()) {
            Some(&name) => name.to_owned(),
            None => format!("stretch, {}", palette[shade.index()]),
        };
    Wording {
        palette,
        name,
        output,
        advice: "Draw that situation in the sketch, or turn on masks or symmetry",
    }
}

/// A picture read as shades.
#[derive(Clone, Debug)]
pub(super) struct Inked {
    pub shades: Grid<Shade>,
    /// Free, path, obstacle, then the stretch colours.
    pub palette: Vec<Rgba>,
    pub notes: Vec<String>,
}

impl Inked {
    /// `too_many` words the error for the first colour past `max_stretch` stretch colours.
    pub fn read(
        picture: &Picture,
        max_stretch: usize,
        too_many: impl Fn(Rgba) -> String,
    ) -> Result<Self, InputError> {
        let mut palette = vec![FREE, PATH, OBSTACLE];
        let fixed = palette.len();
        let mut shades = Vec::with_capacity(picture.size().area());
        let (mut near_misses, mut first_miss) = (0, None);
        for (at, &Rgba([red, green, blue, alpha])) in picture.iter() {
            let colour = if alpha < 128 { FREE } else { Rgba([red, green, blue, u8::MAX]) };
            let known = palette.iter().position(|&known| known == colour).or_else(|| {
                let nearly = palette[..fixed]
                    .iter()
                    .position(|&known| known.distance(colour) <= TOLERANCE)?;
                near_misses += 1;
                first_miss.get_or_insert_with(|| {
                    format!("{colour} at {at}, read as {}", palette[nearly])
                });
                Some(nearly)
            });
            if known.is_none() {
                if palette.len() == fixed + max_stretch {
                    return Err(InputError::new(too_many(colour)).at(Place::Cell(at)));
                }
                palette.push(colour);
            }
            shades.push(Shade(known.unwrap_or(palette.len() - 1) as u32));
        }
        let note = |first| {
            format!(
                "{near_misses} pixel(s) are nearly black, white or the obstacle red and count as \
                 such; the first is {first}"
            )
        };
        Ok(Self {
            shades: Grid::new(picture.size(), shades)?,
            palette,
            notes: first_miss.map(note).into_iter().collect(),
        })
    }

    /// The colour of every shade, twins included.
    pub fn palette_with_twins(&self) -> Vec<Rgba> {
        let mut palette = self.palette.clone();
        palette.resize(Shade::COLOURS, FREE);
        palette.repeat(2)
    }

    pub fn stretch_shades(&self) -> impl Iterator<Item = Shade> {
        (Shade::FIRST_STRETCH.0..self.palette.len() as u32).map(Shade)
    }

    pub fn path_pixels(&self) -> impl Iterator<Item = Coord> {
        self.shades.iter().filter(|&(_, &shade)| shade == Shade::PATH).map(|(at, _)| at)
    }

    /// Whether the block of this size whose top left is `corner` is all `shade`.
    pub fn starts_block(&self, corner: Coord, shade: Shade, block: Size) -> bool {
        let shade_at = |at: Coord| self.shades.get(Coord::new(corner.x + at.x, corner.y + at.y));
        block.coords().all(|at| shade_at(at) == Some(&shade))
    }

    /// If the black is mostly wider than a line, the first place where it is.
    pub fn thick_black(&self) -> Option<Coord> {
        let starts_block = |&at: &Coord| self.starts_block(at, Shade::PATH, Size::new(2, 2));
        // Half the pixels of a line two wide start a 2×2 block; in a thin line next to none do.
        let blocks = self.path_pixels().filter(starts_block).count();
        self.path_pixels().find(starts_block).filter(|_| blocks * 3 > self.path_pixels().count())
    }
}
