//! Parts that are whole glTF scenes. A still copy stands in for each until Bevy has loaded it, and for
//! good if the file is not among the game's assets.

use bevy::gltf::Gltf;
use bevy::prelude::*;
use bevy::world_serialization::WorldInstanceReady;
use wavewright::tiles::look::LiveScene;

use super::{Tile, despawn_all};
use crate::view_children::ViewChildren;

/// Those of one tile or prop.
#[derive(Default)]
pub(super) struct LiveScenes(Vec<(LiveScene, Transform, Vec<Entity>)>);

#[derive(Component)]
pub(super) struct LivePart {
    file: Handle<Gltf>,
    index: usize,
    stand_ins: Vec<Entity>,
}

impl LiveScenes {
    pub fn add(&mut self, scene: &LiveScene, place: Transform, stand_in: Entity) {
        match self.0.iter_mut().find(|(known, ..)| known == scene) {
            Some((.., stand_ins)) => stand_ins.push(stand_in),
            None => self.0.push((scene.clone(), place, vec![stand_in])),
        }
    }

    pub fn spawn(self, owner: &mut EntityWorldMut) {
        for (scene, place, stand_ins) in
            self.0.into_iter().filter(|(scene, ..)| scene.file.is_relative())
        {
            let Some(server) = owner
                .get_resource::<AssetServer>()
                .filter(|_| owner.world().contains_resource::<Assets<Gltf>>())
            else {
                return;
            };
            let part = LivePart { file: server.load(scene.file), index: scene.index, stand_ins };
            let place = place * Transform::from_matrix(Mat4::from_cols_array(&scene.placement));
            ViewChildren::<Tile>::spawn(owner, (part, place, Visibility::Inherited));
        }
    }
}

pub(super) fn spawn_loaded(
    parts: Query<(Entity, &LivePart), Without<WorldAssetRoot>>,
    files: Option<Res<Assets<Gltf>>>,
    mut commands: Commands,
) {
    let Some(files) = files else { return };
    for (entity, part) in &parts {
        if let Some(scene) = files.get(&part.file).and_then(|file| file.scenes.get(part.index)) {
            commands.entity(entity).try_insert(WorldAssetRoot(scene.clone()));
        }
    }
}

/// Plays the file's first animation, over and over.
pub(super) fn start(
    ready: On<WorldInstanceReady>,
    parts: Query<&LivePart>,
    children: Query<&Children>,
    mut players: Query<&mut AnimationPlayer>,
    files: Option<Res<Assets<Gltf>>>,
    graphs: Option<ResMut<Assets<AnimationGraph>>>,
    mut commands: Commands,
) {
    let Ok(part) = parts.get(ready.entity) else { return };
    let stand_ins = part.stand_ins.clone();
    commands.queue(move |world: &mut World| despawn_all(world, stand_ins));
    let clip = files.and_then(|files| files.get(&part.file)?.animations.first().cloned());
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
