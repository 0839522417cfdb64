//! Recipes as generators, and generators as recipes.

mod apply;
#[cfg(feature = "egui")]
mod capture;
mod input_handles;

use bevy::ecs::schedule::InternedScheduleLabel;
use bevy::prelude::*;

use crate::assets::{AssetAccess, RecipeAsset, Unavailable};
use crate::base::Step;
use crate::generation::{Budget, Playback, Progress, failure};
pub(crate) use apply::apply;
#[cfg(feature = "egui")]
pub(crate) use capture::{AssetFolder, capture};

/// Gives its entity the generator that a recipe describes, and again whenever the recipe changes.
///
/// It adds the usual views unless the entity has them: a [`TileScene`](crate::TileScene), a
/// `WavePlane`, or a `LevelScene` with `RouteLines`. A recipe for a tree gives a
/// [`Behaviour`](crate::Behaviour). Constraints that the game has added to the generator in code
/// stay when the recipe changes, and so does [`with_level`](crate::TileGenerator::with_level).
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_wavewright::prelude::*;
/// fn spawn_level(mut commands: Commands, assets: Res<AssetServer>) {
///     commands.spawn(FromRecipe(assets.load("recipes/cave.ron")));
/// }
/// ```
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug)]
#[require(Playback, Budget, Progress, Transform)]
pub struct FromRecipe(pub Handle<RecipeAsset>);

/// The recipe that was last applied, or that failed to load.
#[derive(Component)]
struct Followed(AssetId<RecipeAsset>);

pub(crate) fn add(app: &mut App, schedule: InternedScheduleLabel) {
    app.register_type::<FromRecipe>();
    app.add_systems(schedule, follow.in_set(Step::FollowRecipes));
}

fn follow(
    followers: Query<(Entity, &FromRecipe, Option<&Followed>, &Progress)>,
    mut recipes: AssetAccess<RecipeAsset>,
    mut commands: Commands,
) {
    let changes = recipes.changes();
    for (entity, FromRecipe(handle), followed, progress) in &followers {
        let is_outdated =
            changes.iter().any(|change| change.outdates(handle, progress.error().is_some()));
        if followed.is_some_and(|followed| followed.0 == handle.id()) && !is_outdated {
            continue;
        }
        let recipe = match recipes.fetch(handle) {
            Ok(recipe) => Ok(recipe.0.clone()),
            Err(Unavailable::Failed { error, .. }) => Err(*error),
            Err(Unavailable::Loading) => continue,
        };
        commands.entity(entity).try_insert(Followed(handle.id())).queue_silenced(
            move |mut entity: EntityWorldMut| {
                let applied = recipe.and_then(|recipe| {
                    apply(&recipe, &mut entity)?;
                    apply::apply_behaviour(&recipe, &mut entity)
                });
                if let Err(error) = applied {
                    failure(error.into()).apply(entity);
                }
            },
        );
    }
}
