//! A scripted player. It presses keys and moves the mouse, as a person does.

mod exploring;
mod hands;
mod lessons;
mod tactics;

use bevy::prelude::*;
use clap::ValueEnum;

use super::is_running;
use super::tutorial::{Task, Tutorial};
use crate::screen::Screen;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Script {
    /// Runs down the archers first, strikes without pause, and dodges
    Rush,
    /// Advances behind the shield, parries, and strikes when it is safe
    #[value(alias = "fighter")]
    Careful,
    /// Sneaks up from behind, and slips away when it is seen
    Stealth,
    /// Runs at the nearest enemy, and only holds the attack button
    Attack,
    /// Walks up until it is seen, and then does nothing
    Idle,
}

/// What the script wants in this frame.
#[derive(Resource, Clone, Copy, Default)]
struct Intent {
    /// Ways along the ground. Either may be zero.
    face: Vec3,
    go: Vec3,
    strikes: bool,
    blocks: bool,
    dodges: bool,
    sneaks: bool,
    uses_power: bool,
    changes_charm: bool,
}

/// The seed decides how skilled it is.
pub fn add(app: &mut App, script: Script, seed: u64) {
    let obeys = move |class: If<Res<Tutorial>>| script != Script::Idle || class.task == Task::Move;
    let explore = exploring::explore.run_if(in_state(Screen::Delve));
    let systems = (tactics::decide, explore, lessons::follow.run_if(obeys), hands::press).chain();
    app.insert_resource(tactics::Tactics::new(script, seed))
        .init_resource::<Intent>()
        .add_systems(PreUpdate, systems.before(bevy::input::InputSystems).run_if(is_running));
}
