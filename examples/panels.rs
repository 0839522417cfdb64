//! One line puts the designer's panels on a game's generators. With `--own-egui`, the app has an
//! `EguiPlugin` of its own as well, and `--panels-first` adds the plugins the other way round.

mod common;

use bevy::prelude::*;
use bevy_wavewright::bevy_egui::EguiPlugin;
use bevy_wavewright::prelude::*;

fn main() {
    let mut app = App::new();
    let has = |flag| std::env::args().any(|argument| argument == flag);
    if has("--panels-first") {
        app.add_plugins((PanelsPlugin::default(), DefaultPlugins));
    } else {
        app.add_plugins((DefaultPlugins, PanelsPlugin::default()));
    }
    app.add_plugins(common::view(Vec3::new(0.0, 96.0, 84.0), Color::srgb_u8(0xbf, 0xe0, 0xee)))
        .add_systems(Startup, setup);
    if has("--own-egui") {
        app.add_plugins(EguiPlugin::default());
    }
    app.run();
}

fn setup(mut commands: Commands, assets: Res<AssetServer>) {
    commands.spawn((
        Name::new("Field"),
        TileGenerator::new(assets.load("tilesets/arena.ron"), Size::new(9, 10)),
        TileScene::default(),
        Transform::from_xyz(-32.0, 0.0, 0.0),
    ));
    commands.spawn((
        Name::new("Mine"),
        FromRecipe(assets.load("recipes/mine.ron")),
        Transform::from_xyz(8.0, 0.0, 0.0).with_scale(Vec3::splat(0.3)),
    ));
}
