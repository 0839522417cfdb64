//! The tutorial's words, its ring, and the sentry's cone.

use bevy::prelude::*;
use bevy_egui::egui::{Align2, RichText};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};

use super::insight::Inspected;
use super::shape_mesh::{MeshSpawner, colour};
use crate::game::Step;
use crate::game::input::KeyNames;
use crate::game::input::bindings::Verb;
use crate::game::tutorial::{RING, Task, Tutorial};
use crate::screen::Screen;
use crate::theme::{FAINT, GOLD, PanelAreas};

#[derive(Component)]
struct Ring;

pub fn plugin(app: &mut App) {
    app.add_systems(OnEnter(Screen::Tutorial), make_ring)
        .add_systems(Update, point_out.in_set(Step::Show).run_if(resource_exists::<Tutorial>))
        .add_systems(EguiPrimaryContextPass, show.run_if(resource_exists::<Tutorial>));
}

fn make_ring(mut spawner: MeshSpawner, mut commands: Commands) {
    let ring = spawner.tinted(Torus::new(RING - 0.16, RING).into(), colour(0xffb62e));
    commands.spawn((Ring, ring, Visibility::Hidden, DespawnOnExit(Screen::Tutorial)));
}

fn point_out(
    class: Res<Tutorial>,
    ring: Single<(&mut Transform, &mut Visibility), With<Ring>>,
    mut commands: Commands,
) {
    let (mut place, mut visibility) = ring.into_inner();
    place.translation = class.ring.unwrap_or_default() + Vec3::Y * 0.1;
    *visibility = if class.ring.is_some() { Visibility::Inherited } else { Visibility::Hidden };
    if class.task == Task::Hide && class.ring.is_some() {
        commands.entity(class.opponent).try_insert_if_new(Inspected);
    }
}

fn words(task: Task, keys: &KeyNames) -> (&'static str, String) {
    let [forward, back, left, right, strike, block, dodge, sneak, power, ..] =
        Verb::ALL.map(|verb| keys.of(verb));
    match task {
        Task::Move if keys.uses_gamepad() => ("Walk to the golden ring", format!("{forward} moves you, and the other turns you.")),
        Task::Move => ("Walk to the golden ring", format!("{forward}, {left}, {back} and {right} move you, and the mouse turns you.")),
        Task::Strike => ("Cut the swordsman down", format!("{strike} strikes. The third blow in a row is slow and heavy, and breaks a guard. This one will not fight back.")),
        Task::Block => ("Block two blows", format!("He glows before he swings. Face him and hold your shield up: {block}. A little still gets through.")),
        Task::Parry => ("Parry a blow", format!("{block} parries if it comes just before the blow, as he flashes white. He reels, and your blows hurt him more.")),
        Task::Dodge => ("Dodge a blow", format!("{dodge} darts the way that you walk. Nothing can hit you meanwhile, not even a brute's hammer.")),
        Task::Hide => ("Hide from the sentry", "He sees all that lies in his cone, and his mark fills as he grows suspicious. Stand in the ring, behind the crates.".to_owned()),
        Task::Ambush => ("Take him unawares", format!("He has turned his back. Hold {sneak} to sneak up: one blow fells an enemy who has noticed nothing.")),
        Task::Power => ("Raise cover", format!("{power} collapses the blue square ahead of you anew, as cover. Aimed at a bridge, it breaks that. Kills and parries recharge it.")),
        Task::Done => ("You are ready", "Play starts a run of five bouts.".to_owned()),
    }
}

fn show(
    mut contexts: EguiContexts,
    class: Res<Tutorial>,
    keys: KeyNames,
    mut areas: ResMut<PanelAreas>,
) -> Result {
    let ((task, how), lessons) = (words(class.task, &keys), Task::Done.lesson());
    areas.show(contexts.ctx_mut()?, "lesson", Align2::CENTER_TOP, 440.0, |ui| {
        ui.label(
            RichText::new(format!(
                "LESSON {} OF {lessons}",
                (class.task.lesson() + 1).min(lessons)
            ))
            .size(13.0)
            .color(FAINT),
        );
        ui.label(RichText::new(task).size(21.0).color(GOLD));
        ui.label(RichText::new(how).size(14.0));
    });
    Ok(())
}
