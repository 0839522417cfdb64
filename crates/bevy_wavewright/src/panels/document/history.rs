//! A draft's versions, and the documents that they belong to.
//!
//! A file belongs to a document and not to a version. So undoing past "Save as" keeps the new file,
//! and undoing past "Open" goes back to the earlier document together with its file.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use wavewright::files::store;
use wavewright::recipe::Recipe;

const MOST_UNDOS: usize = 200;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct DocumentId(u64);

#[derive(Clone, Debug)]
struct Document {
    /// Where "Save" writes: the file that it was opened from, or last saved as.
    file: Option<PathBuf>,
    /// As it was opened or last saved. `None` for recovered work.
    clean: Option<Recipe>,
}

#[derive(Clone, Debug)]
struct Version {
    recipe: Recipe,
    document: DocumentId,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Direction {
    Undo,
    Redo,
}

#[derive(Clone, Debug)]
pub struct History {
    current: Version,
    /// The recipe before the edit that is under way, if one is.
    before_edit: Option<Recipe>,
    undos: Vec<Version>,
    redos: Vec<Version>,
    documents: BTreeMap<DocumentId, Document>,
    last_document: DocumentId,
}

impl History {
    pub fn new(recipe: Recipe) -> Self {
        let document = DocumentId::default();
        Self {
            documents: [(document, Document { file: None, clean: Some(recipe.clone()) })].into(),
            current: Version { recipe, document },
            before_edit: None,
            undos: Vec::new(),
            redos: Vec::new(),
            last_document: document,
        }
    }

    pub fn recipe(&self) -> &Recipe {
        &self.current.recipe
    }

    pub fn document(&self) -> DocumentId {
        self.current.document
    }

    pub fn file(&self) -> Option<&Path> {
        self.documents[&self.document()].file.as_deref()
    }

    pub fn is_unsaved(&self) -> bool {
        !self.is_clean(&self.current)
    }

    fn is_clean(&self, version: &Version) -> bool {
        self.documents[&version.document].clean.as_ref() == Some(&version.recipe)
    }

    /// The latest work that no file holds, in this document or in one that it has replaced.
    pub fn unsaved_work(&self) -> Option<&Recipe> {
        let mut left_behind =
            self.undos.chunk_by(|a, b| a.document == b.document).filter_map(<[_]>::last).rev();
        let other = left_behind
            .find(|version| version.document != self.document() && !self.is_clean(version));
        Some(&self.current).filter(|_| self.is_unsaved()).or(other).map(|version| &version.recipe)
    }

    /// Changes the recipe. All changes until [`end_edit`](Self::end_edit) are one step.
    pub fn edit(&mut self, recipe: Recipe) {
        let old = std::mem::replace(&mut self.current.recipe, recipe);
        self.before_edit.get_or_insert(old);
    }

    /// Says whether the edit changed anything.
    pub fn end_edit(&mut self) -> bool {
        let Some(recipe) = self.before_edit.take().filter(|before| before != self.recipe()) else {
            return false;
        };
        self.remember(Version { recipe, document: self.document() });
        true
    }

    /// For a change that the game has made, which is no step of its own.
    pub fn amend(&mut self, recipe: Recipe) {
        self.current.recipe = recipe;
    }

    /// Starts another document.
    pub fn open(&mut self, recipe: Recipe, file: Option<PathBuf>) {
        self.end_edit();
        self.last_document.0 += 1;
        self.documents.insert(self.last_document, Document { file, clean: Some(recipe.clone()) });
        let old =
            std::mem::replace(&mut self.current, Version { recipe, document: self.last_document });
        self.remember(old);
    }

    pub fn mark_unsaved(&mut self) {
        self.documents.entry(self.document()).and_modify(|document| document.clean = None);
    }

    pub fn mark_saved(&mut self, file: &Path) {
        let real = |file: &Path| store::real_path(file).unwrap_or_else(|| file.to_owned());
        // The file is this document's now, and saving another must not overwrite it unasked.
        for other in self.documents.values_mut() {
            other.file.take_if(|own| real(own) == real(file));
        }
        self.documents.insert(
            self.document(),
            Document { file: Some(file.to_owned()), clean: Some(self.recipe().clone()) },
        );
    }

    pub fn can_go(&self, direction: Direction) -> bool {
        match direction {
            Direction::Undo => !self.undos.is_empty() || self.before_edit.is_some(),
            Direction::Redo => !self.redos.is_empty(),
        }
    }

    /// Says whether there was a version to go to.
    pub fn go(&mut self, direction: Direction) -> bool {
        self.end_edit();
        let (from, to) = match direction {
            Direction::Undo => (&mut self.undos, &mut self.redos),
            Direction::Redo => (&mut self.redos, &mut self.undos),
        };
        let Some(version) = from.pop() else { return false };
        to.push(std::mem::replace(&mut self.current, version));
        true
    }

    fn remember(&mut self, version: Version) {
        self.undos.push(version);
        self.redos.clear();
        if self.undos.len() > MOST_UNDOS {
            // The last version of a document that was never saved is all there is of that work.
            let is_spare = |[version, next]: &[Version; 2]| {
                version.document == next.document || self.is_clean(version)
            };
            if let Some(oldest) = self.undos.array_windows().position(is_spare) {
                self.undos.remove(oldest);
            }
        }
        let Self { current, undos, documents, .. } = self;
        documents
            .retain(|&id, _| undos.iter().chain([&*current]).any(|version| version.document == id));
    }
}
