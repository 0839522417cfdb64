//! The panels beside a game's own cameras, picking and code.

use bevy::camera::Viewport;
use bevy::picking::backend::PointerHits;
use bevy::picking::pointer::{Location, PointerId, PointerLocation};
use bevy::prelude::*;
use bevy_wavewright::bevy_egui::{EguiGlobalSettings, PrimaryEguiContext};
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::{Cell, ConstraintSpec, Pin};
use bevy_wavewright::wavewright::recipe::Subject;
use bevy_wavewright::{Draft, Panels};
use egui_kittest::kittest::Queryable;
use tempfile::TempDir;

use crate::studio::{Studio, WINDOW};
use crate::support::{Game, asset};

fn minimap() -> Camera {
    Camera {
        order: -1,
        viewport: Some(Viewport { physical_size: UVec2::splat(200), ..default() }),
        ..default()
    }
}

#[test]
fn a_pin_lands_under_the_pointer_when_zoomed_and_beside_a_minimap() {
    let mut studio = Studio::of("mine");
    studio.world().spawn((minimap(), Transform::default()));
    studio.click("Cells");
    studio.click("Pin");
    studio.ui.ctx.set_zoom_factor(1.25);
    studio.ui.run_steps(4);
    studio.drag(&[studio.place_of([9, 7]) / 1.25]);
    let Subject::Tiles(level) = &studio.get::<Draft>().recipe().subject else {
        panic!("not tiles")
    };
    assert!(
        matches!(level.constraints.last(), Some(ConstraintSpec::Pin(Cell { x: 9, y: 7, .. }, _))),
        "{:?}",
        level.constraints
    );
}

#[test]
fn a_notice_moves_no_control() {
    let mut studio = Studio::of("patrol");
    let places = |studio: &Studio| {
        ["Cells", "Encircle obstacles", "Reset"].map(|label| studio.ui.get_by_label(label).rect())
    };
    let before = places(&studio);
    studio.drop_file(&asset("absent.ron"));
    assert!(studio.shows("cannot be read"));
    assert_eq!(places(&studio), before);
    studio.click("Pause");
    studio.click("Reset");
    assert!(studio.shows("There are none until"));
    assert_eq!(places(&studio), before);
}

#[test]
fn the_panels_cover_the_game_for_picking() {
    let mut studio = Studio::of("mine");
    let pointer = studio.world().spawn(PointerId::Mouse).id();
    let mut is_covered = |position: Vec2| {
        let target = bevy::camera::NormalizedRenderTarget::None { width: 1280, height: 720 };
        studio
            .world()
            .entity_mut(pointer)
            .insert(PointerLocation::new(Location { target, position }));
        studio.world().resource_mut::<Messages<PointerHits>>().clear();
        studio.ui.step();
        let is_free =
            studio.world().resource::<Panels>().leaves_to_game(position, MouseButton::Left);
        assert_eq!(studio.world().resource::<Messages<PointerHits>>().is_empty(), is_free);
        !is_free
    };
    assert_eq!(
        [WINDOW / 2.0, Vec2::new(1200.0, 400.0), Vec2::new(300.0, 16.0)].map(&mut is_covered),
        [false, true, true]
    );
}

#[test]
fn the_panels_move_to_the_main_camera_and_outlive_it() {
    let mut game = Game::with(|app| _ = app.add_plugins(PanelsPlugin::default()));
    game.init_resource::<EguiGlobalSettings>();
    let small = game.spawn((minimap(), PrimaryEguiContext));
    let first = game.spawn(Camera::default());
    game.update();
    assert!(game.has::<PrimaryEguiContext>(first) && !game.has::<PrimaryEguiContext>(small));
    game.world_mut().despawn(first);
    let second = game.spawn(Camera::default());
    game.update();
    assert!(game.has::<PrimaryEguiContext>(second));
}

#[test]
fn a_games_constraints_wait_while_another_tileset_is_open() {
    let mut studio = Studio::on(|game| {
        TileGenerator::new(game.load("tilesets/arena.ron"), Size::new(8, 8))
            .with(Pin::new([2, 2], "barrels"))
    });
    studio.drop_file(&asset("tilesets/cave.ron"));
    studio.settle();
    assert_eq!(studio.map().get([0, 0]).unwrap().tile(), "solid");
    studio.click("Undo");
    studio.settle();
    assert_eq!(studio.map().get([2, 2]).unwrap().tile(), "barrels");
}

#[test]
fn a_level_that_the_game_swaps_in_is_not_saved_over_the_last() {
    let (mut studio, folder) = (Studio::of("ink"), TempDir::new().unwrap());
    studio.answer_with("Save", &folder.path().join("ink.ron"));
    let (generator, cave) = (studio.generator, studio.ui.state().load("tilesets/cave.ron"));
    studio.world().entity_mut(generator).insert(TileGenerator::new(cave, Size::new(8, 8)));
    studio.until(|studio| studio.shows("solid"));
    assert_eq!(studio.get::<Draft>().file(), None);
}
