//! The game in a real window, with real clicks and keys. What it does is read from its log.

use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use tempfile::TempDir;

use crate::support::{Running, demo, xdotool};

/// Only there so that a broken test fails instead of hanging.
const PATIENCE: Duration = Duration::from_secs(400);
/// Several frames of a software renderer.
const BEAT: Duration = Duration::from_secs(4);

// Places in a window of 1280×720.
const PLAY: &str = "98 292";
const DELVE: &str = "247 292";
const RESUME_THE_DELVE: &str = "172 350";
const SAVE_AND_LEAVE: &str = "640 467";
const SEED_FIELD: &str = "250 333";
const FREE_PLAY: &str = "247 375";
const BUILD: &str = "98 456";
const EXPLORE: &str = "247 456";
const STUDIO: &str = "172 505";
const IN_THE_SEA: &str = "640 385";
const EXPORT_PICTURE: &str = "894 653";
const EXPORT_MODEL: &str = "946 653";
const FIRST_CARD: &str = "400 580";
const TAKE_THE_CARD: &str = "640 670";
const GIVE_UP: &str = "640 461";
const IN_THE_TOWN: &str = "800 300";
const ARENA_GROUND: &str = "82 238";
const PLAY_THIS: &str = "82 628";
const ATTACK_SWITCH: &str = "962 170";

struct Game {
    _running: Running,
    lines: Receiver<String>,
    log: String,
}

impl Game {
    fn start(folder: &TempDir) -> Self {
        let mut command = demo(folder, "--seed 4 --graphics low --difficulty easy --enemies 1");
        // With no folders of its own there, it exports beside its state.
        command.env("XDG_STATE_HOME", folder.path()).env("XDG_CONFIG_HOME", folder.path());
        let mut running = Running(
            command
                .env("RUST_LOG", "error,wavewright_demo=debug")
                .stderr(Stdio::piped())
                .spawn()
                .unwrap(),
        );
        let ((sender, lines), stderr) =
            (channel(), BufReader::new(running.0.stderr.take().unwrap()));
        std::thread::spawn(move || {
            stderr.lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
        });
        running.focus();
        Self { _running: running, lines, log: String::new() }
    }

    /// Does `action`, and again after each `pause`, until the game logs `words`.
    #[track_caller]
    fn until(&mut self, words: &str, action: &str, pause: Duration) {
        let began = Instant::now();
        while began.elapsed() < PATIENCE {
            assert!(xdotool(action));
            while began.elapsed() < PATIENCE
                && let Ok(line) = self.lines.recv_timeout(pause)
            {
                assert!(!line.contains("ERROR") && !line.contains("panicked"), "{line}");
                self.log += &line;
                if line.contains(words) {
                    return;
                }
            }
        }
        panic!("\"{words}\" never came: {}", self.log);
    }

    #[track_caller]
    fn click(&mut self, place: &str, words: &str) {
        self.until(words, &format!("mousemove {place} sleep 3 click 1"), 4 * BEAT);
    }
}

#[test]
#[ignore = "needs a display"]
fn from_the_menu_through_the_room_into_a_fight() {
    let folder = TempDir::new().unwrap();
    let mut game = Game::start(&folder);
    game.click(FREE_PLAY, "screen: Room");
    game.until("the portal is open", "sleep 0", BEAT);
    game.click(ATTACK_SWITCH, "the portal is shut");
    game.click(ATTACK_SWITCH, "the portal is open");
    assert!(!game.log.contains("swings"), "a click on a panel swung the sword");

    game.until("screen: Bout", "keydown w", BEAT);
    game.until("the fight begins", "sleep 0", BEAT);
    game.until("the player swings", "click 1", BEAT);
    game.until("an enemy's mind is shown", "key Tab", BEAT);
    game.until("the player dodges", "key space", BEAT);
    game.until("paused", "keyup w key Escape", 4 * BEAT);
}

#[test]
#[ignore = "needs a display"]
fn a_run_goes_through_two_bouts_and_a_card_to_its_results() {
    let folder = TempDir::new().unwrap();
    let mut game = Game::start(&folder);
    game.until("screen: Menu", "sleep 0", BEAT);
    assert!(xdotool(&format!("sleep 4 mousemove {SEED_FIELD} sleep 2 click 1 sleep 2 type 42")));
    game.click(PLAY, "a run begins with seed 42");
    for _ in 0..2 {
        game.until("the fight begins", "sleep 0", BEAT);
        game.until("the ground has settled", "key e", BEAT);
        // The one enemy comes to look for a player who stays put.
        game.until("the bout is over: Won", "mousedown 1", BEAT);
        game.until("screen: Cards", "mouseup 1", BEAT);
        game.click(FIRST_CARD, "a card is looked at");
        game.click(TAKE_THE_CARD, "screen: Bout");
    }
    game.until("paused", "key Escape", 4 * BEAT);
    game.click(GIVE_UP, "screen: Results");
    let profile = std::fs::read(folder.path().join("wavewright/profile.json")).unwrap();
    let best = &serde_json::from_slice::<serde_json::Value>(&profile).unwrap()["best_runs"][0];
    assert!(
        best["seed"] == 42
            && best["bouts_won"] == 2
            && best["cards"].as_array().unwrap().len() == 2,
        "{best}"
    );
}

