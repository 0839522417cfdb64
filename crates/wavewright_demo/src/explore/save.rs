//! The town and the hero's place in it, between visits.

use std::path::PathBuf;

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::{SavedLevel, WorldCell};
use bevy_wavewright::wavewright::files::write_atomically;
use serde::{Deserialize, Serialize};

use super::Town;
use super::hero::Hero;
use crate::Arguments;
use crate::game::choices::Choices;
use crate::game::game_assets::GameAssets;
use crate::screen::Screen;

const VERSION: u32 = 1;

/// `None` if nothing is to be kept.
#[derive(Resource)]
pub struct SaveFile(Option<PathBuf>);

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
        Self(
            crate::state_folder()
                .filter(|_| arguments.screenshot.is_none())
                .map(|folder| folder.join(name)),
        )
    }

    pub fn load(&self) -> Result<Option<Visit>, String> {
        let Some(file) = self.0.as_ref().filter(|file| file.exists()) else { return Ok(None) };
        let read = || -> Result<Visit, Box<dyn std::error::Error>> {
            let visit: Visit = serde_json::from_slice(&std::fs::read(file)?)?;
            if visit.version != VERSION {
                Err("it is from a later release".into())
            } else {
                Ok(visit)
            }
        };
        read().map(Some).map_err(|error| self.set_aside(&error.to_string()))
    }

    /// So that the new town does not overwrite it. Gives what to tell the player.
    fn set_aside(&self, cause: &str) -> String {
        let Some(file) = &self.0 else { return cause.to_owned() };
        let aside = (1..)
            .map(|count| file.with_extension(format!("{count}.bak")))
            .find(|name| !name.exists())
            .unwrap_or_default();
        let kept = if std::fs::rename(file, &aside).is_ok() { &aside } else { file };
        format!(
            "This is a new town, because the last one cannot be opened: {cause}. It is kept as {}.",
            kept.display()
        )
    }
}

pub fn plugin(app: &mut App) {
    app.add_systems(OnExit(Screen::Explore), save)
        .add_systems(Last, save.after(bevy::window::ExitSystems).run_if(on_message::<AppExit>))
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
    let (Some(file), Ok((mut town, tiles)), Ok((hero, place))) =
        (&file.0, towns.single_mut(), heroes.single())
    else {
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
    // If this fails, so does the writing, with a better message.
    let _ = file.parent().map(std::fs::create_dir_all);
    match write_atomically(
        file,
        &serde_json::to_vec_pretty(&visit).expect("names and numbers always serialise"),
    ) {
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
        *town = Town { message: Some(file.set_aside(&failed.error.to_string())), ..default() };
        *generator = super::generator(&game_assets, choices.seed, None, generator.origin);
        hero.is_lost = true;
    }
}
