//! The panels' files on a disk: a dialog to choose one, files dropped on the window, and saving.

use std::path::{Path, PathBuf};

use bevy::asset::io::file::FileAssetReader;
use bevy::prelude::*;
use bevy::window::FileDragAndDrop;
use bevy_egui::egui::{self, Ui};
use egui_file_dialog::{DialogState, FileDialog};
use wavewright::InputError;
use wavewright::files::{check_output, write_atomically};
use wavewright::recipe::{Outcome, Recipe, Subject};

use super::files::Question;
use crate::panels::Panels;
use crate::panels::document::{Draft, Purpose};

#[derive(Default)]
pub struct Chooser {
    dialog: Option<(Question, FileDialog)>,
    dropped: Vec<PathBuf>,
}

pub fn asset_folder(assets: &AssetPlugin) -> PathBuf {
    FileAssetReader::get_base_path().join(&assets.file_path)
}

pub fn catch_drops(app: &mut App) {
    fn catch(mut drops: MessageReader<FileDragAndDrop>, mut panels: ResMut<Panels>) {
        for drop in drops.read() {
            if let FileDragAndDrop::DroppedFile { path_buf, .. } = drop
                && panels.is_open
            {
                panels.state.files.chooser.dropped.push(path_buf.clone());
            }
        }
    }
    app.add_message::<FileDragAndDrop>().add_systems(First, catch);
}

impl Chooser {
    pub fn is_asking(&self) -> bool {
        self.dialog.is_some()
    }

    pub fn cancel(&mut self) {
        self.dialog = None;
    }

    pub(super) fn ask(&mut self, question: Question) {
        let Question { purpose, extensions, folder, stem } = &question;
        let mut window = FileDialog::new().anchor(egui::Align2::CENTER_CENTER, [0.0, 0.0]);
        if let Some(folder) = folder.as_ref().filter(|folder| folder.is_dir()) {
            window = window.initial_directory(folder.clone());
        }
        if *purpose == Purpose::Import {
            window = window.title(purpose.title());
            window.pick_directory();
        } else if purpose.is_to_read() {
            window = window
                .add_file_filter_extensions("Wavewright's files", extensions.to_vec())
                .default_file_filter("Wavewright's files");
            window.pick_file();
        } else {
            for extension in *extensions {
                window = window.add_save_extension(&extension.to_uppercase(), extension);
            }
            window = window
                .title(purpose.title())
                .default_file_name(&format!("{stem}.{}", extensions[0]))
                .default_save_extension(&extensions[0].to_uppercase());
            window.save_file();
        }
        self.dialog = Some((question, window));
    }

    /// Gives a file once it is chosen or dropped.
    pub fn show(
        &mut self,
        ui: &Ui,
        takes_drops: bool,
    ) -> Result<Option<(Purpose, PathBuf)>, InputError> {
        if takes_drops && !self.dropped.is_empty() {
            self.dialog = None;
            return Ok(Some((Purpose::Open, self.dropped.remove(0))));
        }
        let Some((question, mut window)) = self.dialog.take() else { return Ok(None) };
        let Question { purpose, extensions, .. } = question;
        let is_complete = |file: &Path| {
            file.extension()
                .is_some_and(|own| extensions.iter().any(|known| own.eq_ignore_ascii_case(known)))
        };
        match window.update(ui.ctx()).state().clone() {
            DialogState::Open => self.dialog = Some((question, window)),
            DialogState::Picked(file) if purpose.is_to_read() || is_complete(&file) => {
                return Ok(Some((purpose, file)));
            }
            DialogState::Picked(typed) => {
                let file = typed.with_added_extension(extensions[0]);
                if !file.exists() {
                    return Ok(Some((purpose, file)));
                }
                // The dialog has only asked about overwriting the name as it was typed.
                self.ask(Question {
                    folder: file.parent().map(Path::to_owned),
                    stem: file.file_stem().unwrap_or_default().to_string_lossy().into(),
                    ..question
                });
            }
            _ => {}
        }
        Ok(None)
    }
}

pub fn save_recipe(draft: &mut Draft, file: &Path) -> Result<String, InputError> {
    draft.recipe().save(file)?;
    draft.mark_saved(file);
    Ok(format!("Saved {}", file.display()))
}

pub fn save_tileset(draft: &mut Draft, file: &Path) -> Result<String, InputError> {
    let mut recipe = draft.recipe().clone();
    if let Subject::Tiles(own) = &mut recipe.subject {
        check_output(file, draft.file().as_slice())?;
        crate::panels::tiles::editor::save(own, file)?;
        draft.restate(recipe);
    }
    Ok(format!("Saved {}", file.display()))
}

pub fn export(recipe: &Recipe, outcome: &Outcome, file: &Path) -> Result<String, InputError> {
    check_output(file, &recipe.linked_files())?;
    outcome.files(file)?.iter().try_for_each(|(file, bytes)| write_atomically(file, bytes))?;
    Ok(format!("Exported {}", file.display()))
}
