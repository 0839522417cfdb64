//! What is shown of the stage: the wave while it collapses, and then the walls and routes.

use std::time::Duration;

use bevy::prelude::*;
use bevy_wavewright::prelude::*;

use crate::screen::Screen;

const COLLAPSE_TIME: Duration = Duration::from_secs(5);
/// The walls' height while they would hide the collapse, and how quickly they rise each second.
const LOW_WALLS: f32 = 0.3;
const RISING_EAGERNESS: f32 = 3.5;

#[derive(Resource, Clone, Copy, Default, PartialEq)]
pub struct Layers {
    /// Whether the collapsed cells stay on the floor.
    pub cells: bool,
    pub navmesh: bool,
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Layers>()
        .add_observer(configure_level.run_if(in_state(Screen::Paths)))
        .add_observer(lower_walls.run_if(in_state(Screen::Paths)))
        .add_systems(
            Update,
            (show_cells, show_navmesh, raise_walls).run_if(in_state(Screen::Paths)),
        );
}

fn configure_level(added: On<Add, LevelScene>, mut commands: Commands) {
    commands
        .entity(added.entity)
        .insert((Budget::Paced(COLLAPSE_TIME), RouteLines::default().with_width(0.5)));
}

fn lower_walls(added: On<Add, LevelWalls>, mut commands: Commands) {
    commands.entity(added.entity).insert(Transform::from_scale(Vec3::ONE.with_y(LOW_WALLS)));
}

fn show_cells(
    layers: Res<Layers>,
    stage: Single<(Entity, &Progress, Has<WavePlane>)>,
    mut commands: Commands,
) {
    let (entity, progress, is_shown) = *stage;
    let is_wanted = match progress.phase() {
        Phase::Finished => layers.cells,
        Phase::Collapsing | Phase::Failed => true,
        _ => false,
    };
    if is_wanted && !is_shown {
        commands.entity(entity).insert(WavePlane::default());
    } else if is_shown && !is_wanted {
        commands.entity(entity).remove::<WavePlane>();
    }
}

fn show_navmesh(
    layers: Res<Layers>,
    view: Option<Single<Entity, With<NavMeshView>>>,
    mut commands: Commands,
) {
    match view {
        Some(view) if !layers.navmesh => commands.entity(*view).despawn(),
        None if layers.navmesh => {
            commands.spawn((NavMeshView::default(), DespawnOnExit(Screen::Paths)));
        }
        _ => {}
    }
}

fn raise_walls(
    progress: Single<&Progress>,
    mut walls: Single<&mut Transform, With<LevelWalls>>,
    time: Res<Time>,
) {
    let height = if progress.phase() == Phase::Finished { 1.0 } else { LOW_WALLS };
    walls.scale.y.smooth_nudge(&height, RISING_EAGERNESS, time.delta_secs());
}
