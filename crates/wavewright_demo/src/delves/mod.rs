//! A delve in the window: from floor to landing to floor, and how it is left and taken up again.

mod landing;
pub mod save;

use bevy::prelude::*;

use crate::game::bout::{Bout, Outcome};
use crate::game::choices::{Choices, Difficulty};
use crate::game::delve::Delve;
use crate::runs::{SECONDS_BEFORE_LEAVING, short_seed};
use crate::screen::Screen;
use save::SaveFile;

const SECONDS_ON_THE_STAIRS: f32 = 1.0;

/// Without a seed, one is drawn.
#[derive(Event)]
pub struct StartDelve {
    pub seed: Option<u64>,
    pub difficulty: Difficulty,
}

#[derive(Event)]
pub struct ResumeDelve;

pub fn plugin(app: &mut App) {
    app.add_plugins((landing::plugin, save::plugin))
        .add_systems(Update, leave_floor.run_if(in_state(Screen::Delve)))
        .add_observer(start)
        .add_observer(|_: On<ResumeDelve>, mut commands: Commands| {
            commands.queue(|world: &mut World| {
                if let Some(screen) = resume(world) {
                    world.resource_mut::<NextState<Screen>>().set(screen);
                }
            });
        });
}

/// Takes up the saved delve if there is one, and says where it goes on.
pub fn resume(world: &mut World) -> Option<Screen> {
    let saved = world.resource::<SaveFile>().saved.clone()?;
    debug!("the delve with seed {} is resumed", saved.delve.seed);
    let screen = if saved.delve.offer.is_empty() { Screen::Delve } else { Screen::Landing };
    saved.resume(world);
    Some(screen)
}

fn start(
    asked: On<StartDelve>,
    choices: Res<Choices>,
    mut next: ResMut<NextState<Screen>>,
    mut commands: Commands,
) {
    let seed = asked.seed.unwrap_or_else(short_seed);
    debug!("a delve begins with seed {seed}");
    let choices =
        Choices { seed, difficulty: asked.difficulty, enemies: choices.enemies, ..default() };
    commands.insert_resource(Delve::new(choices));
    next.set(Screen::Delve);
}

fn leave_floor(bout: Res<Bout>, delve: Res<Delve>, mut next: ResMut<NextState<Screen>>) {
    let goes_on = bout.outcome == Some(Outcome::Won)
        && delve.floor() + 1 < crate::game::delve::plan::FLOORS.len();
    if bout.seconds_over > if goes_on { SECONDS_ON_THE_STAIRS } else { SECONDS_BEFORE_LEAVING } {
        next.set(Screen::Landing);
    }
}
