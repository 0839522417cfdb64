//! A side view's walkthrough, replayed in the example's physics.

#[path = "../../examples/platformer/body.rs"]
mod body;
#[path = "../../examples/platformer/pilot.rs"]
mod pilot;

use bevy::prelude::*;
use bevy_wavewright::plans::*;
use bevy_wavewright::prelude::*;

use crate::support::Game;

/// Whether the goal was reached without a death, and the ways of moving that the walkthrough has.
fn replay(jump: Jump, seed: u64) -> (bool, Vec<Action>) {
    let mut game = Game::with(|app| _ = app.add_plugins((body::plugin, pilot::plugin)));
    let generator =
        TileGenerator::new(game.load("maps/ledges.tmx"), Size::new(72, 20)).with_seed(seed);
    let level = game.spawn(generator.with_plan(SideView::default().with_jump(jump)));
    game.await_phase(level, Phase::Finished);
    game.frames(2);
    let map = game.get::<GeneratedTiles>(level).map().clone();
    let player = game
        .world_mut()
        .query_filtered::<Entity, With<body::Player>>()
        .single(game.world())
        .unwrap();
    game.insert(player, pilot::Pilot::new(&map));
    let goal = map.plan().unwrap().markers_of(MarkerKind::Goal).next().unwrap().cell;
    let arrives = (0..200).any(|_| {
        game.frames(10);
        body::cell_at(&map, game.position(player)) == Some(goal)
    });
    (
        arrives && game.get::<body::Player>(player).deaths == 0,
        map.walkthrough().iter().map(|step| step.action).collect(),
    )
}

#[test]
fn the_walkthrough_can_be_played_with_physics() {
    let mut actions = Vec::new();
    for seed in 1..=12 {
        let (arrives, own) = replay(body::JUMP, seed);
        assert!(arrives, "seed {seed}");
        actions.extend(own);
    }
    assert!(
        [Action::Jump, Action::Climb, Action::Fall].iter().all(|action| actions.contains(action))
    );
}

#[test]
fn a_level_for_a_stronger_jump_cannot() {
    assert!(!replay(Jump::new(6, 9), 1).0);
}
