//! Opening, saving and exporting. What fails leaves the draft as it was, with a notice.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use bevy::window::FileDragAndDrop;
use bevy_egui::egui::{self, Ui};
use wavewright::files::{RonKind, check_output, write_atomically};
use wavewright::paths::{FREE, Level, OBSTACLE, PATH, Sketch};
use wavewright::recipe::{
    BehavioursRecipe, DensityRecipe, Input, Outcome, OverlapRecipe, PathsRecipe, Recipe, Subject,
    TilesRecipe,
};
use wavewright::{InputError, Picture, Size};

use super::browser::{Answer, Browser};
use super::widgets::{button, dress};
use super::{Desk, Draft, Panels};
use crate::{GeneratedPaths, GeneratedPicture, GeneratedTiles};

const OPENED: &[&str] = &["ron", "xml", "map", "png", "bmp", "gif"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    Open,
    Save,
    Export,
}

#[derive(Default)]
pub struct Errands {
    browser: Option<(Purpose, Browser)>,
    folder: PathBuf,
    dropped: Option<PathBuf>,
    /// A picture whose role is being asked for.
    picture: Option<Input<Picture>>,
}

impl Errands {
    pub fn is_asking(&self) -> bool {
        self.browser.is_some() || self.picture.is_some()
    }

    pub fn ask(&mut self, purpose: Purpose, draft: &Draft) {
        let stem = draft
            .file()
            .and_then(Path::file_stem)
            .map_or("untitled".into(), |stem| stem.to_string_lossy());
        let (name, extensions) = match purpose {
            Purpose::Open => (None, OPENED),
            Purpose::Save => (Some(format!("{stem}.ron")), &OPENED[..1]),
            Purpose::Export => (Some(format!("{stem}.png")), draft.recipe().subject.formats()),
        };
        self.browser = Some((purpose, Browser::new(&self.folder, name, extensions)));
    }

    pub fn save(&mut self, draft: &mut Draft) {
        match draft.file().map(Path::to_owned) {
            Some(file) => {
                draft.notice = Some(draft.save(&file).map(|()| format!("Saved {}", file.display())))
            }
            None => self.ask(Purpose::Save, draft),
        }
    }
}

pub fn catch_drops(mut drops: MessageReader<FileDragAndDrop>, mut panels: ResMut<Panels>) {
    for drop in drops.read() {
        if let FileDragAndDrop::DroppedFile { path_buf, .. } = drop
            && panels.is_open
        {
            panels.state.files.dropped = Some(path_buf.clone());
        }
    }
}

fn modal<R>(ui: &Ui, contents: impl FnOnce(&mut Ui) -> R) -> egui::ModalResponse<R> {
    egui::Modal::new("wavewright files".into())
        .frame(egui::Frame::popup(ui.style()).inner_margin(14))
        .show(ui.ctx(), |ui| {
            dress(ui);
            contents(ui)
        })
}

pub fn show(ui: &mut Ui, desk: &mut Desk, recipe: &mut Recipe) {
    let errands = &mut desk.state.files;
    let mut chosen = errands.dropped.take().map(|file| (Purpose::Open, file));
    if let Some((purpose, mut browser)) = errands.browser.take() {
        let shown = modal(ui, |ui| browser.show(ui, &format!("{purpose:?}")));
        match (shown.should_close(), shown.inner) {
            (_, Some(Answer::File(file))) => chosen = Some((purpose, file)),
            (false, None) => errands.browser = Some((purpose, browser)),
            _ => {}
        }
    } else if let Some(picture) = errands.picture.take() {
        let shown = modal(ui, |ui| ask_role(ui, &picture, recipe));
        errands.picture = Some(picture).filter(|_| shown.inner.is_none() && !shown.should_close());
        if let Some(Err(error)) = shown.inner {
            desk.draft.notice = Some(Err(error));
        }
    }
    let Some((purpose, file)) = chosen else { return };
    desk.state.files.folder = file.parent().map(Path::to_owned).unwrap_or_default();
    desk.draft.notice = match purpose {
        Purpose::Open => open(desk, recipe, &file).err().map(Err),
        Purpose::Save => Some(desk.draft.save(&file).map(|()| format!("Saved {}", file.display()))),
        Purpose::Export => {
            Some(export(desk, recipe, &file).map(|()| format!("Exported {}", file.display())))
        }
    };
}

