use bevy::prelude::*;
use wavewright::recipe::{Input, OverlapRecipe, PathsRecipe, Recipe, Subject, TilesRecipe};
use wavewright::tiles::Tileset;
use wavewright::{InputError, Picture, Settings};

use super::ledger::Ledger;
use crate::generation::{DensityMap, dismiss};
use crate::{
    Behaviour, BlockSetAsset, GreyMapAsset, LevelAsset, OverlapGenerator, PathGenerator,
    SampleAsset, SketchAsset, TileGenerator, TileScene, TilesetAsset,
};

/// Makes the entity's generator that of the recipe. One of another kind goes, with its views. What
/// a recipe cannot say, such as a game's own constraints, stays.
pub(crate) fn apply(recipe: &Recipe, entity: &mut EntityWorldMut) -> Result<(), InputError> {
    let subject = &recipe.subject;
    if !matches!(subject, Subject::Tiles(_)) && dismiss::<TileGenerator>(entity) {
        entity.remove::<TileScene>();
    }
    let was_picture =
        !matches!(subject, Subject::Overlap(_)) && dismiss::<OverlapGenerator>(entity);
    let was_paths = !matches!(subject, Subject::Paths(_)) && dismiss::<PathGenerator>(entity);
    if was_picture || was_paths {
        #[cfg(feature = "render")]
        entity.remove::<(crate::WavePlane, crate::RouteLines)>();
        #[cfg(any(feature = "render", feature = "rapier"))]
        entity.remove::<crate::LevelScene>();
    }
    Ledger::consult(entity, |ledger, entity| match subject {
        Subject::Overlap(own) => overlap(own, recipe.settings, ledger, entity),
        Subject::Paths(own) => paths(own, recipe.settings, ledger, entity),
        Subject::Tiles(own) => tiles(own, recipe.settings, ledger, entity),
        _ => Ok(()),
    })
}

/// Gives the entity the recipe's tree, if that is what it makes.
pub(super) fn animate(recipe: &Recipe, entity: &mut EntityWorldMut) -> Result<(), InputError> {
    if let Subject::Behaviours(own) = &recipe.subject {
        let blocks =
            entity.resource_mut::<Assets<BlockSetAsset>>().add(BlockSetAsset(own.chosen_blocks()?));
        entity.insert(Behaviour::new(blocks, &own.kind).with_settings(recipe.settings));
    }
    Ok(())
}

fn overlap(
    own: &OverlapRecipe,
    settings: Settings,
    ledger: &mut Ledger,
    entity: &mut EntityWorldMut,
) -> Result<(), InputError> {
    let sample =
        ledger.handle(&own.sample, entity, || Ok(SampleAsset(Picture::clone(&own.sample))))?;
    let generator = OverlapGenerator::new(sample, own.size)
        .with_options(own.options.clone())
        .with_settings(settings);
    #[cfg(feature = "render")]
    if !entity.contains::<OverlapGenerator>() && !entity.contains::<crate::WaveSprite>() {
        entity.insert_if_new(crate::WavePlane::default());
    }
    entity.insert(
        own.pins.iter().fold(generator, |generator, pin| generator.with_pin(pin.at, pin.colour)),
    );
    Ok(())
}

fn paths(
    own: &PathsRecipe,
    settings: Settings,
    ledger: &mut Ledger,
    entity: &mut EntityWorldMut,
) -> Result<(), InputError> {
    let level = ledger.handle(&own.level, entity, || own.read_level().map(LevelAsset))?;
    // The level shows even while the sketch is still blank.
    #[cfg(any(feature = "render", feature = "rapier"))]
    if let Some(scene) = entity.get_mut::<crate::LevelScene>() {
        scene.map_unchanged(|scene| &mut scene.level).set_if_neq(level.clone());
    } else if !entity.contains::<PathGenerator>() {
        entity.insert(crate::LevelScene::new(level.clone()));
    }
    // Routes of another level must not stay on show if the sketch is unsound.
    if entity.get::<PathGenerator>().is_some_and(|known| known.level != level)
        && own.read_sketch().is_err()
    {
        dismiss::<PathGenerator>(entity);
    }
    let sketch = ledger.handle(&own.sketch, entity, || own.read_sketch().map(SketchAsset))?;
    #[cfg(feature = "render")]
    if !entity.contains::<PathGenerator>() {
        entity.insert_if_new(crate::RouteLines::default());
    }
    entity.insert(
        PathGenerator::new(sketch, level)
            .with_options(own.options.clone())
            .with_routes(own.routes.clone())
            .with_settings(settings),
    );
    Ok(())
}

fn tiles(
    own: &TilesRecipe,
    settings: Settings,
    ledger: &mut Ledger,
    entity: &mut EntityWorldMut,
) -> Result<(), InputError> {
    let tileset =
        ledger.handle(&own.tileset, entity, || Ok(TilesetAsset(Tileset::clone(&own.tileset))))?;
    let known = entity.get::<TileGenerator>().filter(|known| known.tileset == tileset).cloned();
    let mut generator = known.unwrap_or_else(|| TileGenerator::new(tileset, own.size));
    let mut grey = |picture: &Input<Picture>| {
        ledger.handle(picture, entity, || Ok(GreyMapAsset(picture.brightness())))
    };
    generator.shape = own.shape.as_ref().map(&mut grey).transpose()?;
    generator.densities.clear();
    for density in &own.densities {
        generator.densities.push(DensityMap {
            tiles: density.tiles.clone(),
            map: grey(&density.map)?,
            is_of_floor: density.is_of_floor,
        });
    }
    (generator.size, generator.layers, generator.periodic) = (own.size, own.layers, own.periodic);
    (generator.straightness, generator.settings) = (own.straightness, settings);
    (generator.choices, generator.stated, generator.redraws) =
        (own.choices.clone(), own.constraints.clone(), own.redraws.clone());
    if !entity.contains::<TileGenerator>() {
        entity.insert_if_new(TileScene::default());
    }
    entity.insert(generator);
    Ok(())
}
