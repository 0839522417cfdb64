//! The panels' files in a browser: dropped or picked into the page's memory, and downloaded.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use wavewright::InputError;
use wavewright::files::{check_output, store};
use wavewright::recipe::{Outcome, Recipe, Subject};

use super::files::Question;
use crate::base::PoolJob;
use crate::browser::arrivals::{self, Arrived};
use crate::browser::{self, archive, dropped};
use crate::panels::Panels;
use crate::panels::document::{Draft, Purpose};
use crate::panels::widgets::{apply_style, button, remark};

/// Where a tileset is written, to be downloaded from there.
const SCRATCH_FOLDER: &str = "download";

#[derive(Default)]
pub struct Chooser {
    /// What the browser's own dialog was opened for.
    picking: Option<Question>,
    arriving: Option<(Option<Question>, PoolJob<Result<Arrived, InputError>>)>,
    dialog: Option<Dialog>,
    /// To be tried again when a file comes that it lacked.
    last_opened: Option<(Purpose, PathBuf)>,
}

enum Dialog {
    Which(Purpose, Vec<PathBuf>),
    Download(Question),
}

pub fn asset_folder(_: &AssetPlugin) -> PathBuf {
    browser::ASSET_FOLDER.into()
}

pub fn catch_drops(app: &mut App) {
    app.add_systems(First, |panels: Res<Panels>| arrivals::listen(panels.is_open));
}

impl Chooser {
    pub fn is_asking(&self) -> bool {
        self.dialog.is_some()
    }

    pub fn cancel(&mut self) {
        (self.dialog, self.picking) = (None, None);
    }

    pub(super) fn ask(&mut self, question: Question) {
        if question.purpose.is_to_read() {
            arrivals::pick(question.purpose == Purpose::Import);
            self.picking = Some(question);
        } else {
            self.dialog = Some(Dialog::Download(question));
        }
    }

    /// Gives a file once it is chosen or dropped.
    pub fn show(
        &mut self,
        ui: &Ui,
        takes_drops: bool,
    ) -> Result<Option<(Purpose, PathBuf)>, InputError> {
        if takes_drops
            && self.arriving.is_none()
            && let Some(batch) = arrivals::next()?
        {
            let question = self.picking.take().filter(|_| batch.is_picked);
            self.arriving = Some((question, PoolJob::spawn(batch.put_in_memory())));
        }
        if arrivals::is_reading() || self.arriving.is_some() {
            egui::Area::new("wavewright reading".into())
                .anchor(egui::Align2::CENTER_CENTER, [0.0; 2])
                .show(ui.ctx(), |ui| {
                    apply_style(ui);
                    egui::Frame::popup(ui.style())
                        .inner_margin(14)
                        .show(ui, |ui| ui.add(egui::Label::new("Reading the files…").extend()));
                });
        }
        let arrived = self.arriving.as_mut().and_then(|(_, job)| job.poll());
        let chosen = match arrived {
            Some(arrived) => {
                let question = self.arriving.take().and_then(|(question, _)| question);
                self.choose_among(arrived?, question)?
            }
            None => self.show_dialog(ui),
        };
        if let Some(opened) = chosen.as_ref().filter(|(purpose, _)| purpose.is_to_read()) {
            self.last_opened = Some(opened.clone());
        }
        Ok(chosen)
    }

    fn choose_among(
        &mut self,
        arrived: Arrived,
        question: Option<Question>,
    ) -> Result<Option<(Purpose, PathBuf)>, InputError> {
        let (purpose, mut files) = match question {
            Some(Question {
                purpose: purpose @ (Purpose::AddTile | Purpose::AddProp),
                extensions,
                ..
            }) => (
                purpose,
                arrived
                    .files
                    .into_iter()
                    .filter(|own| dropped::is_one_of(own, extensions))
                    .collect(),
            ),
            _ if arrived.was_missed
                && dropped::are_parts(&arrived.files)
                && self.last_opened.is_some() =>
            {
                return Ok(self.last_opened.clone());
            }
            _ => (Purpose::Open, dropped::to_open(&arrived.files)),
        };
        self.dialog = None;
        match files.len() {
            0 => {
                return Err(InputError::new(
                    "none of these files is a map, a model, a picture or a recipe",
                ));
            }
            1 => return Ok(files.pop().map(|file| (purpose, file))),
            _ => self.dialog = Some(Dialog::Which(purpose, files)),
        }
        Ok(None)
    }

