use std::time::Duration;

use bevy::prelude::*;

/// A scale of 0 has no inverse, which lighting and physics need.
const SEED_SCALE: f32 = 0.01;

/// A tile that is still popping up.
#[derive(Component)]
#[component(storage = "SparseSet")]
pub(super) struct Rising(Timer);

impl Rising {
    pub fn new(duration: Duration) -> Self {
        Self(Timer::new(duration, TimerMode::Once))
    }
}

pub(super) fn animate(
    mut tiles: Query<(Entity, &mut Rising, &mut Transform)>,
    time: Res<Time>,
    mut commands: Commands,
) {
    for (entity, mut rising, mut transform) in &mut tiles {
        if rising.0.tick(time.delta()).is_finished() {
            transform.scale = Vec3::ONE;
            commands.entity(entity).try_remove::<Rising>();
        } else {
            let grown = EaseFunction::CubicOut.sample_clamped(rising.0.fraction());
            transform.scale = Vec3::splat(grown.max(SEED_SCALE));
        }
    }
}
