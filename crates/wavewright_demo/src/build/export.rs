//! The town as a picture or a model, in the player's own folders.

use std::path::PathBuf;

use bevy::prelude::*;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task};
use bevy_wavewright::corners::*;
use bevy_wavewright::wavewright::InputError;

use super::{Message, Town};
use crate::screenshot::png_of;

/// Frames for the panel and the mark to leave the screen.
const FRAMES_TO_HIDE: u32 = 2;

#[derive(Event)]
pub enum Export {
    Picture,
    Model,
}

/// It counts frames.
#[derive(Resource)]
pub struct TakingPicture(u32);

#[derive(Component)]
struct Writing(Task<Result<PathBuf, InputError>>);

pub fn plugin(app: &mut App) {
    app.add_observer(begin)
        .add_systems(Update, (take_picture.run_if(resource_exists::<TakingPicture>), report));
}

fn begin(export: On<Export>, corners: Single<&Corners>, mut commands: Commands) {
    match *export {
        Export::Picture => commands.insert_resource(TakingPicture(0)),
        Export::Model => {
            let town = CornerMap::clone(&corners);
            commands.spawn(write("glb", move || town.to_glb()));
        }
    }
}

fn take_picture(mut taking: ResMut<TakingPicture>, mut commands: Commands) {
    taking.0 += 1;
    if taking.0 == FRAMES_TO_HIDE {
        commands.spawn(Screenshot::primary_window()).observe(
            |captured: On<ScreenshotCaptured>, mut commands: Commands| {
                let image = captured.image.clone();
                commands.spawn(write("png", move || png_of(&image)));
                commands.remove_resource::<TakingPicture>();
            },
        );
    }
}

fn write(
    extension: &'static str,
    bytes: impl FnOnce() -> Result<Vec<u8>, InputError> + Send + 'static,
) -> Writing {
    let work = async move { crate::platform::export("harbour", extension, &bytes()?) };
    Writing(AsyncComputeTaskPool::get().spawn(work))
}

fn report(
    mut all: Query<(Entity, &mut Writing)>,
    mut towns: Query<&mut Town>,
    mut commands: Commands,
) {
    for (entity, mut writing) in &mut all {
        let Some(outcome) = check_ready(&mut writing.0) else { continue };
        commands.entity(entity).despawn();
        debug!("the town is exported: {outcome:?}");
        if let Ok(mut town) = towns.single_mut() {
            town.message = Some(match outcome {
                Ok(file) => Message::News(format!("Saved as {}", file.display())),
                Err(error) => Message::Trouble(crate::theme::sentence(&error.to_string())),
            });
        }
    }
}
