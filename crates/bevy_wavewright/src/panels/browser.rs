//! A small file dialog, which needs nothing of the desktop.

use std::path::{Path, PathBuf};

use bevy_egui::egui::{self, Ui};

use super::widgets::{ALARM, button, remark};

const MOST_ENTRIES: usize = 2000;

pub struct Browser {
    folder: PathBuf,
    name: String,
    extensions: &'static [&'static str],
    is_for_writing: bool,
    /// Folders first.
    entries: std::io::Result<Vec<Entry>>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    is_file: bool,
    name: String,
}

pub enum Answer {
    File(PathBuf),
    Cancelled,
}

impl Browser {
    /// A `name` is offered only for writing.
    pub fn new(folder: &Path, name: Option<String>, extensions: &'static [&'static str]) -> Self {
        let mut browser = Self {
            folder: PathBuf::new(),
            is_for_writing: name.is_some(),
            name: name.unwrap_or_default(),
            extensions,
            entries: Ok(Vec::new()),
        };
        browser.enter(&Path::new(".").join(folder));
        browser
    }

    fn enter(&mut self, folder: &Path) {
        self.folder = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
        let is_wanted = |entry: &Entry| {
            !entry.name.starts_with('.')
                && (!entry.is_file || self.has_extension(Path::new(&entry.name)))
        };
        self.entries = std::fs::read_dir(&self.folder).map(|found| {
            let entry = |found: std::fs::DirEntry| Entry {
                is_file: !found.path().is_dir(),
                name: found.file_name().to_string_lossy().into_owned(),
            };
            let mut entries: Vec<Entry> =
                found.flatten().map(entry).filter(is_wanted).take(MOST_ENTRIES).collect();
            entries.sort();
            entries
        });
    }

    fn has_extension(&self, file: &Path) -> bool {
        file.extension()
            .is_some_and(|own| self.extensions.iter().any(|known| own.eq_ignore_ascii_case(known)))
    }

    fn file(&self) -> PathBuf {
        let file = self.folder.join(self.name.trim());
        if self.is_for_writing && !self.has_extension(&file) && !file.is_dir() {
            file.with_added_extension(self.extensions[0])
        } else {
            file
        }
    }

    pub fn show(&mut self, ui: &mut Ui, verb: &str) -> Option<Answer> {
        ui.set_width(460.0);
        ui.heading(verb);
        let mut entered = None;
        ui.horizontal(|ui| {
            entered = button(ui, "Up", "The folder above").then(|| self.folder.join(".."));
            ui.add(egui::Label::new(self.folder.to_string_lossy()).truncate());
        });
        egui::ScrollArea::vertical()
            .max_height(220.0)
            .min_scrolled_height(220.0)
            .auto_shrink(false)
            .show(ui, |ui| {
                self.entries.as_ref().err().into_iter().for_each(|error| {
                    _ = ui.colored_label(ALARM, format!("This folder cannot be read: {error}"))
                });
                for Entry { is_file, name } in self.entries.iter().flatten() {
                    if ui
                        .selectable_label(
                            *name == self.name,
                            if *is_file { name.clone() } else { format!("{name}/") },
                        )
                        .clicked()
                    {
                        if *is_file {
                            self.name.clone_from(name)
                        } else {
                            entered = Some(self.folder.join(name))
                        }
                    }
                }
            });
        let mut is_confirmed = self.name_field(ui);
        let file = self.file();
        let replaces = self.is_for_writing && file.is_file();
        if replaces {
            remark(ui, "There is a file of that name already.");
        }
        let is_cancelled = ui.horizontal(|ui| {
            is_confirmed = (is_confirmed && !replaces)
                | button(
                    ui,
                    if replaces { "Replace" } else { "Confirm" },
                    &format!("{verb}: {}", file.display()),
                );
            button(ui, "Cancel", "Leave everything as it is")
        });
        if let Some(folder) =
            entered.or(Some(file.clone()).filter(|file| is_confirmed && file.is_dir()))
        {
            self.enter(&folder);
            return None;
        }
        is_cancelled
            .inner
            .then_some(Answer::Cancelled)
            .or(is_confirmed.then_some(Answer::File(file)))
    }

    /// Says whether Enter was pressed in it.
    fn name_field(&mut self, ui: &mut Ui) -> bool {
        let shown = ui.horizontal(|ui| {
            let label = ui.label("File name").id;
            let field = ui
                .add(egui::TextEdit::singleline(&mut self.name).desired_width(220.0))
                .labelled_by(label)
                .on_hover_text("A name in this folder, or a whole path");
            for extension in
                self.extensions.iter().filter(|_| self.is_for_writing && self.extensions.len() > 1)
            {
                if button(ui, &extension.to_uppercase(), "Write it in this format") {
                    self.name = Path::new(&self.name)
                        .with_extension(extension)
                        .to_string_lossy()
                        .into_owned();
                }
            }
            field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter))
        });
        shown.inner
    }
}
