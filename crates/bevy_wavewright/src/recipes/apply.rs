use bevy::prelude::*;
use wavewright::recipe::{OverlapRecipe, PathsRecipe, Recipe, Subject, TilesRecipe};
use wavewright::tiles::Tileset;
use wavewright::{InputError, Picture, Settings};

use super::input_handles::InputHandles;
use crate::assets::{
    BlockSetAsset, GreyMapAsset, LevelAsset, SampleAsset, SketchAsset, TilesetAsset,
};
use crate::behaviour::Behaviour;
use crate::generation::tiles::TileGenerator;
use crate::generation::{OverlapGenerator, PathGenerator, remove_generator};
use crate::scene::tiles::TileScene;

/// Makes the entity's generator that of the recipe. One of another kind goes, with its views. What
/// a recipe cannot say, such as a game's own constraints, stays.
pub(crate) fn apply(recipe: &Recipe, entity: &mut EntityWorldMut) -> Result<(), InputError> {
    let subject = &recipe.subject;
    if !matches!(subject, Subject::Tiles(_)) && remove_generator::<TileGenerator>(entity) {
        entity.remove::<TileScene>();
    }
    let was_picture =
        !matches!(subject, Subject::Overlap(_)) && remove_generator::<OverlapGenerator>(entity);
    let was_paths =
        !matches!(subject, Subject::Paths(_)) && remove_generator::<PathGenerator>(entity);
    if was_picture || was_paths {
        #[cfg(feature = "render")]
        entity.remove::<(crate::scene::views::WavePlane, crate::scene::views::RouteLines)>();
        #[cfg(any(feature = "render", feature = "rapier", feature = "agents"))]
        entity.remove::<crate::scene::level::LevelScene>();
    }
    InputHandles::scope(entity, |input_handles, entity| match subject {
        Subject::Overlap(own) => overlap(own, recipe.settings, input_handles, entity),
        Subject::Paths(own) => paths(own, recipe.settings, input_handles, entity),
        Subject::Tiles(own) => tiles(own, recipe.settings, input_handles, entity),
        _ => Ok(()),
    })
}

/// Gives the entity the recipe's tree, if that is what it makes.
pub(super) fn apply_behaviour(
    recipe: &Recipe,
    entity: &mut EntityWorldMut,
) -> Result<(), InputError> {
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
    input_handles: &mut InputHandles,
    entity: &mut EntityWorldMut,
) -> Result<(), InputError> {
    let description = own.with_inputs(|picture| {
        input_handles.handle(picture, entity, || Ok(SampleAsset(Picture::clone(picture))))
    })?;
    #[cfg(feature = "render")]
    if !entity.contains::<OverlapGenerator>()
        && !entity.contains::<crate::scene::views::WaveSprite>()
    {
        entity.insert_if_new(crate::scene::views::WavePlane::default());
    }
    entity.insert(OverlapGenerator::from_description(description).with_settings(settings));
    Ok(())
}

fn paths(
    own: &PathsRecipe,
    settings: Settings,
    input_handles: &mut InputHandles,
    entity: &mut EntityWorldMut,
) -> Result<(), InputError> {
    let level = input_handles.handle(&own.level, entity, || own.read_level().map(LevelAsset))?;
    // The level shows even while the sketch is still blank.
    #[cfg(any(feature = "render", feature = "rapier", feature = "agents"))]
    if let Some(scene) = entity.get_mut::<crate::scene::level::LevelScene>() {
        scene.map_unchanged(|scene| &mut scene.level).set_if_neq(level.clone());
    } else if !entity.contains::<PathGenerator>() {
        entity.insert(crate::scene::level::LevelScene::new(level.clone()));
    }
    // Routes of another level must not stay on show if the sketch is unsound.
    if entity.get::<PathGenerator>().is_some_and(|known| known.level != level)
        && own.read_sketch().is_err()
    {
        remove_generator::<PathGenerator>(entity);
    }
    let sketch =
        input_handles.handle(&own.sketch, entity, || own.read_sketch().map(SketchAsset))?;
    #[cfg(feature = "render")]
    if !entity.contains::<PathGenerator>() {
        entity.insert_if_new(crate::scene::views::RouteLines::default());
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
    input_handles: &mut InputHandles,
    entity: &mut EntityWorldMut,
) -> Result<(), InputError> {
    let tileset = input_handles
        .handle(&own.tileset, entity, || Ok(TilesetAsset(Tileset::clone(&own.tileset))))?;
    let description = own.with_inputs(tileset, |map| {
        input_handles.handle(map, entity, || Ok(GreyMapAsset(map.brightness())))
    })?;
    if let Some(mut generator) = entity.get_mut::<TileGenerator>() {
        generator.set_description(description);
        generator.settings = settings;
    } else {
        entity.insert_if_new(TileScene::default());
        entity.insert(TileGenerator::from_description(description).with_settings(settings));
    }
    Ok(())
}
