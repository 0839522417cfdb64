//! The town and the hero's place in it, between visits.

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::{SavedLevel, WorldCell};

use serde::{Deserialize, Serialize};

use super::Town;
use super::hero::Hero;
use crate::Arguments;
use crate::game::choices::Choices;
use crate::game::game_assets::GameAssets;
use crate::screen::Screen;
use crate::state_file::StateFile;

const VERSION: u32 = 1;

#[derive(Resource)]
pub struct SaveFile(StateFile);

#[derive(Serialize, Deserialize)]
pub struct Visit {
    version: u32,
    pub cell: WorldCell,
    /// From the middle of that cell's column, on the ground.
    pub offset: [f32; 3],
    pub yaw: f32,
    pub rebuilt_blocks: u64,
    pub level: SavedLevel,
}

impl SaveFile {
    pub fn new(arguments: &Arguments) -> Self {
        let name =
            arguments.seed.map_or("town.json".to_owned(), |seed| format!("town-{seed}.json"));
        Self(StateFile::new(&name, arguments.screenshot.is_none()))
    }

    pub fn load(&self) -> Result<Option<Visit>, String> {
        self.0.load(VERSION).map_err(why_new)
    }
}

fn why_new(cause: String) -> String {
    format!("This is a new town, because the last one cannot be opened: {cause}")
}

pub fn plugin(app: &mut App) {
    app.add_systems(OnExit(Screen::Explore), save)
        .add_systems(
            Last,
            save.after(bevy::window::ExitSystems).run_if(crate::platform::is_save_due),
        )
        .add_observer(|_: On<EndlessEdited>, mut commands: Commands| {
            commands.run_system_cached(save)
        })
        .add_observer(start_anew);
}

pub(super) fn save(
    file: Res<SaveFile>,
    mut towns: Query<(&mut Town, &EndlessTiles)>,
    heroes: Query<(&Hero, &Transform)>,
) {
    let (Ok((mut town, tiles)), Ok((hero, place))) = (towns.single_mut(), heroes.single()) else {
        return;
    };
    if hero.is_lost {
        return;
    }
    let cell = WorldCell { layer: 0, ..tiles.cell_at(place.translation) };
    let visit = Visit {
        version: VERSION,
        cell,
        offset: (place.translation - tiles.centre(cell)).into(),
        yaw: hero.camera_yaw,
        rebuilt_blocks: town.rebuilt_blocks,
        level: tiles.save(),
    };
    match file.0.save(&visit) {
        Ok(()) => debug!("the town is saved at {cell}"),
        Err(error) => town.message = Some(format!("The town is not saved. {error}")),
    }
}

/// For a save that is sound, but does not fit today's tiles.
fn start_anew(
    failed: On<GenerationFailed>,
    mut towns: Query<(&mut Town, &mut EndlessGenerator), Without<EndlessTiles>>,
    mut hero: Single<&mut Hero>,
    (file, game_assets, choices): (Res<SaveFile>, Res<GameAssets>, Res<Choices>),
) {
    if let Ok((mut town, mut generator)) = towns.get_mut(failed.entity) {
        *town = Town {
            message: Some(why_new(file.0.set_aside(&failed.error.to_string()))),
            ..default()
        };
        *generator = super::generator(&game_assets, choices.seed, None, generator.origin);
        hero.is_lost = true;
    }
}
