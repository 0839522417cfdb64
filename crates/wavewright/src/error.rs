use std::fmt;
use std::path::{Path, PathBuf};

use crate::{Coord, FailureKind, Picture};

/// Anything that keeps a generator from giving a result.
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
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct InputError {
    file: Option<PathBuf>,
    place: Option<Place>,
    cause: String,
}

impl InputError {
    /// An error with this cause, and as yet no file or place.
    pub fn new(cause: impl Into<String>) -> Self {
        Self { file: None, place: None, cause: cause.into() }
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

    /// What is wrong, without the file and place.
    pub fn cause(&self) -> &str {
        &self.cause
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(f, "{}: ", file.display())?;
        }
        match self.place {
            Some(Place::Line(line)) => write!(f, "line {line}: ")?,
            Some(Place::Cell(at)) => write!(f, "at {at}: ")?,
            None => {}
        }
        f.write_str(&self.cause)
    }
}

/// A solver's failure in a model's own terms: where in the output, and which patterns clashed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{kind}: {explanation}")]
#[non_exhaustive]
#[doc(alias("Contradiction"))]
pub struct Unsolved {
    /// Whether another seed could help.
    pub kind: FailureKind,
    /// The place in the output where nothing fitted.
    pub at: Coord,
    /// What clashed there, and what to try. Any lines after the first draw the patterns as text.
    pub explanation: String,
    /// The same patterns as pictures, if the model's patterns are pictures.
    pub patterns: Vec<PatternsLeft>,
}

impl Unsolved {
    pub(crate) fn new(kind: FailureKind, at: Coord, explanation: String) -> Self {
        Self { kind, at, explanation, patterns: Vec::new() }
    }
}

/// Some of the patterns that were left at one side of a clash.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PatternsLeft {
    /// The place in the output.
    pub at: Coord,
    /// The first few.
    pub pictures: Vec<Picture>,
}

/// Something in an input that is probably not meant, but stops nothing. It prints as
/// "file: place: text".
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note(pub(crate) InputError);

impl Note {
    pub(crate) fn new(text: impl ToString, file: Option<&Path>) -> Self {
        Self(InputError::new(text.to_string()).in_source(file))
    }

    /// The file that it is about, if the input came from one.
    pub fn file(&self) -> Option<&Path> {
        self.0.file()
    }

    /// What it says, without the file and place.
    pub fn text(&self) -> &str {
        self.0.cause()
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}
