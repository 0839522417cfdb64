//! The player's moves, one at a time.

use bevy::input::gamepad::{
    GamepadConnection, GamepadConnectionEvent, RawGamepadAxisChangedEvent,
    RawGamepadButtonChangedEvent, RawGamepadEvent,
};

use super::*;

#[test]
fn a_blow_is_taken_blocked_parried_or_dodged_by_the_timing() {
    let warning = Kind::Swordsman.stats(&default()).warning;
    // The verb, how long before the blow it is pressed, the health lost, and whether he reels.
    for (verb, lead, lost, reels) in [
        (Verb::Sneak, 0.1, 15.0, false),
        (Verb::Block, 0.5, 3.0, false),
        (Verb::Block, 0.1, 0.0, true),
        (Verb::Dodge, 0.07, 0.0, false),
    ] {
        let mut game = Game::duel();
        game.get::<Fighter>(game.enemy).attack();
        game.run(warning - lead);
        game.hold(verb, lead + 0.2);
        assert_eq!(
            (game.health_lost(game.player), game.get::<Fighter>(game.enemy).stance == Stance::Reel),
            (lost, reels),
            "{verb:?} {lead}"
        );
    }
}

#[test]
fn the_third_blow_in_a_row_is_heavy_and_three_slow_ones_are_not() {
    let mut game = Game::duel();
    game.hold(Verb::Strike, 1.2);
    assert_eq!(game.health_lost(game.enemy), 63.0);
    let mut game = Game::duel();
    for _ in 0..3 {
        game.hold(Verb::Strike, 0.1);
        game.run(1.2);
    }
    assert_eq!(game.health_lost(game.enemy), 51.0);
}

#[test]
fn the_power_breaks_a_bridge_and_one_who_walks_on_climbs_out_of_the_pond() {
    for seed in 0..4 {
        let mut game = Game::on(GroundKind::Colosseum, seed);
        let map = game.map();
        let bridges = |map: &TileMap| {
            map.layout()
                .cells()
                .filter(|&cell| map.get(cell).unwrap().has_tag("bridge"))
                .collect::<Vec<_>>()
        };
        let (bridge, before) = (bridges(&map)[0], bridges(&map).len());
        let (turn, at) =
            (map.variant(bridge).unwrap().turn(), Vec3::from(map.layout().centre(bridge)));
        let across = Quat::from_rotation_y(turn) * Vec3::NEG_Z;
        game.put_player(at - across * 2.3, across);
        game.hold(Verb::Power, 1.0);
        assert!(
            bridges(&game.map()).len() <= before - 2
                && game.map().get(bridge).unwrap().has_tag("water"),
            "{seed}"
        );
        game.hold(Verb::Forward, 0.9);
        game.run(1.0);
        assert!(
            game.health_lost(game.player) > 0.0 && game.at().y > -0.01 && game.can_reach_the_camp(),
            "{seed}"
        );
    }
}

#[test]
fn the_power_raises_cover_on_every_ground_and_cuts_nobody_off() {
    for ground in GroundKind::ALL {
        let (mut game, mut raised) = (Game::on(ground, 2), 0);
        for place in 0..8 {
            let open = &game.app.world().resource::<Places>().open;
            let at = open[place * 37 % open.len()];
            game.app.insert_resource(Changes::new(place as u64, f32::INFINITY));
            game.put_player(at, -at);
            let before = game.map();
            game.hold(Verb::Power, 0.6);
            game.run(0.1);
            let changes = game.app.world().resource::<Changes>();
            assert_eq!(changes.done == 0, changes.charge == 1.0, "a try that fails is free");
            let after = game.map();
            raised += usize::from(
                after
                    .cells()
                    .zip(before.cells())
                    .any(|(new, old)| new != old && new.has_tag(ground.plan().cover)),
            );
            assert!(game.can_reach_the_camp());
        }
        assert!(raised >= 4, "{ground:?}: {raised}");
    }
}

#[test]
fn a_drop_from_a_terrace_hurts_and_one_from_a_ledge_does_not() {
    for (height, lost) in [(1.5, 0.0), (3.0, 6.0)] {
        let mut game = Game::duel();
        let at = game.at();
        game.put_player(at + Vec3::Y * height, Vec3::NEG_Z);
        game.run(1.0);
        assert_eq!((game.health_lost(game.player), game.at().y.abs() < 0.05), (lost, true));
    }
}

#[test]
fn a_key_that_is_taken_is_swapped_and_both_work() {
    let mut game = Game::duel();
    game.app
        .world_mut()
        .resource_mut::<Preferences>()
        .bindings
        .set(Verb::Back, Input::Key(KeyCode::Space));
    assert_eq!(
        game.app.world().resource::<Preferences>().bindings.get(Verb::Dodge),
        Input::Key(KeyCode::KeyS)
    );
    let before = game.at();
    game.hold(Verb::Back, 0.3);
    assert!(
        game.at().z > before.z + 0.5 && game.get::<Fighter>(game.player).stance == Stance::Ready
    );
    game.hold(Verb::Dodge, 0.1);
    assert_eq!(game.get::<Fighter>(game.player).stance, Stance::Dodge);
}

#[test]
fn a_gamepad_strikes_walks_and_turns_and_the_look_can_be_inverted() {
    for inverts_look in [false, true] {
        let mut game = Game::duel();
        let world = game.app.world_mut();
        world.resource_mut::<Preferences>().inverts_look = inverts_look;
        let pad = world.spawn_empty().id();
        world.write_message(GamepadConnectionEvent::new(
            pad,
            GamepadConnection::Connected {
                name: "pad".to_owned(),
                vendor_id: None,
                product_id: None,
            },
        ));
        game.run(0.1);
        for value in [1.0, 0.0] {
            game.app.world_mut().write_message(RawGamepadEvent::Button(
                RawGamepadButtonChangedEvent::new(pad, GamepadButton::RightTrigger, value),
            ));
            game.run(0.3);
        }
        assert_eq!(game.health_lost(game.enemy), 17.0);
        let (before, pitch) = (game.at(), game.get::<Player>(game.player).pitch);
        for axis in [GamepadAxis::LeftStickX, GamepadAxis::RightStickX, GamepadAxis::RightStickY] {
            game.app.world_mut().write_message(RawGamepadEvent::Axis(
                RawGamepadAxisChangedEvent::new(pad, axis, 1.0),
            ));
        }
        game.run(0.3);
        assert!(game.at().x > before.x + 0.4);
        let player = game.get::<Player>(game.player);
        assert!(player.yaw < -0.4 && (player.pitch > pitch) == inverts_look);
    }
}
