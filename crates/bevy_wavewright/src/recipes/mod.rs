//! Recipes as generators, and generators as recipes.

mod apply;
#[cfg(feature = "egui")]
mod capture;
mod ledger;

use bevy::prelude::*;
use wavewright::recipe::Recipe;

use crate::assets::{Absence, fetch};
use crate::generation::failure;
use crate::plugin::Within;
use crate::{Budget, Playback, Progress, WavewrightSystems};
pub(crate) use apply::apply;
#[cfg(feature = "egui")]
pub(crate) use capture::{AssetFolder, capture};

/// All that goes into one result: a RON file, such as the panels save.
#[derive(Asset, TypePath, Clone, Debug, Deref, DerefMut)]
pub struct RecipeAsset(pub Recipe);

/// Gives its entity the generator that a recipe describes, and again whenever the recipe changes.
///
/// It adds the usual views unless the entity has them: a [`TileScene`](crate::TileScene), a
/// `WavePlane`, or a `LevelScene` with `RouteLines`. A recipe for a tree gives a
/// [`Behaviour`](crate::Behaviour).
#[derive(Component, Clone, Debug, PartialEq)]
#[require(Playback, Budget, Progress, Transform)]
pub struct FromRecipe(pub Handle<RecipeAsset>);

/// The recipe that was last applied, or that failed to load.
#[derive(Component)]
struct Followed(AssetId<RecipeAsset>);

/// It comes before the generators start.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FollowRecipes;

pub(crate) fn add(app: &mut App) {
    app.add_systems(Within(WavewrightSystems::Start), follow.in_set(FollowRecipes));
}

fn follow(
    followers: Query<(Entity, &FromRecipe, Option<&Followed>, &Progress)>,
    (recipes, server): (Res<Assets<RecipeAsset>>, Res<AssetServer>),
    mut events: MessageReader<AssetEvent<RecipeAsset>>,
    mut commands: Commands,
) {
    let events: Vec<_> = events.read().collect();
    for (entity, FromRecipe(handle), followed, progress) in &followers {
        let is_news = |event: &&AssetEvent<_>| {
            event.is_modified(handle) || (event.is_added(handle) && progress.error().is_some())
        };
        if followed.is_some_and(|followed| followed.0 == handle.id()) && !events.iter().any(is_news)
        {
            continue;
        }
        let recipe = match fetch(handle, &recipes, &server) {
            Ok(recipe) => Ok(recipe.0.clone()),
            Err(Absence::Failed { error, .. }) => Err(error),
            Err(Absence::Loading) => continue,
        };
        commands.entity(entity).try_insert(Followed(handle.id())).queue_silenced(
            move |mut entity: EntityWorldMut| {
                let applied = recipe.and_then(|recipe| {
                    apply(&recipe, &mut entity)?;
                    apply::animate(&recipe, &mut entity)
                });
                if let Err(error) = applied {
                    failure(error.into()).apply(entity);
                }
            },
        );
    }
}
