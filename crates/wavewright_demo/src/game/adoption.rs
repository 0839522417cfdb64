//! Takes tiles and blocks from the studio into the arena.

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::Tiling;
use bevy_wavewright::wavewright::InputError;
use bevy_wavewright::wavewright::recipe::{
    BehavioursRecipe, Recipe, Subject, TileChoices, TilesRecipe,
};
use bevy_wavewright::wavewright::tiles::TileModel;

use super::choices::Choices;
use super::fighter::Kind;
use super::game_assets::{GameAssets, Minds, Tiles};
use super::ground::plan::GroundKind;

const NEEDED_TILES: [&str; 6] =
    ["fort corner 3", "fort wall 3", "fort yard", "fort gate", "#road", "#cover"];

#[derive(Event)]
pub struct Adopt(pub Recipe);

pub fn why_unsuitable(recipe: &Recipe, game_assets: &GameAssets) -> Option<String> {
    let checked = match &recipe.subject {
        Subject::Tiles(own) => check_tiles(own, game_assets),
        Subject::Behaviours(own) => check_blocks(own, game_assets),
        _ => Err(InputError::new("it takes tiles and behaviour blocks")),
    };
    checked.err().map(|error| {
        format!(
            "This does not suit the arena: {}. Start from \"Arena ground\" or \"Enemy minds\".",
            error.cause()
        )
    })
}

fn check_tiles(own: &TilesRecipe, game_assets: &GameAssets) -> Result<(), InputError> {
    let (tiles, width) = (&own.tileset, game_assets.colosseum.set.cell_width());
    if tiles.tiling() != Tiling::Square || tiles.is_layered() || tiles.cell_width() != width {
        return Err(InputError::new(format!(
            "it takes one layer of squares that are {width} wide, with a fort"
        )));
    }
    let model = TileModel::new(tiles)?;
    NEEDED_TILES.iter().try_for_each(|&needed| model.select(&needed.into()).map(drop))
}

fn check_blocks(own: &BehavioursRecipe, game_assets: &GameAssets) -> Result<(), InputError> {
    let facts: Vec<_> = game_assets.own_minds.set.facts().collect();
    let actions: Vec<_> =
        game_assets.own_minds.set.blocks().iter().map(|block| block.action()).collect();
    Kind::ENEMIES.iter().try_for_each(|kind| {
        let kind = kind.name_in(&own.blocks);
        match own.blocks.kinds().any(|known| known == kind) {
            true => own.blocks.check_against(kind, &facts, &actions),
            false => Err(InputError::new(format!("these blocks are not for any {kind}"))),
        }
    })
}

/// The switches become the room's, so that they can be changed back there.
pub fn adopt(
    adopted: On<Adopt>,
    mut game_assets: ResMut<GameAssets>,
    mut choices: ResMut<Choices>,
    server: Res<AssetServer>,
) -> Result {
    match &adopted.0.subject {
        Subject::Tiles(own) => {
            let mut weights = TileChoices::default();
            weights.weights.clone_from(&own.choices.weights);
            let set = weights.apply(&own.tileset)?;
            let tiles = Tiles { handle: server.add(TilesetAsset(set.clone())), set };
            if let Some(shape) = &own.shape {
                game_assets.adopted.outline = Some(server.add(GreyMapAsset(shape.brightness())));
            }
            let chosen = own.choices.apply(&own.tileset)?;
            choices.tiles_off =
                tiles.free().filter(|tile| !chosen.is_enabled(tile)).map(str::to_owned).collect();
            choices.look = own
                .choices
                .look
                .as_deref()
                .or(tiles.set.look_names().next())
                .unwrap_or_default()
                .to_owned();
            (choices.seed, choices.is_twisted) = (adopted.0.settings.seed, own.shape.is_some());
            (choices.ground, game_assets.adopted.colosseum) = (GroundKind::Colosseum, Some(tiles));
        }
        Subject::Behaviours(own) => {
            let mut weighted = own.clone();
            choices.blocks_off = std::mem::take(&mut weighted.switched_off);
            let set = weighted.chosen_blocks()?;
            game_assets.adopted.minds =
                Some(Minds { handle: server.add(BlockSetAsset(set.clone())), set });
        }
        _ => {}
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::built_in;
    use crate::game::headless;
    use crate::screen::Screen;

    #[test]
    fn tiles_without_ponds_or_ruins_are_still_played_on_but_not_in_a_run() {
        let recipe = built_in::load("recipes/arena.ron", |bytes, name| {
            Recipe::decode(bytes, name, built_in::read)
        })
        .unwrap();
        for (round, has_ponds) in [(None, false), (Some(0), true)] {
            let mut app = headless::app(Screen::Bout);
            assert_eq!(why_unsuitable(&recipe, app.world().resource()), None);
            app.insert_resource(Choices { round, ..default() })
                .world_mut()
                .trigger(Adopt(recipe.clone()));
            let choices = app.world().resource::<Choices>().clone();
            headless::begin(&mut app, choices).unwrap();
            let world = app.world_mut();
            let tiles = world.query::<&GeneratedTiles>().single(world).unwrap();
            assert_eq!(tiles.map().cells().any(|placed| placed.has_tag("water")), has_ponds);
        }
    }
}
