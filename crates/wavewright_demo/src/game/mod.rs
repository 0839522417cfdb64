//! The arena's rules, which run with or without a window.

pub mod actions;
pub mod adoption;
pub mod arrows;
pub mod bout;
pub mod character;
pub mod choices;
pub mod delve;
pub mod enemy;
mod facts;
pub mod fighter;
pub mod game_assets;
pub mod ground;
pub mod harm;
pub mod headless;
pub mod input;
mod manoeuvres;
pub mod moves;
pub mod muster;
pub mod player;
mod report;
mod roster;
pub mod run;
pub mod script;
pub mod senses;
mod soldier;
#[cfg(test)]
mod tests;
pub mod timing;
pub mod tutorial;

use bevy::prelude::*;
use bevy_rapier3d::prelude::*;
use bevy_wavewright::prelude::*;

use crate::screen::is_played;

/// The order of a frame. The enemies' trees run after `Sense`, and they walk before `Fight`.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    Control,
    Sense,
    Fight,
    /// What only happens while the clock runs: the outcome, and who comes on.
    Umpire,
    Judge,
    Show,
}

/// Something to hear, or to see sparks from.
#[derive(Message, Clone, Copy, Debug)]
pub struct Cue {
    pub kind: CueKind,
    pub at: Vec3,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CueKind {
    Step,
    Swing,
    Clang,
    /// The player's blow has landed.
    Hit,
    /// The player has been hit.
    Hurt,
    Fall,
    Draw,
    Twang,
    Thud,
    Alarm,
    Cheer,
    Parry,
    Dodge,
    Splash,
    /// Someone has come on, or has been put down somewhere.
    Arrival,
    /// A region is about to collapse, and does.
    Marked,
    Collapse,
    /// In a delve: a gate opens, and the hero takes something.
    Gate,
    Found,
}

/// Something that the player is told.
#[derive(Message, Clone, Copy, Debug)]
pub enum Notice {
    Reinforcements,
    Champion,
    GivenAway,
    NothingFits,
}

impl CueKind {
    pub const ALL: [Self; 19] = {
        use CueKind::*;
        [
            Step, Swing, Clang, Hit, Hurt, Fall, Draw, Twang, Thud, Alarm, Cheer, Parry, Dodge,
            Splash, Arrival, Marked, Collapse, Gate, Found,
        ]
    };
}

pub fn plugin(app: &mut App) {
    use Step::{Control, Fight, Judge, Sense, Show, Umpire};

    app.add_plugins(RapierPhysicsPlugin::<NoUserData>::default())
        .add_observer(adoption::adopt)
        .add_message::<Cue>()
        .add_message::<Notice>()
        .configure_sets(
            Update,
            (Control, Sense)
                .chain()
                .after(WavewrightSystems::Build)
                .before(WavewrightSystems::Think),
        )
        .configure_sets(Update, (Fight, Umpire, Judge, Show).chain().after(WavewrightSystems::Walk))
        .configure_sets(
            Update,
            (Control, Sense, Fight, Umpire).run_if(is_played).run_if(is_running),
        )
        .init_resource::<game_assets::GameAssets>()
        .init_resource::<run::cards::Rules>()
        .init_resource::<player::PlayerSighting>()
        .init_resource::<roster::Roster>()
        .add_observer(character::name)
        .add_message::<fighter::Released>()
        .add_message::<harm::Blow>()
        .add_systems(Update, (input::read, moves::wield, player::walk).chain().in_set(Control))
        .add_systems(
            Update,
            (senses::look, senses::spread_alarm, enemy::pass_time, roster::count)
                .chain()
                .in_set(Sense),
        )
        .add_systems(
            Update,
            (
                fighter::advance,
                harm::swing,
                arrows::loose,
                arrows::fly,
                harm::land,
                senses::notice_falls,
                (ground::rescue::climb_out, ground::changes::mark)
                    .run_if(any_with_component::<ground::Ground>),
            )
                .chain()
                .in_set(Fight),
        )
        .add_plugins((
            input::plugin,
            facts::plugin,
            actions::plugin,
            manoeuvres::plugin,
            ground::plugin,
            bout::plugin,
            delve::plugin,
            tutorial::plugin,
        ));
}

pub fn is_running(time: Res<Time>) -> bool {
    !time.delta().is_zero()
}

/// The way from one point to another, along the ground.
pub fn flat_way(from: Vec3, to: Vec3) -> Vec3 {
    (to - from).with_y(0.0)
}

/// Whether `point` lies within `angle` to either side of where `eye` faces.
pub fn is_before(eye: &Transform, point: Vec3, angle: f32) -> bool {
    flat_way(eye.translation, point)
        .try_normalize()
        .is_none_or(|way| way.dot(*eye.forward()) >= ops::cos(angle))
}
