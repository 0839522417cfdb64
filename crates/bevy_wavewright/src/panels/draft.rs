use std::path::{Path, PathBuf};

use bevy::prelude::*;
use wavewright::InputError;
use wavewright::recipe::{Recipe, Subject};

use crate::recipes::{apply, capture};
use crate::{Budget, Phase, Playback, Progress};

const MOST_UNDOS: usize = 200;

/// A recipe that is being edited in the panels, with its history. They give one to each generator
/// that they show. Spawn one yourself to start from a recipe.
#[derive(Component, Clone, Debug)]
#[require(Playback, Budget, Progress, Transform, Visibility)]
pub struct Draft {
    recipe: Recipe,
    /// Before the edit that is under way, if one is.
    before: Option<Recipe>,
    undos: Vec<Version>,
    redos: Vec<Version>,
    /// The recipe's file, and whether there is work that it lacks.
    file: Option<PathBuf>,
    is_unsaved: bool,
    recovery: Option<PathBuf>,
    entity: Option<Entity>,
    pending: Option<Showing>,
    /// Why the generator could not be made to match.
    fault: Option<InputError>,
    /// What last came of opening or saving.
    pub(super) notice: Option<Result<String, InputError>>,
}

#[derive(Clone, Debug)]
struct Version {
    recipe: Recipe,
    file: Option<PathBuf>,
}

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
            recipe,
            before: None,
            undos: Vec::new(),
            redos: Vec::new(),
            file: None,
            is_unsaved: false,
            recovery: None,
            entity: None,
            pending: None,
            fault: None,
            notice: None,
        }
    }

    /// Keeps unsaved work in `file` after every edit, and takes up any that is there already.
    #[must_use]
    pub fn with_recovery(mut self, file: impl Into<PathBuf>) -> Self {
        let file = file.into();
        if file.exists() {
            self.notice = Some(Recipe::load(&file).map(|recipe| {
                self.open(recipe);
                self.is_unsaved = true;
                "Your unsaved work from last time is back.".to_owned()
            }));
        }
        Self { recovery: Some(file), ..self }
    }

    /// The recipe as it stands.
    pub fn recipe(&self) -> &Recipe {
        &self.recipe
    }

    /// Puts another recipe in its place. That can be undone.
    pub fn open(&mut self, recipe: Recipe) {
        self.remember(self.recipe.clone());
        (self.recipe, self.file, self.is_unsaved) = (recipe, None, false);
        (self.pending, self.notice) = (Some(Showing::FromTheStart), None);
    }

    pub(super) fn open_file(&mut self, file: &Path) -> Result<(), InputError> {
        self.open(Recipe::load(file)?);
        self.file = Some(file.to_owned());
        Ok(())
    }

    pub(super) fn save(&mut self, file: &Path) -> Result<(), InputError> {
        self.recipe.save(file)?;
        (self.file, self.is_unsaved) = (Some(file.to_owned()), false);
        // If it cannot be removed, the worst is that saved work is offered again.
        let _ = self.recovery.as_ref().map(std::fs::remove_file);
        Ok(())
    }

    pub(super) fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    pub(super) fn is_unsaved(&self) -> bool {
        self.is_unsaved
    }

    pub(super) fn fault(&self) -> Option<InputError> {
        self.fault.clone()
    }

    pub(super) fn can_travel(&self, is_back: bool) -> bool {
        !if is_back { &self.undos } else { &self.redos }.is_empty()
    }

    /// Undoes, or redoes.
    pub(super) fn travel(&mut self, is_back: bool) {
        let (from, to) = if is_back {
            (&mut self.undos, &mut self.redos)
        } else {
            (&mut self.redos, &mut self.undos)
        };
        if let Some(Version { recipe, file }) = from.pop() {
            to.push(Version {
                recipe: std::mem::replace(&mut self.recipe, recipe),
                file: std::mem::replace(&mut self.file, file),
            });
            (self.pending, self.before) = (Some(Showing::AsFarAsItWas), None);
            self.keep_safe();
        }
    }

    fn remember(&mut self, recipe: Recipe) {
        self.undos.push(Version { recipe, file: self.file.clone() });
        self.undos.drain(..self.undos.len().saturating_sub(MOST_UNDOS));
        self.redos.clear();
    }

    fn keep_safe(&mut self) {
        self.is_unsaved = true;
        if let Some(file) = &self.recovery {
            // Saving tells of a folder that could not be made.
            let _ = file.parent().map(std::fs::create_dir_all);
            if let Err(error) = self.recipe.save(file) {
                self.notice = Some(Err(error));
            }
        }
    }

    /// Takes the entity's draft, with whatever the game has changed in the generator meanwhile.
    pub(super) fn borrow(entity: &mut EntityWorldMut) -> Option<Self> {
        let known = entity.take::<Self>();
        // A draft that has moved to another entity has yet to give it a generator.
        let known = known.map(|draft| match draft.entity == Some(entity.id()) {
            true => draft,
            false => Self { pending: Some(Showing::FromTheStart), ..draft },
        });
        if known.as_ref().is_some_and(|draft| draft.pending.is_some() || draft.fault.is_some()) {
            return known;
        }
        match (known, capture(entity)) {
            (Some(draft), Some(recipe)) => Some(Self { recipe, ..draft }),
            (known, captured) => known.or(captured.map(Self::new)),
        }
    }

    pub(super) fn hand_back(self, entity: &mut EntityWorldMut) {
        entity.insert(Self { entity: Some(entity.id()), ..self });
    }

    /// One drag, or one bout of typing, is one step of the history. A stroke of paint or pins takes effect at its end.
    pub(super) fn take_edit(
        &mut self,
        mut edited: Recipe,
        is_settled: bool,
        is_wet: bool,
        entity: &mut EntityWorldMut,
    ) {
        if edited != self.recipe {
            forget_redraws_if_outdated(&self.recipe, &mut edited);
            let is_new_draw = edited.settings.seed != self.recipe.settings.seed;
            self.pending =
                Some(if is_new_draw { Showing::FromTheStart } else { Showing::AsFarAsItWas });
            let old = std::mem::replace(&mut self.recipe, edited);
            self.before.get_or_insert(old);
        }
        if let Some(before) =
            self.before.take_if(|_| is_settled).filter(|before| *before != self.recipe)
        {
            self.remember(before);
            self.keep_safe();
        }
        if let Some(showing) = self.pending.take_if(|_| !is_wet) {
            self.show(showing, entity);
        }
    }

    fn show(&mut self, showing: Showing, entity: &mut EntityWorldMut) {
        let reached = entity.get::<Progress>().map_or(0.0, |progress| match progress.phase() {
            Phase::Collapsing => progress.fraction(),
            _ => 1.0,
        });
        self.fault = apply(&self.recipe, entity).err();
        if let Some(mut playback) = entity.get_mut::<Playback>() {
            match showing {
                Showing::FromTheStart => playback.reset(),
                Showing::AsFarAsItWas => playback.catch_up = playback.catch_up.or(Some(reached)),
            }
        }
    }
}

/// A region that was drawn anew means nothing in another level.
fn forget_redraws_if_outdated(old: &Recipe, new: &mut Recipe) {
    if let (Subject::Tiles(before), Subject::Tiles(after)) = (&old.subject, &mut new.subject) {
        let mut same_level = after.clone();
        (same_level.redraws, same_level.straightness) =
            (before.redraws.clone(), before.straightness);
        same_level.choices.look.clone_from(&before.choices.look);
        if same_level != *before || old.settings != new.settings {
            after.redraws.clear();
        }
    }
}
