use std::path::{Path, PathBuf};

use bevy_wavewright::wavewright::InputError;
use bevy_wavewright::wavewright::files::check_output;
use clap::{Parser, ValueEnum};

use crate::game::choices::{Choices, Difficulty};
use crate::game::game_assets::GameAssets;
use crate::game::ground::plan::GroundKind;
use crate::game::run::cards::Card;
use crate::game::script::Script;
use crate::link::Link;
use crate::preferences::Graphics;
use crate::screen::Screen;

const EXAMPLES: &str = "\
Examples:
  wavewright-demo
  wavewright-demo --scene paths --sketch sketch.png --level level.map --seed 7
  wavewright-demo --scene arena --headless --seed 7 --report bout.json
  wavewright-demo --scene run --player stealth --headless --report run.json
  wavewright-demo --scene delve --seed 7
  wavewright-demo --headless --report report.json --screenshot routes.png

Exit codes: 0 done, 1 no solution exists or none was found, 2 bad input.";

/// An arena whose ground, patrols and enemy minds all come from Wave Function Collapse.
#[derive(Parser)]
#[command(name = "wavewright-demo", version, after_help = EXAMPLES)]
pub struct Arguments {
    /// Where to start [default: the menu, or paths if a sketch, level or screenshot is named]
    #[arg(long, value_enum)]
    scene: Option<Scene>,
    /// The same seed gives the same arena, delve or routes [default: a random one, which is printed]
    #[arg(long)]
    pub seed: Option<u64>,
    /// Open a recipe or a town from an address that Copy link has made in a browser
    #[arg(long, value_name = "ADDRESS", value_parser = Link::parse, conflicts_with = "headless")]
    pub link: Option<Link>,
    /// An example of a route [default: a built-in one]
    #[arg(long, value_name = "FILE")]
    pub sketch: Option<PathBuf>,
    /// A Moving AI .map file, or a picture [default: a built-in one]
    #[arg(long, value_name = "FILE")]
    pub level: Option<PathBuf>,
    /// Save a picture once the scene has settled, and quit
    #[arg(long, value_name = "FILE.png")]
    pub screenshot: Option<PathBuf>,
    /// Take the window's screenshot earlier: when this much of the level has collapsed
    #[arg(long, value_name = "PERCENT", requires = "screenshot", conflicts_with = "headless", value_parser = clap::value_parser!(u8).range(0..100))]
    pub screenshot_at: Option<u8>,
    /// Run without a window, for a whole bout, run or delve, or else until every guard has walked a lap
    #[arg(long)]
    pub headless: bool,
    /// Where a headless run writes its summary
    #[arg(long, value_name = "FILE.json", requires = "headless")]
    pub report: Option<PathBuf>,
    /// Let a script play the arena or the delve [default: careful when headless]
    #[arg(long, value_enum, help_heading = "Arena")]
    pub player: Option<Script>,
    /// Where a single bout is fought
    #[arg(long, value_enum, default_value = "colosseum", help_heading = "Arena")]
    ground: GroundKind,
    /// Start with a card; may be given more than once
    #[arg(long, value_enum, value_name = "NAME", help_heading = "Arena")]
    card: Vec<Card>,
    /// How many enemies there are, in place of the difficulty's number. In a delve, the most in one room
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=60), help_heading = "Arena")]
    enemies: Option<u8>,
    /// Switch a tile or a behaviour block off; may be given more than once
    #[arg(long, value_name = "NAME", help_heading = "Arena")]
    off: Vec<String>,
    /// How many enemies there are, and how hard they strike
    #[arg(long, value_enum, default_value = "normal", help_heading = "Arena")]
    difficulty: Difficulty,
    /// Dress the colosseum as meadow or desert
    #[arg(long, default_value = "meadow", value_name = "NAME", help_heading = "Arena")]
    look: String,
    /// Grow the colosseum's grid into the shape of a pebble
    #[arg(long, help_heading = "Arena")]
    twisted: bool,
    /// In place of the level in the settings
    #[arg(long, value_enum)]
    pub graphics: Option<Graphics>,
    /// After each bout or floor, print how long its frames took without the rendering
    #[arg(long, help_heading = "Arena")]
    pub timing: bool,
    /// Write the music, from calm to alarm, and then every sound to a file, and quit
    #[arg(long, value_name = "FILE.wav")]
    pub render_sound: Option<PathBuf>,
    #[arg(long, hide = true)]
    pub probe_graphics: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Scene {
    /// The main menu
    Menu,
    /// Patrol routes from a sketch
    Paths,
    /// The designer's panels, with a gallery of presets
    Studio,
    /// Every move, one at a time
    Tutorial,
    /// The preparation room
    Room,
    /// Straight into a bout
    Arena,
    /// Five bouts, with a card after each
    Run,
    /// Three floors of a dungeon. Without --seed, the saved delve goes on if there is one
    Delve,
    /// An endless town, which is kept as it is left. Each --seed has a town of its own
    Explore,
    /// A harbour town to build by clicking, which is kept. Each --seed has a sea of its own
    Build,
}

