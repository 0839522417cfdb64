use std::collections::BTreeMap;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};

use bevy::prelude::*;
use wavewright::InputError;
use wavewright::files::store;
use wavewright::recipe::{Input, Readable, Recipe, Subject};

use super::history::History;
use super::{Direction, DocumentId};
use crate::generation::tiles::{CodeAdditions, TileGenerator};
use crate::generation::{Budget, Phase, Playback, Progress};
use crate::recipes::{apply, capture};

/// A recipe that is being edited in the panels, with its history. They give one to each generator
/// that they show. Spawn one yourself to start from a recipe.
#[derive(Component, Clone, Debug, Reflect)]
#[reflect(opaque, Clone, Debug)]
#[require(Playback, Budget, Progress, Transform, Visibility)]
#[doc(alias("Document", "UndoHistory"))]
#[type_path = "bevy_wavewright::panels::draft"]
pub struct Draft {
    pub(crate) history: History,
    recovery: Option<PathBuf>,
    entity: Option<Entity>,
    pending: Option<Showing>,
    /// The document that the generator was last made from.
    shown: DocumentId,
    /// What the game had added in code to the others, whose tiles may not be this one's.
    set_aside: BTreeMap<DocumentId, CodeAdditions>,
    /// Why the generator could not be made to match.
    fault: Option<InputError>,
    /// What last came of opening or saving.
    pub(crate) notice: Option<Result<String, InputError>>,
}

// A draft only stores the game's constraints and never calls them, so no panic leaves one half changed.
impl UnwindSafe for Draft {}
impl RefUnwindSafe for Draft {}

/// How a changed recipe is to come on screen.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Showing {
    FromTheStart,
    AsFarAsItWas,
}

impl Draft {
    /// A draft with no history.
    pub fn new(recipe: Recipe) -> Self {
        Self {
            history: History::new(recipe),
            recovery: None,
            entity: None,
            pending: None,
            shown: default(),
            set_aside: default(),
            fault: None,
            notice: None,
        }
    }

    /// Keeps unsaved work in `file` after every edit, and takes up any that is there already.
    /// In a browser, `file` is in the folder that was given to `browser::keep_folder`.
    #[must_use]
    pub fn with_recovery(mut self, file: impl Into<PathBuf>) -> Self {
        let file = file.into();
        if store::exists(&file) {
            self.notice = Some(Recipe::load(&file).map(|recipe| {
                self.open(recipe);
                self.history.mark_unsaved();
                "Your unsaved work from last time is back.".to_owned()
            }));
        }
        Self { recovery: Some(file), ..self }
    }

    /// The recipe as it stands.
    pub fn recipe(&self) -> &Recipe {
        self.history.recipe()
    }

    /// The file that "Save" writes to, if this recipe has one.
    pub fn file(&self) -> Option<&Path> {
        self.history.file()
    }

    /// Whether the recipe has changed since it was opened or saved.
    pub fn is_unsaved(&self) -> bool {
        self.history.is_unsaved()
    }

    /// Puts another recipe in its place, which has no file yet. That can be undone.
    pub fn open(&mut self, recipe: Recipe) {
        self.open_as(recipe, None);
    }

    pub(crate) fn open_as(&mut self, recipe: Recipe, file: Option<PathBuf>) {
        self.end_edit();
        self.history.open(recipe, file);
        (self.pending, self.notice) = (Some(Showing::FromTheStart), None);
        if cfg!(target_arch = "wasm32") {
            self.update_recovery();
        }
    }

    pub(crate) fn mark_saved(&mut self, file: &Path) {
        self.end_edit();
        self.history.mark_saved(file);
        self.update_recovery();
    }

    pub(crate) fn fault(&self) -> Option<InputError> {
        self.fault.clone()
    }

    pub(crate) fn go(&mut self, direction: Direction) {
        if self.history.go(direction) {
            self.pending = Some(Showing::AsFarAsItWas);
            self.update_recovery();
        }
    }

    fn update_recovery(&mut self) {
        // A user who has opened that very file has made it theirs.
        let is_ours = |file: &&PathBuf| {
            self.file()
                .and_then(store::real_path)
                .is_none_or(|own| Some(own) != store::real_path(file))
        };
        let Some(file) = self.recovery.as_ref().filter(is_ours) else { return };
        // A page may be reloaded at any time, and cannot tell whether a download was kept.
        let shown = cfg!(target_arch = "wasm32").then(|| self.history.recipe());
        if let Some(recipe) = self.history.unsaved_work().or(shown) {
            // Saving tells of a folder that could not be made.
            let _ = file.parent().map(store::make_folder);
            if let Err(error) = recipe.save(file) {
                self.notice = Some(Err(error));
            }
        } else {
            // If it cannot be removed, the worst is that saved work is offered again.
            let _ = store::remove(file);
        }
    }

