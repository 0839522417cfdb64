//! The studio: the plugin's panels around a viewport, with a gallery of presets.

mod framing;
mod gallery;
mod presets;

use std::path::PathBuf;
use std::time::Duration;

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::{Draft, Panels};

use crate::screen::Screen;

/// The draft as it was left, history and all, for the next visit.
#[derive(Resource)]
struct Shelved(Draft);

pub fn plugin(app: &mut App) {
    app.add_plugins((PanelsPlugin::default(), framing::plugin, gallery::plugin))
        .add_systems(OnEnter(Screen::Studio), enter)
        .add_systems(OnExit(Screen::Studio), leave);
    let mut panels = app.world_mut().resource_mut::<Panels>();
    (panels.is_open, panels.inset) = (false, gallery::WIDTH);
}

fn recovery_file() -> Option<PathBuf> {
    Some(dirs::state_dir().or_else(dirs::data_local_dir)?.join("wavewright").join("unsaved.ron"))
}

fn enter(
    shelved: Option<Res<Shelved>>,
    mut panels: ResMut<Panels>,
    mut commands: Commands,
) -> Result {
    let draft = match shelved {
        Some(shelved) => shelved.0.clone(),
        None => recovery_file()
            .into_iter()
            .fold(Draft::new(presets::ALL[0].recipe()?), Draft::with_recovery),
    };
    panels.generator = Some(commands.spawn((draft, Budget::Paced(Duration::from_secs(4)))).id());
    panels.is_open = true;
    Ok(())
}

fn leave(draft: Single<(Entity, &Draft)>, mut panels: ResMut<Panels>, mut commands: Commands) {
    panels.is_open = false;
    commands.insert_resource(Shelved(draft.1.clone()));
    commands.entity(draft.0).despawn();
}