impl Arguments {
    pub fn screen(&self) -> Screen {
        let is_about_paths =
            [&self.sketch, &self.level, &self.screenshot].iter().any(|file| file.is_some());
        let scene = match self.link {
            Some(Link::Recipe(_)) => Scene::Studio,
            Some(Link::Town(_)) => Scene::Build,
            None => self.scene.unwrap_or(if is_about_paths { Scene::Paths } else { Scene::Menu }),
        };
        match scene {
            Scene::Menu => Screen::Menu,
            Scene::Paths => Screen::Paths,
            Scene::Studio => Screen::Studio,
            Scene::Tutorial => Screen::Tutorial,
            Scene::Explore => Screen::Explore,
            Scene::Build => Screen::Build,
            Scene::Delve => Screen::Delve,
            Scene::Room => Screen::Room,
            Scene::Arena | Scene::Run => Screen::Bout,
        }
    }

    pub fn is_run(&self) -> bool {
        matches!(self.scene, Some(Scene::Run)) && self.link.is_none()
    }

    pub fn choices(&self, game_assets: &GameAssets, seed: u64) -> Result<Choices, InputError> {
        game_assets.colosseum.set.clone().select_look(&self.look)?;
        let mut choices = Choices {
            seed,
            ground: self.ground,
            look: self.look.clone(),
            is_twisted: self.twisted,
            difficulty: self.difficulty,
            enemies: self.enemies.map(usize::from),
            ..Choices::default()
        };
        for &card in &self.card {
            if let Some(held) = choices.cards.iter().find(|&&held| card.clashes_with(held)) {
                return Err(InputError::new(format!(
                    "the card {} cannot be held with {}",
                    card.text().title,
                    held.text().title
                )));
            }
            if self.screen() == Screen::Delve && !card.suits_a_delve() {
                return Err(InputError::new(format!(
                    "the card {} is about the arena's ground, and has no place in a delve",
                    card.text().title
                )));
            }
            choices.cards.push(card);
        }
        let tiles = game_assets.tiles(&choices);
        let blocks = || game_assets.own_minds.set.blocks().iter().map(|block| block.name());
        (choices.tiles_off, choices.blocks_off) =
            self.off.iter().cloned().partition(|name| tiles.free().any(|tile| tile == name));
        if let Some(name) = choices.tiles_off.first().filter(|_| self.screen() == Screen::Delve) {
            return Err(InputError::new(format!(
                "\"{name}\" is a tile of the arena: in a delve only blocks can be switched off"
            )));
        }
        if let Some(name) =
            choices.blocks_off.iter().find(|name| blocks().all(|block| block != *name))
        {
            let known: Vec<&str> = tiles.free().chain(blocks()).collect();
            return Err(InputError::new(format!(
                "there is no tile or block \"{name}\": there are {}",
                known.join(", ")
            )));
        }
        Ok(choices)
    }

    /// Finds now what would otherwise go wrong at the very end.
    pub fn check_outputs(&self) -> Result<(), InputError> {
        let inputs: Vec<&Path> =
            [&self.sketch, &self.level].into_iter().filter_map(Option::as_deref).collect();
        for (file, extension) in
            [(&self.screenshot, "png"), (&self.report, "json"), (&self.render_sound, "wav")]
        {
            let Some(file) = file else { continue };
            if !file.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension)) {
                return Err(
                    InputError::new(format!("the name must end in .{extension}")).in_file(file)
                );
            }
            check_output(file, &inputs)?;
        }
        Ok(())
    }
}
