use std::path::PathBuf;

use bevy::prelude::*;
use wavewright::recipe::{
    DensityRecipe, Input, OverlapRecipe, PathsRecipe, Readable, Recipe, Subject, TilesRecipe,
};
use wavewright::{Picture, Rgba};

use super::ledger::Ledger;
use crate::{
    GreyMapAsset, LevelAsset, OverlapGenerator, PathGenerator, SampleAsset, SketchAsset,
    TileGenerator, TilesetAsset,
};

/// Where on the disk the game's assets are.
#[derive(Resource, Default)]
pub(crate) struct AssetFolder(pub PathBuf);

impl AssetFolder {
    /// Has an asset that is edited captured anew.
    pub fn watch(app: &mut App) {
        fn forget<A: Asset>(
            mut events: MessageReader<AssetEvent<A>>,
            mut ledgers: Query<&mut Ledger>,
        ) {
            for event in events.read() {
                if let AssetEvent::Modified { id } = event {
                    ledgers.iter_mut().for_each(|mut ledger| ledger.forget(id.untyped()));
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
    ledger: &'a mut Ledger,
    world: &'a World,
}

/// The recipe of the entity's generator, if it has one and its assets have loaded.
pub(crate) fn capture(entity: &mut EntityWorldMut) -> Option<Recipe> {
    Ledger::consult(entity, |ledger, entity| {
        let mut capture = Capture { ledger, world: entity.world() };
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
            let mut recipe = OverlapRecipe::new(
                capture.input(&own.sample, |sample| sample.0.clone())?,
                own.size,
            );
            (recipe.options, recipe.pins) = (own.options.clone(), own.pins.clone());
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
        self.ledger.input(handle.clone().untyped(), || {
            let value = value(self.world.resource::<Assets<A>>().get(handle)?);
            let file = handle
                .path()
                .zip(self.world.get_resource::<AssetFolder>())
                .map(|(path, folder)| folder.0.join(path.path()));
            Some(match file.filter(|file| file.is_file()) {
                Some(file) => Input::linked(value, file),
                None => Input::made(value),
            })
        })
    }

    fn grey(&mut self, handle: &Handle<GreyMapAsset>) -> Option<Input<Picture>> {
        self.input(handle, |map| map.map(|&grey| Rgba([grey, grey, grey, u8::MAX])))
    }

    fn tiles(&mut self, own: &TileGenerator) -> Option<TilesRecipe> {
        let mut recipe =
            TilesRecipe::new(self.input(&own.tileset, |tileset| tileset.0.clone())?, own.size);
        if let Some(shape) = &own.shape {
            recipe.shape = Some(self.grey(shape)?);
        }
        for density in &own.densities {
            let make =
                if density.is_of_floor { DensityRecipe::of_floor } else { DensityRecipe::of_tiles };
            recipe.densities.push(make(density.tiles.clone(), self.grey(&density.map)?));
        }
        (recipe.layers, recipe.periodic, recipe.straightness) =
            (own.layers, own.periodic, own.straightness);
        (recipe.choices, recipe.constraints, recipe.redraws) =
            (own.choices.clone(), own.stated.clone(), own.redraws.clone());
        Some(recipe)
    }
}
