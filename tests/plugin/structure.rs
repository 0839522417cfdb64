//! The plugin's shape: data flows one way through its modules, and a game's systems run beside its own.

use std::path::Path;

use bevy::prelude::*;

use crate::support::Game;

/// Without comments, in which links may point anywhere.
fn code_in(path: &Path) -> String {
    if path.is_dir() {
        return std::fs::read_dir(path)
            .unwrap()
            .map(|entry| code_in(&entry.unwrap().path()))
            .collect();
    }
    std::fs::read_to_string(path)
        .unwrap()
        .split_inclusive('\n')
        .filter(|line| !line.trim_start().starts_with("//"))
        .collect()
}

#[test]
fn each_module_uses_only_those_before_it() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("crates/bevy_wavewright/src");
    let root = code_in(&source.join("lib.rs"));
    let modules: Vec<&str> =
        root.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect();
    assert!(modules.len() > 10);
    for (place, module) in modules.iter().enumerate() {
        let folder = source.join(module);
        let code = code_in(&if folder.is_dir() { folder } else { folder.with_extension("rs") });
        for path in code.split("crate::").skip(1) {
            let used = path
                .split(|letter: char| !letter.is_alphanumeric() && letter != '_')
                .next()
                .unwrap();
            assert!(modules[..=place].contains(&used), "{module} uses crate::{used}");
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
