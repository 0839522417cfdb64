use std::time::Duration;

use bevy::prelude::*;

/// A scale of 0 has no inverse, which lighting and physics need.
const LEAST_SCALE: f32 = 0.01;

/// A tile that is still popping up.
#[derive(Component)]
#[component(storage = "SparseSet")]
pub(super) struct PopIn(Timer);

impl PopIn {
    pub fn new(duration: Duration) -> Self {
        Self(Timer::new(duration, TimerMode::Once))
    }
}

pub(super) fn animate(
    mut tiles: Query<(Entity, &mut PopIn, &mut Transform)>,
    time: Res<Time>,
    mut commands: Commands,
) {
    for (entity, mut pop_in, mut transform) in &mut tiles {
        if pop_in.0.tick(time.delta()).is_finished() {
            transform.scale = Vec3::ONE;
            commands.entity(entity).try_remove::<PopIn>();
        } else {
            let grown = EaseFunction::CubicOut.sample_clamped(pop_in.0.fraction());
            transform.scale = Vec3::splat(grown.max(LEAST_SCALE));
        }
    }
}
