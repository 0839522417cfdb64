use bevy::ecs::schedule::InternedScheduleLabel;
use bevy::prelude::*;
use wavewright::Error;
use wavewright::paths::Level;

use crate::assets::{AssetAccess, LevelAsset, Unavailable};
use crate::base::{BackgroundTask, EntityUpdate, Step, ViewChildren};

/// Builds a level as children of its entity: with the `render` feature a floor mesh and a wall
/// mesh, and with `rapier` a collider for each. [`cell_to_local`](crate::cell_to_local) tells where
/// the cells go.
///
/// It ends with [`LevelBuilt`] or [`LevelFailed`]. Changing a field or the asset builds it again.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_wavewright::{prelude::*, tiles::*};
/// fn spawn_walls(mut commands: Commands, assets: Res<AssetServer>) {
///     commands.spawn(LevelScene::new(assets.load("levels/courtyard.map")).with_wall_height(2.0));
/// }
/// ```
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug)]
#[require(Transform, Unbuilt)]
#[cfg_attr(feature = "render", require(Visibility))]
#[non_exhaustive]
#[type_path = "bevy_wavewright::level::scene"]
pub struct LevelScene {
    /// The level.
    pub level: Handle<LevelAsset>,
    /// The height of the obstacles, from 0.01 to 1000. 2 by default.
    pub wall_height: f32,
    /// The colour of the floor.
    pub floor_colour: Color,
    /// The colour of the obstacles that border on free space.
    pub wall_colour: Color,
    /// The colour of the obstacles behind those.
    pub fill_colour: Color,
}

impl LevelScene {
    /// The level in the default colours.
    pub fn new(level: Handle<LevelAsset>) -> Self {
        Self {
            level,
            wall_height: 2.0,
            floor_colour: Color::srgb_u8(0xf2, 0xe8, 0xd5),
            wall_colour: Color::srgb_u8(0x9a, 0xa5, 0xc4),
            fill_colour: Color::srgb_u8(0x5d, 0x67, 0x88),
        }
    }

    /// Sets the height of the obstacles.
    #[must_use]
    pub fn with_wall_height(self, wall_height: f32) -> Self {
        Self { wall_height, ..self }
    }

    /// Sets the colours of the floor, the walls and what lies behind them.
    #[must_use]
    pub fn with_colours(self, floor_colour: Color, wall_colour: Color, fill_colour: Color) -> Self {
        Self { floor_colour, wall_colour, fill_colour, ..self }
    }
}

/// A [`LevelScene`] has got its meshes and colliders.
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct LevelBuilt {
    /// The level's entity.
    pub entity: Entity,
}

/// A [`LevelScene`]'s file is missing or broken.
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct LevelFailed {
    /// The level's entity.
    pub entity: Entity,
    /// The cause. It is logged as well.
    pub error: Error,
}

/// Marks a level whose parts are still to come.
#[derive(Component, Default)]
struct Unbuilt;

pub(crate) fn add(app: &mut App, schedule: InternedScheduleLabel) {
    app.register_type::<LevelScene>();
    ViewChildren::<LevelScene>::despawn_with_view(app);
    #[cfg(feature = "render")]
    app.register_type::<super::LevelWalls>();
    #[cfg(feature = "agents")]
    crate::scene::ground::UnbuiltScenes::include::<(With<LevelScene>, With<Unbuilt>)>(
        app,
        crate::scene::ground::OldColliders::AllReplaced,
    );
    app.add_systems(
        schedule,
        (start_building, BackgroundTask::<LevelScene>::collect).chain().in_set(Step::BuildLevels),
    );
}

fn start_building(
    scenes: Query<(
        Entity,
        Ref<LevelScene>,
        Has<Unbuilt>,
        Has<BackgroundTask<LevelScene>>,
        Has<ViewChildren<LevelScene>>,
    )>,
    mut levels: AssetAccess<LevelAsset>,
    mut commands: Commands,
) {
    let changes = levels.changes();
    for (entity, scene, is_unbuilt, is_building, has_parts) in &scenes {
        let is_outdated =
            changes.iter().any(|change| change.outdates(&scene.level, !is_building && !has_parts));
        if !(scene.is_changed() || is_outdated || (is_unbuilt && !is_building)) {
            continue;
        }
        let mut target = commands.entity(entity);
        target.try_insert(Unbuilt).try_remove::<BackgroundTask<LevelScene>>();
        match levels.fetch(&scene.level) {
            Ok(level) => {
                let (level, scene) = (level.0.clone(), LevelScene::clone(&scene));
                target
                    .try_insert(BackgroundTask::<LevelScene>::spawn(move || build(&level, scene)));
            }
            Err(Unavailable::Failed { error, .. }) => {
                warn!("level {entity} cannot be built: {error}");
                target.try_remove::<Unbuilt>();
                commands.trigger(LevelFailed { entity, error: (*error).into() });
            }
            Err(Unavailable::Loading) => {}
        }
    }
}

fn build(level: &Level, scene: LevelScene) -> EntityUpdate {
    let wall_height = if scene.wall_height.is_nan() { 0.0 } else { scene.wall_height };
    let scene = scene.with_wall_height(wall_height.clamp(0.01, 1000.0));
    #[cfg(feature = "rapier")]
    let colliders = super::colliders::LevelColliders::new(level, scene.wall_height);
    #[cfg(all(feature = "agents", not(feature = "rapier")))]
    let ground = super::ground::shapes(level, scene.wall_height);
    #[cfg(feature = "render")]
    let meshes = super::meshes::LevelMeshes::new(level, &scene);
    EntityUpdate::new(move |mut owner| {
        ViewChildren::<LevelScene>::clear(&mut owner);
        #[cfg(feature = "rapier")]
        colliders.spawn(&mut owner);
        #[cfg(all(feature = "agents", not(feature = "rapier")))]
        ViewChildren::<LevelScene>::spawn(&mut owner, (Name::new("Ground"), ground));
        #[cfg(feature = "render")]
        meshes.spawn(&mut owner);
        let entity = owner.remove::<Unbuilt>().id();
        owner.into_world_mut().trigger(LevelBuilt { entity });
    })
}
