//! No order of actions writes to a file that was not picked for that document, or loses an edit.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use bevy_wavewright::Draft;
use bevy_wavewright::wavewright::recipe::{Recipe, Subject};
use egui_kittest::kittest::Queryable;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use tempfile::TempDir;

use crate::studio::{Studio, recipe};
use crate::support::asset;

/// Enough to tell versions apart, as each edit draws a new seed.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Content {
    kind: std::mem::Discriminant<Subject>,
    seed: u64,
}

impl Content {
    fn of(recipe: &Recipe) -> Self {
        Self { kind: std::mem::discriminant(&recipe.subject), seed: recipe.settings.seed }
    }
}

#[derive(Clone, Copy)]
struct Version {
    content: Content,
    document: usize,
}

/// What a user expects, kept apart from how the panels do it.
struct Expected {
    versions: Vec<Version>,
    at: usize,
    /// By document.
    files: Vec<Option<PathBuf>>,
    disk: BTreeMap<PathBuf, Content>,
}

impl Expected {
    fn now(&self) -> Version {
        self.versions[self.at]
    }

    fn push(&mut self, content: Content, document: usize) {
        self.at += 1;
        self.versions.truncate(self.at);
        self.versions.push(Version { content, document });
    }

    fn open(&mut self, content: Content, file: Option<PathBuf>) {
        self.files.push(file);
        self.push(content, self.files.len() - 1);
    }

    fn save(&mut self, file: &Path) {
        let Version { content, document } = self.now();
        self.files
            .iter_mut()
            .filter(|own| own.as_deref() == Some(file))
            .for_each(|own| *own = None);
        self.files[document] = Some(file.to_owned());
        self.disk.insert(file.to_owned(), content);
    }
}

fn shown(studio: &Studio) -> Content {
    Content::of(studio.get::<Draft>().recipe())
}

fn on_disk(folder: &Path) -> BTreeMap<PathBuf, Content> {
    let files = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    files.map(|file| (file.clone(), Content::of(&Recipe::load(file).unwrap()))).collect()
}

fn act(action: u32, file: PathBuf, studio: &mut Studio, expected: &mut Expected) {
    let Version { content, document } = expected.now();
    match action {
        0..3 => {
            studio.click("New seed");
            assert_ne!(shown(studio), content);
            expected.push(shown(studio), document);
        }
        3..6 => {
            studio.click("Save");
            let own = expected.files[document].clone();
            assert_eq!(studio.shows("File name"), own.is_none(), "it asks only if it has no file");
            if own.is_none() {
                studio.pick(&file);
            }
            expected.save(&own.unwrap_or(file));
        }
        6..8 => {
            studio.click("Save as…");
            studio.pick(&file);
            expected.save(&file);
        }
        8..12 => {
            studio.click("Undo");
            expected.at = expected.at.saturating_sub(1);
        }
        12..14 => {
            studio.click("Redo");
            expected.at = (expected.at + 1).min(expected.versions.len() - 1);
        }
        14..16 if file.exists() => {
            if action == 14 {
                studio.drop_file(&file);
            } else {
                studio.click("Open…");
                studio.pick(&file);
            }
            expected.open(expected.disk[&file], Some(file));
        }
        _ => {
            // A dialog that is open when a file is dropped must not save the newcomer.
            if action == 16 {
                studio.click("Save as…");
            }
            studio.drop_file(&asset(
                ["behaviours/cat.ron", "tilesets/cave.ron"][action as usize % 2],
            ));
            assert!(!studio.shows("File name"));
            expected.open(shown(studio), None);
        }
    }
}

#[test]
fn files_and_edits_are_as_a_user_expects_after_any_actions() {
    for seed in 0..12 {
        let (mut rng, temporary) =
            (Xoshiro256PlusPlus::seed_from_u64(seed), [(); 2].map(|()| TempDir::new().unwrap()));
        let (folder, recovery) =
            (temporary[0].path().canonicalize().unwrap(), temporary[1].path().join("unsaved.ron"));
        let mut studio = Studio::on(|_| Draft::new(recipe("minds")).with_recovery(&recovery));
        let first = Version { content: shown(&studio), document: 0 };
        let mut expected =
            Expected { versions: vec![first], at: 0, files: vec![None], disk: BTreeMap::new() };
        for step in 0..40 {
            let (action, file) =
                (rng.random_range(0..18), folder.join(format!("{}.ron", rng.random_range(0..4))));
            act(action, file, &mut studio, &mut expected);
            let case = format!("seed {seed}, step {step}, action {action}");
            assert_eq!(shown(&studio), expected.now().content, "{case}");
            assert_eq!(on_disk(&folder), expected.disk, "{case}");
            if studio.get::<Draft>().is_unsaved() {
                assert_eq!(
                    Content::of(&Recipe::load(&recovery).unwrap()),
                    shown(&studio),
                    "{case}"
                );
            }
        }
        for version in expected.versions[..expected.at].iter().rev() {
            studio.click("Undo");
            assert_eq!(shown(&studio), version.content, "seed {seed}");
        }
    }
}

#[test]
fn saving_one_document_keeps_the_unsaved_work_of_another() {
    let folder = TempDir::new().unwrap();
    let recovery = folder.path().join("unsaved.ron");
    let mut studio = Studio::on(|_| Draft::new(recipe("minds")).with_recovery(&recovery));
    studio.click("New seed");
    let edited = shown(&studio);
    studio.drop_file(&asset("tilesets/cave.ron"));
    studio.answer_with("Save", &folder.path().join("cave.ron"));
    assert_eq!(Content::of(&Recipe::load(&recovery).unwrap()), edited);
    studio.click("Undo");
    studio.answer_with("Save", &folder.path().join("minds.ron"));
    assert!(!recovery.exists() && studio.ui.query_by_label("minds.ron").is_some());
}
