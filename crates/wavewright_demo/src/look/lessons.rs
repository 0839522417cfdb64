//! The tutorial's words, its ring, and the sentry's cone.

use bevy::prelude::*;
use bevy_egui::egui::{Align2, RichText};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};

use super::insight::Inspected;
use super::shape_mesh::{MeshSpawner, colour};
use crate::game::Step;
use crate::game::tutorial::{Lesson, RING, Tutorial};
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
    if class.lesson == Lesson::Hide && class.ring.is_some() {
        commands.entity(class.opponent).try_insert_if_new(Inspected);
    }
}

fn words(lesson: Lesson) -> [&'static str; 2] {
    match lesson {
        Lesson::Move => ["Walk to the golden ring", "WASD moves you, and the mouse turns you."],
        Lesson::Strike => [
            "Cut the swordsman down",
            "Get close, and left click to strike. This one will not fight back.",
        ],
        Lesson::Block => [
            "Block two blows",
            "He glows before he swings. Face him and hold the right button: a blocked blow leaves \
             him reeling.",
        ],
        Lesson::Hide => [
            "Hide from the sentry",
            "He sees all that lies in his cone. Stand in the ring, behind the crates.",
        ],
        Lesson::Ambush => [
            "Take him unawares",
            "He has turned his back. Hold Shift to sneak up: one blow fells an enemy who has \
             noticed nothing.",
        ],
        Lesson::Done => ["You are ready", "On to the preparation room."],
    }
}

fn show(mut contexts: EguiContexts, class: Res<Tutorial>, mut areas: ResMut<PanelAreas>) -> Result {
    let ([task, how], lessons) = (words(class.lesson), Lesson::Done as usize);
    areas.show(contexts.ctx_mut()?, "lesson", Align2::CENTER_TOP, 440.0, |ui| {
        ui.label(
            RichText::new(format!(
                "LESSON {} OF {lessons}",
                (class.lesson as usize + 1).min(lessons)
            ))
            .size(11.0)
            .color(FAINT),
        );
        ui.label(RichText::new(task).size(21.0).color(GOLD));
        ui.label(RichText::new(how).size(14.0));
    });
    Ok(())
}