fn open(desk: &mut Desk, recipe: &mut Recipe, file: &Path) -> Result<(), InputError> {
    let is = |kind: &str| file.extension().is_some_and(|own| own.eq_ignore_ascii_case(kind));
    let subject = match is("ron").then(|| RonKind::of_file(file)).transpose()? {
        Some(RonKind::Recipe) => {
            desk.draft.open_file(file)?;
            *recipe = desk.draft.recipe().clone();
            return Ok(());
        }
        Some(RonKind::BlockSet) => Subject::Behaviours(BehavioursRecipe::new(Input::load(file)?)),
        None if is("map") => with_level(&recipe.subject, Input::load(file)?),
        None if !is("xml") => {
            desk.state.files.picture = Some(Input::load(file)?);
            return Ok(());
        }
        _ => {
            let mut level = TilesRecipe::new(Input::load(file)?, Size::new(20, 20));
            level.layers = if level.tileset.is_layered() { 5 } else { 1 };
            Subject::Tiles(level)
        }
    };
    recipe.subject = subject;
    Ok(())
}

/// The recipe for paths that there is, or else a plain loop in a walled yard.
fn paths_of(subject: &Subject) -> PathsRecipe {
    if let Subject::Paths(own) = subject {
        return own.clone();
    }
    let ring = |size: Size, inset: u32, colour| {
        let depth = |at: wavewright::Coord| {
            at.x.min(at.y).min(size.width - 1 - at.x).min(size.height - 1 - at.y)
        };
        Input::made(Picture::from_fn(size, |at| if depth(at) == inset { colour } else { FREE }))
    };
    PathsRecipe::new(ring(Size::new(13, 13), 2, PATH), ring(Size::new(64, 48), 0, OBSTACLE))
}

fn with_level(subject: &Subject, level: Input<Picture>) -> Subject {
    let mut paths = paths_of(subject);
    paths.level = level;
    Subject::Paths(paths)
}

/// Gives an answer once a button is pressed.
fn ask_role(
    ui: &mut Ui,
    picture: &Input<Picture>,
    recipe: &mut Recipe,
) -> Option<Result<(), InputError>> {
    ui.heading(format!("What is {}?", picture.name().unwrap_or("this picture")));
    let in_its_file =
        |error: InputError| error.in_file(picture.link().unwrap_or(Path::new("the picture")));
    let mut subject = None;
    if button(ui, "A sample", "Make a larger picture like it") {
        subject =
            Some(Ok(Subject::Overlap(OverlapRecipe::new(picture.clone(), Size::new(48, 48)))));
    }
    if button(ui, "A sketch", "Fill a level with routes like the one in it") {
        subject = Some(Sketch::from_picture(picture).map(|sketch| {
            let mut paths = paths_of(&recipe.subject);
            (paths.sketch, paths.options.encircle) =
                (picture.clone(), paths.options.encircle && sketch.has_stretch());
            Subject::Paths(paths)
        }));
    }
    if button(ui, "A level", "Put routes among its obstacles") {
        subject = Some(
            Level::from_picture(picture).map(|_| with_level(&recipe.subject, picture.clone())),
        );
    }
    if let Subject::Tiles(mut own) = recipe.subject.clone() {
        let is_shape = button(ui, "The grid's shape", "Grow the grid into what is not black");
        let is_density = button(ui, "A density map", "Have more of a tile where it is bright");
        let tiles = own.tileset.tile_names().next().unwrap_or_default().to_owned();
        own.shape = is_shape.then(|| picture.clone()).or(own.shape);
        own.densities.extend(is_density.then(|| DensityRecipe::of_tiles(&*tiles, picture.clone())));
        subject = subject.or((is_shape || is_density).then_some(Ok(Subject::Tiles(own))));
    }
    let is_cancelled = button(ui, "Cancel", "Leave everything as it is");
    subject
        .map(|subject| subject.map(|subject| recipe.subject = subject).map_err(in_its_file))
        .or(is_cancelled.then_some(Ok(())))
}

fn export(desk: &Desk, recipe: &Recipe, file: &Path) -> Result<(), InputError> {
    let outcome = match recipe.subject {
        _ if desk.draft.fault().is_some() => None,
        Subject::Overlap(_) => {
            desk.get::<GeneratedPicture>().map(|own| Outcome::Picture(own.picture().clone()))
        }
        Subject::Paths(_) => desk
            .get::<GeneratedPaths>()
            .map(|own| Outcome::Paths(Box::new(own.drawing().clone()), own.routes().to_vec())),
        Subject::Tiles(_) => {
            desk.get::<GeneratedTiles>().map(|own| Outcome::Tiles(own.map().clone()))
        }
        _ => desk.state.bench.tree.clone().map(Outcome::Tree),
    };
    let outcome = outcome.ok_or_else(|| InputError::new("there is no result to export yet"))?;
    check_output(file, &recipe.linked_files())?;
    write_atomically(
        file,
        &outcome.export(&file.extension().unwrap_or_default().to_string_lossy())?,
    )
}
