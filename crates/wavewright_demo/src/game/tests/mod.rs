//! A bout without a window, which a test sets up and plays through the keys and buttons.

mod encounters;
mod moves;

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::TileMap;

use super::choices::Choices;
use super::fighter::{Fighter, Kind, Stance};
use super::ground::changes::Changes;
use super::ground::places::Places;
use super::ground::plan::GroundKind;
use super::headless;
use super::input::bindings::{Input, Verb};
use super::player::Player;
use super::senses::Senses;
use crate::preferences::Preferences;
use crate::screen::Screen;

/// With one swordsman, who has no mind and so stands still.
struct Game {
    app: App,
    player: Entity,
    enemy: Entity,
}

impl Game {
    fn on(ground: GroundKind, seed: u64) -> Self {
        let mut app = headless::app(Screen::Bout);
        headless::begin(&mut app, Choices { ground, seed, enemies: Some(1), ..default() }).unwrap();
        headless::step(&mut app);
        let world = app.world_mut();
        let player = world.query_filtered::<Entity, With<Player>>().single(world).unwrap();
        let enemy = world.query_filtered::<Entity, With<Senses>>().single(world).unwrap();
        world.entity_mut(enemy).remove::<Behaviour>();
        Self { app, player, enemy }
    }

    /// Face to face in the fort's yard.
    fn duel() -> Self {
        let mut game = Self::on(GroundKind::Colosseum, 1);
        let yard = Vec3::from(game.map().layout().centre(GroundKind::Colosseum.plan().camp));
        game.put_player(yard, Vec3::NEG_Z);
        let place =
            Transform::from_translation(yard + Vec3::NEG_Z * 1.8).looking_to(Vec3::Z, Vec3::Y);
        *game.get::<Transform>(game.enemy) = place;
        game.get::<Senses>(game.enemy).learn_of(yard);
        game.run(0.1);
        game
    }

    fn get<T: Component<Mutability = bevy::ecs::component::Mutable>>(
        &mut self,
        entity: Entity,
    ) -> Mut<'_, T> {
        self.app.world_mut().get_mut(entity).unwrap()
    }

    fn map(&mut self) -> TileMap {
        let world = self.app.world_mut();
        world.query::<&GeneratedTiles>().single(world).unwrap().map().clone()
    }

    fn put_player(&mut self, at: Vec3, facing: Vec3) {
        self.get::<Transform>(self.player).translation = at;
        self.get::<Player>(self.player).yaw = ops::atan2(-facing.x, -facing.z);
        self.run(0.1);
    }

    fn at(&mut self) -> Vec3 {
        self.get::<Transform>(self.player).translation
    }

    fn health_lost(&mut self, entity: Entity) -> f32 {
        let fighter = self.get::<Fighter>(entity);
        (fighter.stats.health - fighter.health).round()
    }

    fn run(&mut self, seconds: f32) {
        (0..(seconds * 30.0).round() as u32).for_each(|_| headless::step(&mut self.app));
    }

    fn hold(&mut self, verb: Verb, seconds: f32) {
        let input = self.app.world().resource::<Preferences>().bindings.get(verb);
        match input {
            Input::Key(key) => {
                self.app.world_mut().resource_mut::<ButtonInput<KeyCode>>().press(key)
            }
            Input::Mouse(button) => {
                self.app.world_mut().resource_mut::<ButtonInput<MouseButton>>().press(button)
            }
        }
        self.run(seconds);
        self.app.world_mut().resource_mut::<ButtonInput<KeyCode>>().release_all();
        self.app.world_mut().resource_mut::<ButtonInput<MouseButton>>().release_all();
    }

    fn can_reach_the_camp(&mut self) -> bool {
        let (at, world) = (self.at(), self.app.world());
        world.resource::<Places>().within(world.resource(), at, 0.7).is_some()
    }
}
