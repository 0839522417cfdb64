//! The plugin's shape: a game's systems run beside its own, and it neither blocks nor owns a thread.

use bevy::prelude::*;

use crate::imports::source_files;
use crate::support::Game;

#[test]
fn the_plugin_neither_blocks_nor_starts_a_thread() {
    for (module, code) in source_files("bevy_wavewright") {
        for word in
            ["block_on", "thread::", "TaskPoolBuilder", "with_threads(threads)", "bake_while"]
        {
            assert!(!code.contains(word), "{module:?} has {word}");
        }
    }
}

#[test]
fn only_thinking_takes_the_whole_world() {
    let mut game = Game::new();
    game.update();
    let systems = game.get_schedule(Update).unwrap().systems().unwrap();
    let is_sync_point = |system: &dyn System<In = (), Out = ()>| {
        system.system_type() == std::any::TypeId::of::<ApplyDeferred>()
    };
    assert_eq!(
        systems.filter(|(_, system)| system.is_exclusive() && !is_sync_point(&***system)).count(),
        1
    );
}
