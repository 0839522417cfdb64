use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::ink::Inked;
use super::{FREE, OBSTACLE, PATH, map_file};
use crate::base::{Coord, Grid, InputError, Picture, Place, Size};
use crate::files;
use crate::files::looks_like_picture;
use crate::models::windows::Shade;

/// A grid of obstacles and free space, perhaps with some path pixels to keep. Clones share their data.
///
/// ```
/// # use wavewright::{paths::*, *};
/// let pillars = Grid::from_fn(Size::new(32, 32), |at| at.x % 8 == 4 && at.y % 8 == 4);
/// let level = Level::from_obstacles(pillars)?;
/// # Ok::<(), wavewright::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Level {
    obstacles: Arc<Grid<bool>>,
    pub(super) kept_paths: Arc<[Coord]>,
    pub(super) file: Option<PathBuf>,
    notes: Vec<String>,
}

impl Level {
    /// Reads a Moving AI `.map` file, or a PNG, BMP or GIF. The content tells which, not the name.
    ///
    /// # Errors
    /// If the file cannot be read, is malformed, or has no free space.
    pub fn load(file: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::decode(&files::read(file.as_ref())?, file)
    }

    /// Like [`load`](Self::load), for bytes already read. `name` stands in error messages.
    ///
    /// # Errors
    /// If the bytes are malformed, or the level has no free space.
    pub fn decode(bytes: &[u8], name: impl AsRef<Path>) -> Result<Self, InputError> {
        let name = name.as_ref();
        let level = if looks_like_picture(bytes) {
            Self::from_picture(&Picture::decode(bytes, name)?)
        } else {
            map_file::parse(&files::decode_text(bytes)).and_then(Self::from_obstacles)
        };
        Ok(Self { file: Some(name.to_owned()), ..level.map_err(|error| error.in_file(name))? })
    }

    /// A level that is blocked wherever `obstacles` is `true`.
    ///
    /// # Errors
    /// If it is under 3×3, too large, or has no free space.
    pub fn from_obstacles(obstacles: Grid<bool>) -> Result<Self, InputError> {
        obstacles.size().check("level", 3)?;
        obstacles.size().check_area("level")?;
        if !obstacles.values().contains(&false) {
            return Err(InputError::new("the level has no free space"));
        }
        Ok(Self {
            obstacles: Arc::new(obstacles),
            kept_paths: Arc::new([]),
            file: None,
            notes: Vec::new(),
        })
    }

    /// Reads a picture in [`OBSTACLE`], [`FREE`] and, for pixels to keep, [`PATH`].
    ///
    /// # Errors
    /// If it has another colour or walls drawn in black, or as [`from_obstacles`](Self::from_obstacles).
    pub fn from_picture(picture: &Picture) -> Result<Self, InputError> {
        picture.size().check_area("level")?;
        let legend = format!(
            "draw obstacles in {OBSTACLE}, free space in white, and only paths to keep in black"
        );
        let mut inked = Inked::read(picture, 0, |colour| {
            format!("{colour} means nothing in a level: {legend}")
        })?;
        if let Some(at) = inked.thick_black() {
            return Err(InputError::new(format!(
                "this black is too thick to be a path, and looks like a wall: {legend}"
            ))
            .at(Place::Cell(at)));
        }
        let level = Self::from_obstacles(inked.shades.map(|&shade| shade == Shade::OBSTACLE))?;
        if inked.path_pixels().next().is_some() && !level.obstacles.values().contains(&true) {
            inked
                .notes
                .push(format!("it has no obstacles, and its black counts as paths: {legend}"));
        }
        Ok(Self { kept_paths: inked.path_pixels().collect(), notes: inked.notes, ..level })
    }

    /// The width and height in cells.
    pub fn size(&self) -> Size {
        self.obstacles.size()
    }

    /// `true` wherever there is an obstacle.
    pub fn obstacles(&self) -> &Grid<bool> {
        &self.obstacles
    }

    /// Things that the designer may want to know, such as colours that were nearly right.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The level as [`from_picture`](Self::from_picture) reads it.
    pub fn picture(&self) -> Picture {
        let mut picture = self.obstacles.map(|&blocked| if blocked { OBSTACLE } else { FREE });
        self.kept_paths.iter().for_each(|&at| picture[at] = PATH);
        picture
    }

    pub(super) fn error_at(&self, at: Coord, cause: impl Into<String>) -> InputError {
        InputError::new(cause).at(Place::Cell(at)).in_source(self.file.as_deref())
    }
}
