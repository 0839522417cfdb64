use std::path::{Path, PathBuf};

use super::flaws;
use super::flaws::REDRAW;
use super::ink::Inked;
use super::trace::neighbours_on_path;
use crate::base::{Coord, Grid, InputError, Picture, Size};
use crate::models::windows::Shade;

/// One small example of a route.
///
/// Black is [`PATH`](crate::paths::PATH), `#a52a2a` [`OBSTACLE`](crate::paths::OBSTACLE) and white
/// [`FREE`](crate::paths::FREE). Any other colour is stretch: space between path and obstacle that may be
/// of any width.
#[derive(Clone, Debug)]
pub struct Sketch {
    pub(super) inked: Inked,
    pub(super) file: Option<PathBuf>,
}

impl Sketch {
    const MAX_STRETCH_COLOURS: usize = 8;
    /// The outside of a line is only learnt from a window that holds two pixels beyond it.
    const MARGIN: u32 = 2;

    /// Reads a PNG, BMP or GIF file.
    ///
    /// # Errors
    /// If the file cannot be read, or as [`from_picture`](Self::from_picture).
    pub fn load(file: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::decode(&crate::files::read(file.as_ref())?, file)
    }

    /// Like [`load`](Self::load), for bytes already read. `name` stands in error messages.
    ///
    /// # Errors
    /// If the bytes are no picture, or as [`from_picture`](Self::from_picture).
    pub fn decode(bytes: &[u8], name: impl AsRef<Path>) -> Result<Self, InputError> {
        let name = name.as_ref();
        let sketch = Self::from_picture(&Picture::decode(bytes, name)?)
            .map_err(|error| error.in_file(name))?;
        Ok(Self { file: Some(name.to_owned()), ..sketch })
    }

    /// Reads the colours of a picture.
    ///
    /// # Errors
    /// If it is under 3×3, has no path, has over eight stretch colours, or its lines are thick.
    pub fn from_picture(picture: &Picture) -> Result<Self, InputError> {
        picture.size().check("sketch", 3)?;
        picture.size().check_area("sketch")?;
        let mut inked = Inked::read(picture, Self::MAX_STRETCH_COLOURS, |colour| {
            let most = Self::MAX_STRETCH_COLOURS;
            format!("{colour} is one stretch colour more than the {most} allowed. {REDRAW}")
        })?;
        flaws::check(&inked)?;
        inked.notes.extend(flaws::notes(&inked, picture));
        Ok(Self { inked, file: None })
    }

    /// Whether it has a stretch colour, without which it cannot encircle obstacles.
    pub fn has_stretch(&self) -> bool {
        self.inked.stretch_shades().next().is_some()
    }

    /// Things that the designer may want to know, such as colours that were nearly right.
    pub fn notes(&self) -> &[String] {
        &self.inked.notes
    }

    /// The sketch in the colours that it was read as.
    pub fn picture(&self) -> Picture {
        self.inked.shades.map(|shade| self.inked.palette[shade.index()])
    }

    /// Whether a path ends on the border, which shows that paths may leave the level too.
    pub(super) fn runs_off_edge(&self) -> bool {
        let shades = &self.inked.shades;
        let is_path = |at: Coord| shades[at] == Shade::PATH;
        self.inked.path_pixels().any(|at| {
            shades.size().is_edge(at) && neighbours_on_path(shades.size(), at, is_path).count() < 2
        })
    }

    /// The sketch with more of its background around it, if a loop comes too near the border.
    pub(super) fn with_margin(&self) -> Option<Self> {
        self.cramped_pixel()?;
        let (shades, size) = (&self.inked.shades, self.inked.shades.size());
        let on_border =
            |shade| shades.iter().filter(|&(at, &own)| size.is_edge(at) && own == shade).count();
        let background = self
            .inked
            .stretch_shades()
            .chain([Shade::FREE])
            .max_by_key(|&shade| on_border(shade))?;
        let padded = Grid::from_fn(
            Size::new(size.width + 2 * Self::MARGIN, size.height + 2 * Self::MARGIN),
            |at| {
                let within =
                    Coord::new(at.x.wrapping_sub(Self::MARGIN), at.y.wrapping_sub(Self::MARGIN));
                shades.get(within).copied().unwrap_or(background)
            },
        );
        Some(Self {
            inked: Inked { shades: padded, ..self.inked.clone() },
            file: self.file.clone(),
        })
    }

    fn cramped_pixel(&self) -> Option<Coord> {
        let size = self.inked.shades.size();
        let margin =
            |at: &Coord| at.x.min(at.y).min(size.width - 1 - at.x).min(size.height - 1 - at.y);
        self.inked
            .path_pixels()
            .find(|at| margin(at) < Self::MARGIN)
            .filter(|_| !self.runs_off_edge())
    }
}
