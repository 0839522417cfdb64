//! Inspectors and scenes can see the components.

use bevy::prelude::*;
use bevy::reflect::serde::{ReflectDeserializer, ReflectSerializer};
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::Pin;
use serde::de::DeserializeSeed;

use crate::support::Game;

#[test]
fn an_inspector_edits_a_generator() {
    let mut game = Game::new();
    let own = TileGenerator::new(game.load("tilesets/cave.ron"), Size::new(8, 8))
        .with(Pin::new([4, 4], "floor"));
    let generator = game.spawn(own);
    let mut reflected = game
        .world_mut()
        .get_reflect_mut(generator, std::any::TypeId::of::<TileGenerator>())
        .unwrap();
    *reflected.path_mut::<u32>("size.width").unwrap() = 11;
    *reflected.path_mut::<u64>("settings.seed").unwrap() = 5;
    game.await_phase(generator, Phase::Finished);
    let map = game.get::<GeneratedTiles>(generator).map();
    assert_eq!((map.size().width, map.seed(), map.get([4, 4]).unwrap().tile()), (11, 5, "floor"));
}

#[test]
fn components_survive_the_text_of_a_scene() {
    fn round_trip<C: Component + FromReflect + PartialEq + std::fmt::Debug>(
        game: &Game,
        component: C,
    ) {
        let registry = game.world().resource::<AppTypeRegistry>().read();
        assert!(registry.get_type_data::<ReflectComponent>(std::any::TypeId::of::<C>()).is_some());
        let text = ron::to_string(&ReflectSerializer::new(&component, &registry)).unwrap();
        let read = ReflectDeserializer::new(&registry)
            .deserialize(&mut ron::Deserializer::from_str(&text).unwrap());
        assert_eq!(C::from_reflect(&*read.unwrap()), Some(component));
    }
    let game = Game::new();
    round_trip(&game, Agent::default().with_speed(5.0));
    round_trip(
        &game,
        AgentGoal::Patrol(WorldRoute::closed([Vec3::ZERO, Vec3::X, Vec3::Z]).unwrap()),
    );
    round_trip(&game, TileScene::two_d());
    round_trip(&game, Agent::default().with_size(AgentSize::disc(2.0)));
    round_trip(&game, NavLink::ladder(Vec3::ZERO, Vec3::Y).with_cost(2.0));
    round_trip(&game, NavShape::from(Circle::new(2.0)));
    round_trip(&game, TileCosts::default().with("#road", 0.5));
    round_trip(&game, Budget::Steps(3));
    round_trip(&game, NavMeshRole::Obstacle);
    round_trip(&game, PatternMesh::default().with_height(Rgba::hex(0x102030), 2.0));
}

#[test]
#[expect(deprecated, reason = "the old fields must go on working")]
fn an_edit_takes_effect_in_the_recipe_and_in_its_deprecated_twin() {
    let mut game = Game::new();
    let own = TileGenerator::new(game.load("tilesets/cave.ron"), Size::new(8, 8));
    let level = game.spawn(own);
    game.await_phase(level, Phase::Finished);
    for (path, width) in [("others.size.width", 12), ("size.width", 9), ("others.size.width", 10)] {
        *game.edit::<TileGenerator>(level).path_mut::<u32>(path).unwrap() = width;
        game.await_phase(level, Phase::Finished);
        let generator = game.get::<TileGenerator>(level);
        let made = game.get::<GeneratedTiles>(level).map().size();
        assert_eq!([made, generator.size, generator.recipe().size], [Size::new(width, 8); 3]);
    }
}

/// Saved scenes and `.meta` files name types by these paths.
#[test]
fn type_paths_are_as_they_were_released() {
    let game = Game::new();
    let registry = game.world().resource::<AppTypeRegistry>().read();
    let released = include_str!("type_paths.txt").lines();
    let lost: Vec<_> =
        released.filter(|path| registry.get_with_type_path(path).is_none()).collect();
    assert_eq!(lost, [""; 0]);
}
