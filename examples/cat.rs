//! A game's own facts and actions: a cat prowls, eats and naps. It needs no window.

use std::time::Duration;

use bevy::app::ScheduleRunnerPlugin;
use bevy::prelude::*;
use bevy_wavewright::prelude::*;

#[derive(Component)]
struct Cat {
    hunger: f32,
    energy: f32,
}

fn main() {
    App::new()
        .add_plugins(MinimalPlugins.set(ScheduleRunnerPlugin::run_loop(Duration::from_millis(20))))
        .add_plugins(WavewrightPlugin::default())
        .add_fact("hunger", |In(npc): In<Entity>, cats: Query<&Cat>| {
            cats.get(npc).map_or(0.0, |cat| cat.hunger)
        })
        .add_fact("energy", |In(npc): In<Entity>, cats: Query<&Cat>| {
            cats.get(npc).map_or(0.0, |cat| cat.energy)
        })
        .add_action("prowl", spend_time(0.3, -0.2))
        .add_action("eat", spend_time(-0.8, 0.0))
        .add_action("nap", spend_time(0.05, 0.6))
        .add_systems(Startup, |mut commands: Commands, assets: Res<AssetServer>| {
            let behaviour = Behaviour::new(assets.load("behaviours/cat.ron"), "cat").with_seed(2);
            commands.spawn((Cat { hunger: 0.0, energy: 1.0 }, behaviour));
        })
        .add_observer(|begun: On<BlockBegun>, minds: Query<&Thinking>| {
            minds
                .get(begun.entity)
                .iter()
                .for_each(|mind| println!("{}, in {}", begun.block, mind.tree()));
        })
        .add_observer(|failed: On<BehaviourFailed>| eprintln!("{}", failed.error))
        .run();
}

/// An action that changes the cat by so much each second.
fn spend_time(hunger: f32, energy: f32) -> impl FnMut(In<Acting>, Query<&mut Cat>, Res<Time>) {
    move |In(acting), mut cats, time| {
        if let Ok(mut cat) = cats.get_mut(acting.npc) {
            cat.hunger += hunger * time.delta_secs();
            cat.energy += energy * time.delta_secs();
        }
    }
}
