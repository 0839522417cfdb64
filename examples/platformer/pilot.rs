//! Plays a level's walkthrough, with the controls that a player has.

use bevy::prelude::*;
use bevy_rapier3d::prelude::Velocity;
use bevy_wavewright::plans::{Action, Step};
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::TileMap;

use super::body::{self, Controls, GRAVITY, Player, RUNNING};

#[derive(Component)]
pub struct Pilot {
    steps: Vec<Step>,
    /// The step that it is taking.
    next: usize,
    has_jumped: bool,
}

impl Pilot {
    pub fn new(map: &TileMap) -> Self {
        Self { steps: map.walkthrough(), next: 0, has_jumped: false }
    }
}

pub fn plugin(app: &mut App) {
    app.add_systems(FixedUpdate, play.before(body::steer));
}

fn play(
    player: Single<(&mut Pilot, &Player, &mut Controls, &Transform, &Velocity)>,
    level: Single<&GeneratedTiles>,
) {
    let ((mut pilot, player, mut controls, place, velocity), map) =
        (player.into_inner(), level.map());
    let way_to = |step: &Step| {
        (body::middle_of(map, step.cell) - place.translation).xy()
            + Vec2::Y * (body::SIZE.y - 1.0) / 2.0
    };
    let is_there =
        |step: &Step| player.is_standing && way_to(step).abs().cmplt(Vec2::new(0.2, 0.25)).all();
    if let Some(reached) =
        pilot.steps.iter().rposition(is_there).filter(|&own| own + 1 != pilot.next)
    {
        (pilot.next, pilot.has_jumped) = (reached + 1, false);
    }
    let Some(&step) = pilot.steps.get(pilot.next) else {
        *controls = Controls::default();
        return;
    };
    let way = way_to(&step);
    // The rise goes on until a fall from here would come down beyond the step.
    let time_to_fall = (2.0 * (-way.y).max(0.0) / GRAVITY).sqrt();
    let needs_height = way.y > -0.35 || way.x.abs() > RUNNING * time_to_fall;
    let takes_off = (!pilot.has_jumped || way.y > 0.5) && player.is_standing && !controls.jumps;
    let jumps = step.action == Action::Jump
        && (takes_off || controls.jumps && velocity.linear.y > 0.0 && needs_height);
    pilot.has_jumped |= takes_off && jumps;
    let is_by_a_ladder =
        map.get(step.cell).is_some_and(|own| own.has_tag("ladder")) && way.x.abs() < 0.45 && !jumps;
    let climb = if is_by_a_ladder { (8.0 * way.y).clamp(-1.0, 1.0) + 0.001 } else { 0.0 };
    *controls = Controls { run: (6.0 * way.x).clamp(-1.0, 1.0), climb, jumps };
}
