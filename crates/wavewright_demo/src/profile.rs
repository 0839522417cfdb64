//! The settings and the best runs, between visits.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::game::choices::Difficulty;
use crate::game::run::Run;
use crate::preferences::Preferences;
use crate::state_file::StateFile;

const VERSION: u32 = 1;
const RUNS_KEPT: usize = 8;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub seed: u64,
    pub difficulty: Difficulty,
    pub bouts_won: usize,
    pub kills: u32,
    pub seconds: f32,
    /// By their titles.
    pub cards: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
struct Contents {
    version: u32,
    #[serde(default)]
    settings: Preferences,
    #[serde(default)]
    best_runs: Vec<Record>,
}

#[derive(Resource)]
pub struct Profile {
    file: StateFile,
    contents: Contents,
    /// What went wrong with the file.
    pub message: Option<String>,
}

impl Record {
    pub fn of(run: &Run) -> Self {
        Self {
            seed: run.seed,
            difficulty: run.choices.difficulty,
            bouts_won: run.bouts_won(),
            kills: run.fought.iter().map(|bout| bout.kills).sum(),
            seconds: run.seconds().round(),
            cards: run.choices.cards.iter().map(|card| card.text().title.to_owned()).collect(),
        }
    }

    /// The least is the best: the furthest, then the hardest, then the quickest if it was won.
    fn rank(&self) -> impl Ord + use<> {
        let kills = if self.bouts_won < crate::game::run::ROUNDS.len() { self.kills } else { 0 };
        (std::cmp::Reverse((self.bouts_won, self.difficulty as u8, kills)), self.seconds as u32)
    }
}

impl Profile {
    pub fn open(file: StateFile) -> Self {
        let (contents, message) = match file.load::<Contents>(VERSION) {
            Ok(contents) => (contents.unwrap_or_default(), None),
            Err(cause) => {
                (default(), Some(format!("Your settings and best runs cannot be opened: {cause}")))
            }
        };
        let contents =
            Contents { version: VERSION, settings: contents.settings.within_limits(), ..contents };
        Self { file, contents, message }
    }

    pub fn settings(&self) -> &Preferences {
        &self.contents.settings
    }

    pub fn best_runs(&self) -> &[Record] {
        &self.contents.best_runs
    }

    pub fn keep_settings(&mut self, settings: &Preferences) {
        if self.contents.settings != *settings {
            self.contents.settings = settings.clone();
            self.save();
        }
    }

    pub fn keep_run(&mut self, record: Record) {
        self.contents.best_runs.push(record);
        self.contents.best_runs.sort_by_key(Record::rank);
        self.contents.best_runs.truncate(RUNS_KEPT);
        self.save();
    }

    fn save(&mut self) {
        match self.file.save(&self.contents) {
            Ok(()) => debug!("the profile is saved"),
            Err(error) => {
                self.message = Some(format!("Your settings and best runs are not saved. {error}"))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::input::bindings::{Input, Verb};

    const VERSION_1: &str = r#"{"version": 1,
        "settings": {"sensitivity": 1.5, "inverts_look": true, "sound_volume": 0.5, "music_volume": 0.25, "is_full_screen": true,
            "graphics": "low", "bindings": {"dodge": "MouseMiddle", "power": "KeyQ"}},
        "best_runs": [{"seed": 18446744073709551615, "difficulty": "hard", "bouts_won": 3, "kills": 40, "seconds": 500.0, "cards": ["Flood"]}]}"#;

    fn open(folder: &tempfile::TempDir, text: Option<&str>) -> Profile {
        let file = folder.path().join("profile.json");
        if let Some(text) = text {
            std::fs::write(&file, text).unwrap();
        }
        Profile::open(StateFile(Some(file)))
    }

    #[test]
    fn version_1_opens_whole_and_the_best_runs_are_kept_in_order() {
        let folder = tempfile::tempdir().unwrap();
        let mut profile = open(&folder, Some(VERSION_1));
        assert_eq!(
            serde_json::to_value(&profile.contents).unwrap(),
            serde_json::from_str::<serde_json::Value>(VERSION_1).unwrap()
        );
        assert_eq!(profile.settings().bindings.get(Verb::Dodge), Input::Mouse(MouseButton::Middle));
        // It is from before there were charms, and has given their key away.
        let keys = [Verb::Power, Verb::Charm].map(|verb| profile.settings().bindings.get(verb));
        assert_eq!(keys, [KeyCode::KeyQ, KeyCode::KeyC].map(Input::Key));
        let first = profile.best_runs()[0].clone();
        for seed in 0..12 {
            profile.keep_run(Record {
                seed,
                bouts_won: seed as usize % 6,
                seconds: 900.0 - seed as f32,
                ..first.clone()
            });
        }
        let again = open(&folder, None);
        assert_eq!(again.contents, profile.contents);
        assert_eq!(
            again.best_runs().iter().map(|record| record.seed).collect::<Vec<_>>(),
            [11, 5, 10, 4, u64::MAX, 9, 3, 8]
        );
    }

    #[test]
    fn it_opens_as_an_editor_saves_it() {
        let folder = tempfile::tempdir().unwrap();
        let plain = open(&folder, Some(VERSION_1)).contents;
        let marked = format!("\u{feff}{}", VERSION_1.replace('\n', "\r\n"));
        let wide: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [marked.as_bytes(), &wide] {
            std::fs::write(folder.path().join("profile.json"), bytes).unwrap();
            assert_eq!(open(&folder, None).contents, plain);
        }
    }

    #[test]
    fn a_file_that_cannot_be_opened_is_kept_and_the_player_is_told_why() {
        for (text, cause) in [
            (VERSION_1.replace("KeyQ", "KeyÄ"), "there is no key or button \"KeyÄ\" at line 3"),
            (VERSION_1.replace("MouseMiddle", "MouseOther"), "there is no key or button"),
            (
                VERSION_1.replace(
                    r#""graphics""#,
                    r#""gamepad": {"buttons": {"dodge": "Start"}}, "graphics""#,
                ),
                "no gamepad button \"Start\" can be bound",
            ),
            (r#"{"version": 2, "settings": []}"#.to_owned(), "a later release"),
            (r#"{"version": 0}"#.to_owned(), "there is no version 0"),
            (VERSION_1[..50].to_owned(), "EOF"),
        ] {
            let folder = tempfile::tempdir().unwrap();
            let mut profile = open(&folder, Some(&text));
            assert!(profile.message.as_ref().unwrap().contains(cause), "{:?}", profile.message);
            profile.keep_settings(&Preferences { inverts_look: true, ..default() });
            assert_eq!(std::fs::read_to_string(folder.path().join("profile.1.bak")).unwrap(), text);
        }
    }
}
