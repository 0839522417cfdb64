//! Parts that are whole glTF scenes. A still copy stands in for each until Bevy has loaded it, and for
//! good if the file is not among the game's assets.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use bevy::asset::AssetServerMode;
use bevy::asset::io::AssetSourceId;
use bevy::gltf::Gltf;
use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{IoTaskPool, Task};
use bevy::world_serialization::WorldInstanceReady;
use wavewright::tiles::look::LiveScene;

use super::{Tile, despawn_all};
use crate::base::ViewChildren;

/// Those of one tile or prop.
#[derive(Default)]
pub(super) struct LiveScenes(Vec<(LiveScene, Transform, Vec<Entity>)>);

#[derive(Component)]
pub(super) struct LivePart {
    file: Option<Handle<Gltf>>,
    index: usize,
    stand_ins: Vec<Entity>,
}

/// Bevy panics at a scene's component that is not registered, which they only all are with its
/// `reflect_auto_register` feature.
pub(super) fn register_types(app: &mut App) {
    use bevy::{animation, camera, gltf, light, mesh};
    macro_rules! register { ($($kind:ty),+) => { $(app.register_type::<$kind>();)+ }; }
    register!(
        Transform,
        GlobalTransform,
        bevy::transform::components::TransformTreeChanged,
        Name,
        ChildOf,
        Children
    );
    register!(Visibility, InheritedVisibility, ViewVisibility, camera::visibility::VisibilityClass);
    register!(Mesh3d, MeshMaterial3d<StandardMaterial>, camera::primitives::Aabb);
    register!(mesh::skinning::SkinnedMesh, camera::visibility::DynamicSkinnedMeshBounds);
    register!(
        gltf::GltfExtras,
        gltf::GltfSceneExtras,
        gltf::GltfMeshExtras,
        gltf::GltfMaterialExtras
    );
    register!(gltf::GltfSceneName, gltf::GltfMeshName, gltf::GltfMaterialName);
    register!(AnimationPlayer, animation::AnimationTargetId, animation::AnimatedBy);
    register!(
        light::PointLight,
        camera::primitives::CubemapFrusta,
        camera::visibility::CubemapVisibleEntities
    );
    register!(
        light::SpotLight,
        camera::primitives::Frustum,
        camera::visibility::VisibleMeshEntities
    );
}

/// Whether the app has a loader for it, and it could be among the assets.
pub(super) fn may_be_an_asset(file: &Path, world: &World) -> bool {
    file.is_relative() && world.contains_resource::<Assets<Gltf>>()
}

/// On a part whose file has not been looked for yet.
#[derive(Component)]
pub(super) struct WantedFile(PathBuf);

/// Looks for each file before it is loaded, because loading one that is not there logs an error.
pub(super) fn load_files(
    mut parts: Query<(Entity, &WantedFile, &mut LivePart)>,
    mut searches: Local<HashMap<PathBuf, Task<bool>>>,
    server: Res<AssetServer>,
    mut commands: Commands,
) {
    let mut found = HashMap::new();
    searches.retain(|file, search| {
        check_ready(search).map(|is_there| found.insert(file.clone(), is_there)).is_none()
    });
    for (entity, WantedFile(file), mut part) in &mut parts {
        match found.get(file) {
            Some(true) => {
                part.file = Some(server.load(file.clone()));
                commands.entity(entity).try_remove::<WantedFile>();
            }
            Some(false) => commands.entity(entity).try_despawn(),
            None if searches.contains_key(file) => {}
            None => {
                let search = IoTaskPool::get().spawn(is_an_asset(server.clone(), file.clone()));
                searches.insert(file.clone(), search);
            }
        }
    }
}

async fn is_an_asset(server: AssetServer, file: PathBuf) -> bool {
    let Ok(source) = server.get_source(AssetSourceId::Default) else { return false };
    server.mode() == AssetServerMode::Processed || source.reader().read(&file).await.is_ok()
}

impl LiveScenes {
    pub fn add(&mut self, scene: &LiveScene, place: Transform, stand_in: Entity) {
        match self.0.iter_mut().find(|(known, ..)| known == scene) {
            Some((.., stand_ins)) => stand_ins.push(stand_in),
            None => self.0.push((scene.clone(), place, vec![stand_in])),
        }
    }

    /// Gives each one's entity, and the first of its stand-ins.
    pub fn spawn(self, owner: &mut EntityWorldMut) -> Vec<(Entity, Entity)> {
        let mut spawned = Vec::new();
        for (scene, place, stand_ins) in self.0 {
            let stand_in = stand_ins[0];
            let part = LivePart { file: None, index: scene.index, stand_ins };
            let place = place * Transform::from_matrix(Mat4::from_cols_array(&scene.placement));
            spawned.push((
                ViewChildren::<Tile>::spawn(
                    owner,
                    (part, WantedFile(scene.file), place, Visibility::Inherited),
                ),
                stand_in,
            ));
        }
        spawned
    }
}

pub(super) fn spawn_loaded(
    parts: Query<(Entity, &LivePart), Without<WorldAssetRoot>>,
    files: Option<Res<Assets<Gltf>>>,
    scenes: Option<Res<Assets<WorldAsset>>>,
    types: Res<AppTypeRegistry>,
    mut commands: Commands,
) {
    let Some((files, scenes)) = files.zip(scenes) else { return };
    for (entity, part) in &parts {
        let Some(file) = &part.file else { continue };
        let Some(handle) = files.get(file).and_then(|file| file.scenes.get(part.index)) else {
            continue;
        };
        let Some(WorldAsset { world }) = scenes.get(handle) else { continue };
        let mut kinds = world
            .archetypes()
            .iter()
            .filter(|own| !own.is_empty() && !own.contains(bevy::ecs::resource::IS_RESOURCE))
            .flat_map(|own| own.components());
        let is_registered = |&kind| {
            world
                .components()
                .get_info(kind)
                .and_then(|info| info.type_id())
                .is_some_and(|id| types.read().contains(id))
        };
        if kinds.all(is_registered) {
            commands.entity(entity).try_insert(WorldAssetRoot(handle.clone()));
        } else {
            warn_once!(
                "{:?} stays still: its scene needs Bevy's `reflect_auto_register` feature",
                file.path()
            );
            commands.entity(entity).try_despawn();
        }
    }
}

/// Plays the file's first animation, over and over.
pub(super) fn start(
    ready: On<WorldInstanceReady>,
    parts: Query<&LivePart>,
    children: Query<&Children>,
    mut players: Query<&mut AnimationPlayer>,
    mut cameras: Query<&mut Camera>,
    files: Option<Res<Assets<Gltf>>>,
    graphs: Option<ResMut<Assets<AnimationGraph>>>,
    mut commands: Commands,
) {
    let Ok(part) = parts.get(ready.entity) else { return };
    let stand_ins = part.stand_ins.clone();
    commands.queue(move |world: &mut World| despawn_all(world, stand_ins));
    // One that the artist left in would take over the window.
    for entity in children.iter_descendants(ready.entity) {
        if let Ok(mut camera) = cameras.get_mut(entity) {
            camera.is_active = false;
        }
    }
    let clip = files.and_then(|files| files.get(part.file.as_ref()?)?.animations.first().cloned());
    let Some((clip, mut graphs)) = clip.zip(graphs) else { return };
    let (graph, node) = AnimationGraph::from_clip(clip);
    let graph = graphs.add(graph);
    for entity in children.iter_descendants(ready.entity) {
        if let Ok(mut player) = players.get_mut(entity) {
            player.play(node).repeat();
            commands.entity(entity).try_insert(AnimationGraphHandle(graph.clone()));
        }
    }
}