#[test]
#[ignore = "needs a display"]
fn from_the_menu_through_the_studio_into_the_room() {
    let folder = TempDir::new().unwrap();
    let mut game = Game::start(&folder);
    game.click(STUDIO, "screen: Studio");
    game.click(ARENA_GROUND, "preset: Arena ground");
    game.click(PLAY_THIS, "screen: Room");
    game.until("the portal is open", "sleep 0", BEAT);
}

#[test]
#[ignore = "needs a display"]
fn a_block_of_the_endless_town_is_rebuilt_and_is_so_at_the_next_visit() {
    let folder = TempDir::new().unwrap();
    let saved = || {
        let text = std::fs::read_to_string(folder.path().join("wavewright/town-4.json")).unwrap();
        serde_json::from_str::<serde_json::Value>(&text).unwrap()
    };
    let visit = || {
        let mut game = Game::start(&folder);
        game.click(EXPLORE, "screen: Explore");
        game.click(IN_THE_TOWN, "the town is saved");
        saved()
    };
    let (first, second) = (visit(), visit());
    assert_eq!(first["cell"], second["cell"]);
    assert!(second["rebuilt_blocks"].as_u64() > first["rebuilt_blocks"].as_u64());
    assert_ne!(first["level"], second["level"]);
}

#[test]
#[ignore = "needs a display"]
fn a_harbour_is_built_undone_exported_and_there_at_the_next_visit() {
    let folder = TempDir::new().unwrap();
    let houses = || {
        let text =
            std::fs::read_to_string(folder.path().join("wavewright/harbour-4.json")).unwrap();
        let saved = serde_json::from_str::<serde_json::Value>(&text).unwrap();
        let groups = saved["town"]["corners"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|own| own["fill"]["Material"] == "house");
        groups.map(|own| own["at"].as_array().unwrap().len()).sum::<usize>()
    };
    let mut game = Game::start(&folder);
    game.click(BUILD, "screen: Build");
    game.click(IN_THE_SEA, "a block is built at level 1");
    game.until("the harbour is saved", "sleep 0", BEAT);
    assert_eq!(houses(), 1);
    game.until("a block is cleared at level 1", "click 3", 4 * BEAT);
    game.until("the harbour is saved", "sleep 0", BEAT);
    assert_eq!(houses(), 0);
    game.until("a step is undone", "key z", 4 * BEAT);
    game.until("the harbour is saved", "sleep 0", BEAT);
    drop(game);

    let mut game = Game::start(&folder);
    game.click(BUILD, "screen: Build");
    for (button, extension) in [(EXPORT_MODEL, "glb"), (EXPORT_PICTURE, "png")] {
        game.click(button, "the town is exported");
        let file = folder.path().join(format!("wavewright/harbour-1.{extension}"));
        assert!(std::fs::metadata(file).unwrap().len() > 10_000);
    }
    assert_eq!(houses(), 1);
}

#[test]
#[ignore = "needs a display"]
fn a_delve_is_swayed_left_and_resumed() {
    let folder = TempDir::new().unwrap();
    let saved = || {
        let text = std::fs::read_to_string(folder.path().join("wavewright/delve.json")).unwrap();
        serde_json::from_str::<serde_json::Value>(&text).unwrap()
    };
    let mut game = Game::start(&folder);
    game.until("screen: Menu", "sleep 0", BEAT);
    assert!(xdotool(&format!("sleep 4 mousemove {SEED_FIELD} sleep 2 click 1 sleep 2 type 1")));
    game.click(DELVE, "a delve begins with seed 1");
    game.until("the floor begins", "sleep 0", BEAT);
    game.until("the hero holds Some(Candle)", "key q", 4 * BEAT);
    game.until("a gate opens on a Shrine", "keydown w key e", BEAT);
    game.until("a room is entered: Some(Shrine)", "sleep 0", BEAT);
    game.until("the map is opened", "keyup w key m", 4 * BEAT);
    game.until("the delve is saved", "key Escape", 4 * BEAT);
    game.click(SAVE_AND_LEAVE, "screen: Menu");
    let first = saved();
    assert_eq!(first["floor"]["explored"]["kinds"]["1"], "shrine");
    drop(game);

    let mut game = Game::start(&folder);
    game.click(RESUME_THE_DELVE, "the delve with seed 1 is resumed");
    game.until("the floor begins", "sleep 0", BEAT);
    game.until("the delve is saved", "key Escape", 4 * BEAT);
    assert_eq!(saved()["floor"]["level"], first["floor"]["level"]);
}
