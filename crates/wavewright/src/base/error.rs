use super::{Coord, FailureKind, Remedy, Unsolved};
use std::fmt;
use std::path::{Path, PathBuf};

/// Anything that keeps a generator from giving a result. Its text is for people: match on its
/// [`kind`](Self::kind) and [`remedy`](Self::remedy).
///
/// ```
/// use wavewright::overlap::{OverlapModel, OverlapOptions};
/// use wavewright::{ErrorKind, Grid, Remedy, Settings, Size};
///
/// let sample = Grid::from_fn(Size::new(4, 4), |at| at.x % 2);
/// let model = OverlapModel::new(&sample, &OverlapOptions::default())?;
/// let error = model.start(Size::new(4000, 4000), Settings::default()).unwrap_err();
/// assert_eq!((error.kind(), error.remedy()), (ErrorKind::TooLarge, Some(Remedy::SmallerSize)));
/// # Ok::<(), wavewright::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file or an option is wrong.
    #[error(transparent)]
    Input(#[from] InputError),
    /// The input is sound, but no result was found.
    #[error(transparent)]
    Unsolved(#[from] Unsolved),
}

impl Error {
    /// What sort of error it is.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Input(error) => error.kind(),
            Self::Unsolved(Unsolved { kind: FailureKind::Impossible, .. }) => ErrorKind::Impossible,
            Self::Unsolved(Unsolved { kind: FailureKind::GaveUp, .. }) => ErrorKind::GaveUp,
        }
    }

    /// The option that may help, if there is one.
    pub fn remedy(&self) -> Option<Remedy> {
        match self {
            Self::Input(error) => error.remedy(),
            Self::Unsolved(unsolved) => unsolved.remedy(),
        }
    }
}

/// What sort of [`Error`] or [`InputError`] it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file is missing, or cannot be read.
    Unreadable,
    /// A file cannot be written, or must not be.
    Unwritable,
    /// A file is damaged, or does not follow its format.
    Malformed,
    /// A file was written by a later release.
    NewerVersion,
    /// A file needs something that this build cannot read.
    Unsupported,
    /// A tile, a field or something else is named, but does not exist.
    UnknownName,
    /// A size or a count is over a limit.
    TooLarge,
    /// Any other value that cannot be used.
    Invalid,
    /// No result exists, with any seed.
    Impossible,
    /// No result was found, but one may exist.
    GaveUp,
}

/// What is wrong, before the file and the place are known. Plain text is of the kind `Invalid`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Cause {
    kind: ErrorKind,
    remedy: Option<Remedy>,
    text: String,
}

impl Cause {
    pub fn new(kind: ErrorKind, text: impl Into<String>) -> Self {
        Self { kind, remedy: None, text: text.into() }
    }

    /// Puts words in front, such as the name of the tile at fault.
    pub fn after(self, words: impl fmt::Display) -> Self {
        Self { text: format!("{words}{}", self.text), ..self }
    }
}

impl From<String> for Cause {
    fn from(text: String) -> Self {
        Self::new(ErrorKind::Invalid, text)
    }
}

impl From<&str> for Cause {
    fn from(text: &str) -> Self {
        Self::new(ErrorKind::Invalid, text)
    }
}

/// For an error in a file that another one names. Its own file and place become part of the text.
impl From<InputError> for Cause {
    fn from(error: InputError) -> Self {
        Self { text: error.to_string(), ..error.cause }
    }
}

impl From<Cause> for InputError {
    fn from(cause: Cause) -> Self {
        Self { file: None, place: None, cause, drawing_at: None }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// Where in its input a fault lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// A line of text, counted from 1.
    Line(usize),
    /// A pixel or a level's cell, counted from 0.
    Cell(Coord),
}

/// A file or an option that cannot be used. It prints as "file: place: cause".
///
/// ```
/// # use wavewright::{tiles::*, tiles::constraints::*, *};
/// let error = Tileset::load("missing.ron").unwrap_err();
/// assert_eq!((error.kind(), error.file()), (ErrorKind::Unreadable, Some("missing.ron".as_ref())));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct InputError {
    file: Option<PathBuf>,
    place: Option<Place>,
    cause: Cause,
    /// Where in the cause's text a drawing begins.
    drawing_at: Option<u32>,
}

impl InputError {
    /// An error with this cause, and as yet no file or place.
    pub fn new(cause: impl Into<String>) -> Self {
        Self::of(ErrorKind::Invalid, cause)
    }

    /// The same, of another kind than [`Invalid`](ErrorKind::Invalid).
    pub fn of(kind: ErrorKind, cause: impl Into<String>) -> Self {
        Cause::new(kind, cause).into()
    }

    /// Names the option that may help.
    #[must_use]
    pub fn with_remedy(mut self, remedy: Remedy) -> Self {
        self.cause.remedy = Some(remedy);
        self
    }

    pub(crate) fn with_drawing(mut self, drawing: String) -> Self {
        self.drawing_at = Some(self.cause.text.len() as u32 + 1);
        self.cause.text += &format!("\n{drawing}");
        self
    }

    /// Drops the file and the place.
    pub(crate) fn without_place(self) -> Cause {
        self.cause
    }

    /// What sort of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.cause.kind
    }

    /// The option that may help, if there is one.
    pub fn remedy(&self) -> Option<Remedy> {
        self.cause.remedy
    }

    /// Lines of fixed-width text that show the fault, if it has any. They end its [cause](Self::cause).
    pub fn drawing(&self) -> Option<&str> {
        self.cause().get(self.drawing_at? as usize..)
    }

    /// Names the place of the fault.
    #[must_use]
    pub fn at(mut self, place: Place) -> Self {
        self.place = Some(place);
        self
    }

    /// Names the file of the fault, unless one is named already.
    #[must_use]
    pub fn in_file(mut self, file: impl AsRef<Path>) -> Self {
        self.file.get_or_insert_with(|| file.as_ref().to_owned());
        self
    }

    /// Names the file, if the input came from one.
    pub(crate) fn in_source(self, file: Option<&Path>) -> Self {
        match file {
            Some(file) => self.in_file(file),
            None => self,
        }
    }

    /// The file at fault, if the input came from one.
    pub fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// The place of the fault, if it has one.
    pub fn place(&self) -> Option<Place> {
        self.place
    }

    /// The file, the place and the cause, without the [drawing](Self::drawing).
    pub fn summary(&self) -> String {
        let file = self.file.as_ref().map(|file| format!("{}: ", file.display()));
        let place = self.place.map(|place| match place {
            Place::Line(line) => format!("line {line}: "),
            Place::Cell(at) => format!("at {at}: "),
        });
        file.unwrap_or_default()
            + &place.unwrap_or_default()
            + &self.cause()[..self.drawing_at.map_or(self.cause().len(), |at| at as usize - 1)]
    }

    /// What is wrong, without the file and place.
    pub fn cause(&self) -> &str {
        &self.cause.text
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.summary())?;
        self.drawing().map_or(Ok(()), |drawing| write!(f, "\n{drawing}"))
    }
}