    /// Takes the entity's draft, with whatever the game has changed in the generator meanwhile.
    pub(crate) fn take_from(entity: &mut EntityWorldMut) -> Option<Self> {
        let Some(mut draft) = entity.take::<Self>() else { return capture(entity).map(Self::new) };
        // A draft that has moved to another entity has yet to give it a generator.
        if draft.entity != Some(entity.id()) {
            draft.pending = Some(Showing::FromTheStart);
        }
        if draft.pending.is_none()
            && draft.fault.is_none()
            && let Some(recipe) = capture(entity)
        {
            if is_same_document(draft.recipe(), &recipe) {
                draft.history.amend(recipe);
            } else {
                draft.history.open(recipe, None);
                draft.shown = draft.history.document();
            }
        }
        Some(draft)
    }

    pub(crate) fn put_back(self, entity: &mut EntityWorldMut) {
        entity.insert(Self { entity: Some(entity.id()), ..self });
    }

    /// One drag, or one bout of typing, is one step of the history, which [`end_edit`](Self::end_edit) closes.
    pub(crate) fn edit(&mut self, mut edited: Recipe) {
        if edited != *self.recipe() {
            forget_redraws_if_outdated(self.recipe(), &mut edited);
            let is_new_draw = edited.settings.seed != self.recipe().settings.seed;
            self.pending =
                Some(if is_new_draw { Showing::FromTheStart } else { Showing::AsFarAsItWas });
            self.history.edit(edited);
        }
    }

    /// For a change that leaves the level as it is, and so keeps what was painted on it.
    #[cfg(not(target_arch = "wasm32"))]
    pub(crate) fn restate(&mut self, recipe: Recipe) {
        self.end_edit();
        self.history.edit(recipe);
        self.pending = Some(Showing::AsFarAsItWas);
        self.end_edit();
    }

    pub(crate) fn end_edit(&mut self) {
        if self.history.end_edit() {
            self.update_recovery();
        }
    }

    /// Makes the entity's generator match the recipe, if that has changed.
    pub(crate) fn apply_to(&mut self, entity: &mut EntityWorldMut) {
        let Some(showing) = self.pending.take() else { return };
        let reached = entity.get::<Progress>().map_or(0.0, |progress| match progress.phase() {
            Phase::Collapsing => progress.fraction(),
            _ => 1.0,
        });
        let (old, new) = (self.shown, self.history.document());
        if old != new
            && let Some(mut generator) = entity.get_mut::<TileGenerator>()
        {
            self.set_aside.insert(old, generator.replace_additions(default()));
        }
        self.fault = apply(self.recipe(), entity).err();
        if let Some(mut generator) = entity.get_mut::<TileGenerator>()
            && let Some(additions) = self.set_aside.remove(&new)
        {
            generator.replace_additions(additions);
        }
        self.shown = new;
        if let Some(mut playback) = entity.get_mut::<Playback>() {
            match showing {
                Showing::FromTheStart => playback.reset(),
                Showing::AsFarAsItWas => playback.catch_up = playback.catch_up.or(Some(reached)),
            }
        }
    }
}

/// False if the game has given the generator another tileset, sample or level.
fn is_same_document(old: &Recipe, new: &Recipe) -> bool {
    fn is_same<T: Readable>(old: &Input<T>, new: &Input<T>) -> bool {
        old == new || (old.name().is_some() && (old.name(), old.link()) == (new.name(), new.link()))
    }
    match (&old.subject, &new.subject) {
        (Subject::Tiles(old), Subject::Tiles(new)) => is_same(&old.tileset, &new.tileset),
        (Subject::Overlap(old), Subject::Overlap(new)) => is_same(&old.sample, &new.sample),
        (Subject::Paths(old), Subject::Paths(new)) => is_same(&old.level, &new.level),
        _ => false,
    }
}

/// A region that was drawn anew, or a room that was moved, means nothing in another level.
fn forget_redraws_if_outdated(old: &Recipe, new: &mut Recipe) {
    if let (Subject::Tiles(before), Subject::Tiles(after)) = (&old.subject, &mut new.subject) {
        let mut same_level = after.clone();
        (same_level.redraws, same_level.straightness) =
            (before.redraws.clone(), before.straightness);
        same_level.strokes.clone_from(&before.strokes);
        same_level.choices.look.clone_from(&before.choices.look);
        if same_level != *before || old.settings != new.settings {
            after.redraws.clear();
            after.strokes.clear();
        }
        if let Some(wavewright::tiles::plans::PlanSpec::Dungeon(dungeon)) = &mut after.plan
            && (old.settings.seed, before.size) != (new.settings.seed, after.size)
        {
            dungeon.edits.clear();
        }
    }
}