    fn show_dialog(&mut self, ui: &Ui) -> Option<(Purpose, PathBuf)> {
        let dialog = self.dialog.as_mut()?;
        let modal = egui::Modal::new("wavewright files".into())
            .frame(egui::Frame::popup(ui.style()).inner_margin(14));
        let shown = modal.show(ui.ctx(), |ui| {
            apply_style(ui);
            let chosen = match dialog {
                Dialog::Which(purpose, files) => ask_which(ui, files).map(|file| (*purpose, file)),
                Dialog::Download(question) => {
                    ask_name(ui, question).map(|file| (question.purpose, file))
                }
            };
            (chosen, button(ui, "Cancel", "Leave everything as it is"))
        });
        let is_dismissed = shown.should_close();
        let (chosen, is_cancelled) = shown.inner;
        if chosen.is_some() || is_cancelled || is_dismissed {
            self.dialog = None;
        }
        chosen
    }
}

fn ask_which(ui: &mut Ui, files: &[PathBuf]) -> Option<PathBuf> {
    ui.heading("Which is to be opened?");
    let list = egui::ScrollArea::vertical().max_height(320.0).show(ui, |ui| {
        let is_clicked = |file: &&PathBuf| ui.button(file.to_string_lossy()).clicked();
        files.iter().filter(is_clicked).last().cloned()
    });
    list.inner
}

fn ask_name(ui: &mut Ui, question: &mut Question) -> Option<PathBuf> {
    ui.heading(question.purpose.title());
    ui.add(egui::TextEdit::singleline(&mut question.stem).char_limit(80));
    question.stem.retain(|letter| !matches!(letter, '/' | '\\'));
    remark(ui, "Download it as:");
    let is_named = !question.stem.trim_matches(['.', ' ']).is_empty();
    let row = ui.horizontal(|ui| {
        let is_clicked = |extension: &&&str| {
            ui.add_enabled(is_named, egui::Button::new(extension.to_uppercase())).clicked()
        };
        question.extensions.iter().filter(is_clicked).last()
    });
    row.inner.map(|extension| format!("{}.{extension}", question.stem).into())
}

/// With all that it is made from, since the page's files are nowhere else.
pub fn save_recipe(draft: &mut Draft, file: &Path) -> Result<String, InputError> {
    let text = draft.recipe().clone().packed().to_ron(file)?;
    draft.mark_saved(file);
    download(file, vec![(name_of(file), text.into())])
}

pub fn save_tileset(draft: &mut Draft, file: &Path) -> Result<String, InputError> {
    let mut saved = Ok(());
    if let Subject::Tiles(mut own) = draft.recipe().clone().packed().subject {
        let _ = store::make_folder(SCRATCH_FOLDER);
        saved = crate::panels::tiles::editor::save(&mut own, &Path::new(SCRATCH_FOLDER).join(file));
    }
    let files = store::take_folder(SCRATCH_FOLDER);
    saved.and_then(|()| download(file, files))
}

/// A map names its sheets as if it lay beside the map that it was learned from.
pub fn export(recipe: &Recipe, outcome: &Outcome, file: &Path) -> Result<String, InputError> {
    let home = match &recipe.subject {
        Subject::Tiles(own) => own.tileset.home(),
        _ => None,
    };
    let beside_home = home.and_then(Path::parent).unwrap_or(Path::new("")).join(file);
    check_output(&beside_home, &recipe.linked_files())?;
    let files = outcome.files(beside_home)?;
    let news =
        download(file, files.into_iter().map(|(own, bytes)| (name_of(&own), bytes)).collect())?;
    Ok(match home.filter(|_| dropped::is_one_of(file, &["tmx", "ldtk", "ron"])) {
        Some(home) => {
            format!("{news}. Put it beside {}, whose files it names", name_of(home).display())
        }
        None => news,
    })
}

fn name_of(file: &Path) -> PathBuf {
    file.file_name().unwrap_or_default().into()
}

/// Several files come as one archive.
fn download(file: &Path, mut files: Vec<(PathBuf, Vec<u8>)>) -> Result<String, InputError> {
    let (name, bytes) = match files.len() {
        1 => files.remove(0),
        _ => (name_of(file).with_extension("zip"), archive::pack(&files)?),
    };
    browser::download(&name.to_string_lossy(), &bytes);
    Ok(format!("Downloaded {}", name.display()))
}
