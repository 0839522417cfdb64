use std::path::PathBuf;

use bevy::prelude::*;
use wavewright::recipe::{Input, PathsRecipe, Readable, Recipe, Subject, TilesRecipe};

use super::input_handles::InputHandles;
use crate::assets::{GreyMapAsset, LevelAsset, SampleAsset, SketchAsset, TilesetAsset};
use crate::generation::tiles::TileGenerator;
use crate::generation::{OverlapGenerator, PathGenerator};

/// Where on the disk the game's assets are.
#[derive(Resource, Default)]
pub(crate) struct AssetFolder(pub PathBuf);

impl AssetFolder {
    /// Has an asset that is edited captured anew.
    pub fn watch(app: &mut App) {
        fn forget<A: Asset>(
            mut events: MessageReader<AssetEvent<A>>,
            mut all_handles: Query<&mut InputHandles>,
        ) {
            for event in events.read() {
                if let AssetEvent::Modified { id } = event {
                    all_handles
                        .iter_mut()
                        .for_each(|mut input_handles| input_handles.forget(id.untyped()));
                }
            }
        }
        let all = (
            forget::<SampleAsset>,
            forget::<SketchAsset>,
            forget::<LevelAsset>,
            forget::<GreyMapAsset>,
            forget::<TilesetAsset>,
        );
        app.add_systems(First, all.chain());
    }
}

struct Capture<'a> {
    input_handles: &'a mut InputHandles,
    world: &'a World,
}

/// The recipe of the entity's generator, if it has one and its assets have loaded.
pub(crate) fn capture(entity: &mut EntityWorldMut) -> Option<Recipe> {
    InputHandles::scope(entity, |input_handles, entity| {
        let mut capture = Capture { input_handles, world: entity.world() };
        let (subject, settings) = if let Some(own) = entity.get::<TileGenerator>() {
            (Subject::Tiles(capture.tiles(own)?), own.settings)
        } else if let Some(own) = entity.get::<PathGenerator>() {
            let sketch = capture.input(&own.sketch, |sketch| sketch.picture())?;
            let mut recipe =
                PathsRecipe::new(sketch, capture.input(&own.level, |level| level.picture())?);
            (recipe.options, recipe.routes) = (own.options.clone(), own.routes.clone());
            (Subject::Paths(recipe), own.settings)
        } else {
            let own = entity.get::<OverlapGenerator>()?;
            let recipe = own
                .description()
                .with_inputs(|picture| {
                    capture.input(picture, |picture| picture.0.clone()).ok_or(())
                })
                .ok()?;
            (Subject::Overlap(recipe), own.settings)
        };
        let mut recipe = Recipe::new(subject);
        recipe.settings = settings;
        Some(recipe)
    })
}

impl Capture<'_> {
    fn input<A: Asset, T: Readable + Clone + Send + Sync + 'static>(
        &mut self,
        handle: &Handle<A>,
        value: impl FnOnce(&A) -> T,
    ) -> Option<Input<T>> {
        self.input_handles.input(handle.clone().untyped(), || {
            let value = value(self.world.resource::<Assets<A>>().get(handle)?);
            let file = handle
                .path()
                .zip(self.world.get_resource::<AssetFolder>())
                .map(|(path, folder)| folder.0.join(path.path()));
            Some(match file.filter(|file| wavewright::files::store::is_file(file)) {
                Some(file) => Input::linked(value, file),
                None => Input::made(value),
            })
        })
    }

    fn tiles(&mut self, own: &TileGenerator) -> Option<TilesRecipe> {
        let tileset = self.input(&own.tileset, |tileset| tileset.0.clone())?;
        own.description()
            .with_inputs(tileset, |map| self.input(map, GreyMapAsset::picture).ok_or(()))
            .ok()
    }
}
