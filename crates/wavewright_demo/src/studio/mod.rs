//! The studio: the plugin's panels around a viewport, with a gallery of presets.

mod framing;
mod gallery;
pub mod presets;
mod sharing;

use std::path::PathBuf;
use std::time::Duration;

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::wavewright::InputError;
use bevy_wavewright::wavewright::recipe::{Input, Recipe, Subject};
use bevy_wavewright::{Draft, Panels};

use crate::Arguments;
use crate::link::Link;
use crate::screen::Screen;

/// The draft as it was left, history and all, for the next visit.
#[derive(Resource)]
struct StoredDraft(Draft);

pub fn plugin(app: &mut App) {
    app.add_plugins((PanelsPlugin::default(), framing::plugin, gallery::plugin))
        .add_systems(OnEnter(Screen::Studio), enter)
        .add_systems(OnExit(Screen::Studio), leave);
    let mut panels = app.world_mut().resource_mut::<Panels>();
    (panels.is_open, panels.inset) = (false, gallery::WIDTH);
}

fn recovery_file() -> Option<PathBuf> {
    Some(crate::platform::state_folder()?.join("unsaved.ron"))
}

/// What the studio opens with: the link, the files or the seed that are asked for, or else any unsaved work.
pub fn prepare(app: &mut App, arguments: &Arguments) -> Result<(), InputError> {
    let is_about_paths = arguments.sketch.is_some() || arguments.level.is_some();
    let mut recipe = presets::first(is_about_paths).recipe()?;
    if let Subject::Paths(own) = &mut recipe.subject {
        for (input, file) in
            [(&mut own.sketch, &arguments.sketch), (&mut own.level, &arguments.level)]
        {
            file.iter().try_for_each(|file| Input::load(file).map(|own| *input = own))?;
        }
        own.options.encircle &= own.read_sketch()?.has_stretch();
    }
    recipe.settings.seed = arguments.seed.unwrap_or(recipe.settings.seed);
    let recovery = recovery_file().filter(|_| arguments.screenshot.is_none());
    let mut draft = recovery.into_iter().fold(Draft::new(recipe.clone()), Draft::with_recovery);
    if let Some(Link::Recipe(linked)) = &arguments.link {
        draft.open(Recipe::clone(linked));
    } else if is_about_paths && *draft.recipe() != recipe {
        draft.open(recipe);
    }
    app.insert_resource(StoredDraft(draft));
    Ok(())
}

fn enter(stored: Res<StoredDraft>, mut panels: ResMut<Panels>, mut commands: Commands) {
    let draft = stored.0.clone();
    panels.generator = Some(commands.spawn((draft, Budget::Paced(Duration::from_secs(4)))).id());
    panels.is_open = true;
}

fn leave(draft: Single<(Entity, &Draft)>, mut panels: ResMut<Panels>, mut commands: Commands) {
    panels.is_open = false;
    commands.insert_resource(StoredDraft(draft.1.clone()));
    commands.entity(draft.0).despawn();
}
