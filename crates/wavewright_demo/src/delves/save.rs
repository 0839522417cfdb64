//! The one saved delve. It is written at each pause and each landing, and when the game is left.
//! In a browser it is also written every few seconds.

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
    let is_due = has_paused.or_eager(crate::platform::is_save_due);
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::delve::floor::Explored;
    use crate::game::delve::guards::Guard;
    use crate::game::delve::headless;

    /// On the second floor, in a fight.
    const VERSION_1: &str = include_str!("../../tests/delve-1.json");

    fn open(text: &str) -> (App, SaveFile, tempfile::TempDir) {
        let (app, folder) =
            (crate::game::headless::app(Screen::Delve), tempfile::tempdir().unwrap());
        let file = folder.path().join("delve.json");
        std::fs::write(&file, text).unwrap();
        let file = SaveFile::open(StateFile(Some(file)), app.world().resource());
        (app, file, folder)
    }

    #[test]
    fn version_1_opens_whole_and_is_played_on() {
        let (mut app, file, _folder) = open(VERSION_1);
        let saved = file.saved.unwrap();
        let as_json = |text: &str| serde_json::from_str::<serde_json::Value>(text).unwrap();
        assert_eq!(as_json(&serde_json::to_string(&saved).unwrap()), as_json(VERSION_1));
        saved.clone().resume(app.world_mut());
        headless::begin(&mut app).unwrap();
        let (floor, world) = (saved.floor.unwrap(), app.world_mut());
        assert_eq!(*world.resource::<Explored>(), floor.explored);
        let standing = floor.guards.iter().filter(|own| own.health > 0.0).count();
        assert!(standing > 0 && world.query::<&Guard>().iter(world).count() == standing);
    }

    #[test]
    fn a_save_that_cannot_be_opened_is_kept_and_the_player_is_told_why() {
        for (from, to, cause) in [
            (r#"{"version":1,"delve""#, r#"{"version":2,"delve""#, "a later release"),
            (r#""outcome":"won""#, r#""outcome":"lost""#, "that delve is over"),
            (r#""held":null"#, r#""held":"lute""#, "unknown variant `lute`"),
            (r#""blocks_off":[]"#, r#""blocks_off":["Attack"]"#, "Attack"),
        ] {
            let text = VERSION_1.replace(from, to);
            let (_, file, folder) = open(&text);
            assert!(
                file.saved.is_none() && file.message.as_ref().unwrap().contains(cause),
                "{:?}",
                file.message
            );
            assert_eq!(std::fs::read_to_string(folder.path().join("delve.1.bak")).unwrap(), text);
        }
    }

    #[test]
    fn a_floor_with_a_tile_that_is_gone_is_refused() {
        // With the checksum that it would then have had.
        let text =
            VERSION_1.replace("store floor", "larder floor").replace("794106611", "863385876");
        let (mut app, file, _folder) = open(&text);
        file.saved.unwrap().resume(app.world_mut());
        assert!(headless::begin(&mut app).unwrap_err().to_string().contains("larder floor"));
    }
}
