//! From a spec to a tileset, by way of any examples that it names.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::learn::{Examples, Flaws};
use super::spec::{Learning, TilesetSpec};
use crate::base::{InputError, Note, NoteKind};
use crate::files;
use crate::files::{Fault, Reader, named_file, path_from, spell};
use crate::rules::{ByPairs, Tileset};

/// What a tileset was learned from.
#[derive(Debug)]
pub(crate) struct Source {
    pub examples: Arc<Examples>,
    /// Before it was given its tiles.
    untaught: TilesetSpec,
    learning: Learning,
    /// Panels ask for the same in every frame.
    last_relearned: Mutex<Option<(Learning, Result<Tileset, InputError>)>>,
}

impl TilesetSpec {
    /// Checks it, and reads any scenes, sheets and examples that it names from the working folder.
    ///
    /// # Errors
    /// If it is inconsistent, or a scene cannot be read.
    pub fn build(&self) -> Result<Tileset, InputError> {
        self.clone().open(None, "", &mut files::read)
    }

    /// `text` is what it was read from, if anything.
    pub(crate) fn open(
        self,
        file: Option<&Path>,
        text: &str,
        read: Reader,
    ) -> Result<Tileset, InputError> {
        if self.examples.is_empty() {
            let artwork = self.read_sheets(file, read).map_err(|fault| fault.into_error(text))?;
            return self
                .compile(file, artwork.map(Arc::new), read)
                .map_err(|fault| fault.into_error(text));
        }
        let folder = file.and_then(Path::parent).unwrap_or(Path::new(""));
        let files: Result<Vec<PathBuf>, _> =
            self.examples.iter().map(|name| named_file(folder, name)).collect();
        let examples =
            files.and_then(|files| Examples::read(files, read)).map_err(|error| match text {
                "" => error,
                _ => Fault::new(error).in_field("examples").into_error(text),
            })?;
        self.read_sheets(file, read).map_err(|fault| fault.into_error(text))?;
        self.learn(examples.into(), file, text, read)
    }

    pub(crate) fn learn(
        self,
        examples: Arc<Examples>,
        file: Option<&Path>,
        text: &str,
        read: Reader,
    ) -> Result<Tileset, InputError> {
        let (mut taught, mut notes) = (self.clone(), Vec::new());
        let lessons = examples.teach(&mut taught, &mut notes)?;
        let learning = taught.learning.clone().unwrap_or_else(Learning::of_pairs);
        let file = file.unwrap_or(&examples.files[0]);
        let folder = file.parent().unwrap_or(Path::new(""));
        taught.examples = examples
            .files
            .iter()
            .map(|own| own.strip_prefix(folder).map_or_else(|_| path_from(folder, own), spell))
            .collect();
        let mut tileset = taught
            .compile(Some(file), Some(lessons.artwork), read)
            .map_err(|fault| fault.into_error(text).in_file(file))?;
        tileset.shapes = lessons.shapes;
        let flaws = if tileset.shapes.is_some() && self.tiles.0.is_empty() {
            Flaws::find(&tileset, lessons.examples)
        } else {
            Flaws::none(lessons.examples)
        };
        notes.extend(flaws.list.iter().map(|flaw| {
            Note::new(
                NoteKind::PoorExample,
                flaw,
                examples.files.get(flaw.example()).or(examples.files.first()).map(PathBuf::as_path),
            )
        }));
        tileset.attachments.set(flaws);
        tileset.notes.splice(..0, notes);
        if self.tiles.0.is_empty() {
            if tileset.shapes.is_some() {
                tileset.by_pairs = Some(ByPairs::new({
                    let (spec, examples, file) = (self.clone(), examples.clone(), file.to_owned());
                    move || {
                        let learning = spec.learning.clone().map(|own| own.with_shapes(false));
                        TilesetSpec { learning, ..spec.clone() }
                            .learn(examples.clone(), Some(&file), "", &mut no_files)
                            .ok()
                    }
                }));
            }
            tileset.attachments.set(Source {
                examples,
                untaught: self,
                learning,
                last_relearned: Mutex::default(),
            });
        }
        Ok(tileset)
    }
}

impl Tileset {
    fn source(&self) -> Option<&Source> {
        self.attachments.get()
    }

    /// How it was learned, if it was.
    pub fn learning(&self) -> Option<&Learning> {
        Some(&self.source()?.learning)
    }

    /// Whether it was opened from an example itself, and not from a file that says how to learn.
    pub(crate) fn is_learned_by_default(&self) -> bool {
        self.source().is_some_and(|source| self.file() == Some(&source.examples.files[0]))
    }

    /// Whether it was learned from pictures, whose [tile size](Learning::tile_size) matters.
    pub fn is_from_mockups(&self) -> bool {
        self.source().is_some_and(|source| source.examples.is_mockup())
    }

    /// The [terrain sets](Learning::terrain) that it could be learned from. There are none for a map.
    pub fn terrain_names(&self) -> impl Iterator<Item = &str> {
        self.source().into_iter().flat_map(|source| source.examples.terrains())
    }

    /// What the same examples give when they are learned in another way.
    ///
    /// # Errors
    /// If it was not learned, or cannot be in that way.
    pub fn relearned(&self, learning: &Learning) -> Result<Self, InputError> {
        let source = self.source().ok_or_else(|| self.error("these tiles were not learned from examples, so N, turns and a tile size do not apply"))?;
        let mut last = source.last_relearned.lock().unwrap_or_else(PoisonError::into_inner);
        last.take_if(|(known, _)| known != learning);
        let (_, tileset) = last.get_or_insert_with(|| {
            let spec = TilesetSpec { learning: Some(learning.clone()), ..source.untaught.clone() };

            (learning.clone(), spec.learn(source.examples.clone(), self.file(), "", &mut no_files))
        });
        tileset.clone()
    }
}

fn no_files(file: &Path) -> Result<Vec<u8>, InputError> {
    Err(InputError::new("learned tiles name no files").in_file(file))
}
