//! The one saved delve. It is written at each pause and each landing, and when the game is left.

use bevy::ecs::system::RunSystemOnce;
use bevy::prelude::*;

use crate::game::bout::Bout;
use crate::game::delve::Delve;
use crate::game::delve::floor::Floor;
use crate::game::delve::saved::{SavedDelve, VERSION, capture};
use crate::game::game_assets::GameAssets;
use crate::screen::Screen;
use crate::state_file::StateFile;

#[derive(Resource)]
pub struct SaveFile {
    file: StateFile,
    /// What the file holds.
    pub saved: Option<SavedDelve>,
    /// What went wrong with it.
    pub message: Option<String>,
}

impl SaveFile {
    pub fn open(file: StateFile, game_assets: &GameAssets) -> Self {
        let loaded = file.load::<SavedDelve>(VERSION).and_then(|saved| {
            let checked = saved.as_ref().map_or(Ok(()), |saved| saved.check(game_assets));
            checked.map(|()| saved).map_err(|cause| file.set_aside(&cause))
        });
        let message = loaded.as_ref().err().map(|cause| why_not(cause));
        Self { file, saved: loaded.ok().flatten(), message }
    }

    /// A delve that is over is not kept: it has one life.
    fn keep(&mut self, saved: SavedDelve) {
        let saved = Some(saved).filter(|own| own.delve.outcome().is_none());
        let written =
            saved.as_ref().map_or_else(|| self.file.remove(), |saved| self.file.save(saved));
        debug!("the delve is {}", if saved.is_some() { "saved" } else { "over" });
        self.message = written.err().map(|error| format!("The delve is not saved. {error}"));
        self.saved = saved;
    }
}

fn why_not(cause: &str) -> String {
    format!("The saved delve cannot be opened: {cause}")
}

pub fn plugin(app: &mut App) {
    let has_paused = |time: Res<Time<Virtual>>, mut was_paused: Local<bool>| {
        !std::mem::replace(&mut *was_paused, time.is_paused()) && time.is_paused()
    };
    let is_due = has_paused.or_eager(on_message::<AppExit>);
    app.add_systems(
        Last,
        save_floor.after(bevy::window::ExitSystems).run_if(is_due).run_if(in_state(Screen::Delve)),
    )
    .add_systems(Last, conclude_floor.run_if(in_state(Screen::Delve)).run_if(is_leaving))
    .add_systems(
        Last,
        save_landing.run_if(in_state(Screen::Landing).and_then(resource_changed::<Delve>)),
    )
    .add_systems(Update, give_up_on_a_fault.run_if(in_state(Screen::Delve)));
}

/// The hero is gone by the time that the screen's own systems would run.
fn is_leaving(next: Res<NextState<Screen>>) -> bool {
    !matches!(*next, NextState::Unchanged)
}

/// The delve as it stands, with the floor behind it if that is over.
fn snapshot(world: &mut World) -> Option<SavedDelve> {
    let bout = world.resource::<Bout>();
    if bout.outcome.is_none() {
        return world.run_system_once(capture).ok().flatten();
    }
    let mut delve = world.resource::<Delve>().clone();
    delve.record(bout);
    Some(SavedDelve::between_floors(delve))
}

fn save_floor(world: &mut World) {
    if let Some(saved) = snapshot(world) {
        world.resource_mut::<SaveFile>().keep(saved);
    }
}

fn conclude_floor(world: &mut World) {
    if let Some(saved) = snapshot(world) {
        world.insert_resource(saved.delve.clone());
        world.resource_mut::<SaveFile>().keep(saved);
    }
}

fn save_landing(delve: Res<Delve>, mut file: ResMut<SaveFile>) {
    let saved = SavedDelve::between_floors(delve.clone());
    if file.saved.as_ref() != Some(&saved) && delve.outcome().is_none() {
        file.keep(saved);
    }
}

/// For a save that is sound, but whose floor does not fit today's tiles.
fn give_up_on_a_fault(
    floor: Res<Floor>,
    delve: Res<Delve>,
    mut file: ResMut<SaveFile>,
    mut next: ResMut<NextState<Screen>>,
) {
    let Some(fault) = &floor.fault else { return };
    let was_resumed =
        file.saved.take_if(|own| own.floor.is_some() && own.delve == *delve).is_some();
    file.message = Some(match was_resumed {
        true => why_not(&file.file.set_aside(fault)),
        false => format!("The floor cannot be laid: {fault}"),
    });
    next.set(Screen::Menu);
}
