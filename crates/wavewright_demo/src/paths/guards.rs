//! Puts guards on the routes, and takes them off when the routes go.

use bevy::prelude::*;
use bevy_wavewright::prelude::*;

use crate::screen::Screen;

/// The length of route for each guard, unless that would make too many.
const BEAT: f32 = 26.0;
const MOST_GUARDS: usize = 150;

#[derive(Component)]
pub struct Guard {
    pub route_index: usize,
    pub route: WorldRoute,
}

pub fn plugin(app: &mut App) {
    app.add_observer(dismiss).add_observer(post.run_if(in_state(Screen::Paths)));
}

fn post(generated: On<PathsGenerated>, mut commands: Commands) {
    let total: f32 = generated.routes.iter().map(WorldRoute::length).sum();
    let beat = BEAT.max(total / MOST_GUARDS as f32);
    for (route_index, route) in generated.routes.iter().enumerate().take(MOST_GUARDS) {
        let count = (route.length() / beat).round().max(1.0);
        for place in 0..count as u32 {
            commands.spawn((
                Guard { route_index, route: route.clone() },
                Agent::default(),
                AgentGoal::Patrol(route.clone()),
                Transform::from_translation(route.point_at(route.length() * place as f32 / count)),
            ));
        }
    }
}

fn dismiss(
    _: On<Discard, GeneratedPaths>,
    guards: Query<Entity, With<Guard>>,
    mut commands: Commands,
) {
    guards.iter().for_each(|guard| commands.entity(guard).despawn());
}
