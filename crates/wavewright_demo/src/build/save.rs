//! The town between visits. It is saved a moment after each change, and on leaving.

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{AsyncComputeTaskPool, Task, block_on};
use bevy_wavewright::corners::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::wavewright::InputError;
use serde::{Deserialize, Serialize};

use super::{Kit, Message, Town, empty_sea};
use crate::Arguments;
use crate::game::choices::Choices;
use crate::link::Link;
use crate::screen::Screen;
use crate::state_file::StateFile;

const VERSION: u32 = 1;
const SECONDS_OF_REST: f32 = 1.0;

#[derive(Resource)]
pub struct SaveFile {
    file: StateFile,
    /// The seconds since the last change, if that is not saved.
    unsaved_for: Option<f32>,
    writing: Option<Task<Result<(), InputError>>>,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    version: u32,
    town: SavedCorners,
}

impl SaveFile {
    pub fn new(arguments: &Arguments) -> Self {
        // A town from a link never takes the place of the player's own.
        let name = match (&arguments.link, arguments.seed) {
            (Some(Link::Town(town)), _) => format!("harbour-link-{:x}.json", town.digest()),
            (_, Some(seed)) => format!("harbour-{seed}.json"),
            (_, None) => "harbour.json".to_owned(),
        };
        Self {
            file: StateFile::new(&name, arguments.screenshot.is_none()),
            unsaved_for: None,
            writing: None,
        }
    }

    pub fn load(&self) -> Result<Option<SavedCorners>, String> {
        Ok(self.file.load::<Stored>(VERSION).map_err(why_new)?.map(|own| own.town))
    }
}

fn why_new(cause: String) -> String {
    format!("This is a new sea, because the last town cannot be opened: {cause}")
}

pub fn plugin(app: &mut App) {
    app.add_systems(Update, autosave)
        .add_systems(OnExit(Screen::Build), save_now)
        .add_systems(Last, save_now.after(bevy::window::ExitSystems).run_if(on_message::<AppExit>))
        .add_observer(start_anew);
}

fn autosave(
    town: Single<(&mut Town, Ref<Corners>)>,
    mut save: ResMut<SaveFile>,
    time: Res<Time<Real>>,
) {
    let (mut town, corners) = town.into_inner();
    save.unsaved_for = match corners.is_changed() && !corners.is_added() {
        true => {
            crate::platform::forget_link();
            Some(0.0)
        }
        false => save.unsaved_for.map(|seconds| seconds + time.delta_secs()),
    };
    if let Some(outcome) = save.writing.as_mut().and_then(check_ready) {
        save.writing = None;
        match outcome {
            Ok(()) => debug!("the harbour is saved"),
            Err(error) => {
                warn!("the town is not saved: {error}");
                town.message = Some(Message::Trouble(format!("The town is not saved. {error}")))
            }
        }
    }
    if save.writing.is_none()
        && save.unsaved_for.take_if(|seconds| *seconds > SECONDS_OF_REST).is_some()
    {
        let (file, corners) = (StateFile(save.file.0.clone()), corners.0.clone());
        save.writing =
            Some(AsyncComputeTaskPool::get().spawn(async move { write(&file, &corners) }));
    }
}

fn write(file: &StateFile, town: &CornerMap) -> Result<(), InputError> {
    file.save(&Stored { version: VERSION, town: town.save() })
}

pub(super) fn save_now(corners: Single<Ref<Corners>>, mut save: ResMut<SaveFile>) {
    // An earlier save must not land after this one.
    let has_failed = save.writing.take().is_some_and(|task| {
        // A page cannot wait, but there a task that is dropped is either done or never begun.
        cfg!(target_arch = "wasm32") || block_on(task).is_err()
    });
    if (save.unsaved_for.take().is_some() || has_failed || corners.is_changed())
        && let Err(error) = write(&save.file, &corners)
    {
        error!("the town is not saved: {error}");
    }
}

/// For a save that is sound, but does not fit today's kit.
fn start_anew(
    failed: On<GenerationFailed>,
    mut towns: Query<(&mut Town, &mut CornerGenerator), Without<Corners>>,
    (save, kit, choices): (Res<SaveFile>, Option<Res<Kit>>, Res<Choices>),
) -> Result {
    if let (Ok((mut town, mut generator)), Some(Kit::Read(kit))) =
        (towns.get_mut(failed.entity), kit.as_deref())
        && town.message.is_none()
    {
        town.message =
            Some(Message::Trouble(why_new(save.file.set_aside(&failed.error.to_string()))));
        *generator = empty_sea(kit.clone(), choices.seed)?;
    }
    Ok(())
}
