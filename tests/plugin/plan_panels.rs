//! The Plan tab, and its tools in the viewport.

use bevy_wavewright::plans::*;
use bevy_wavewright::prelude::*;

use crate::studio::Studio;

fn studio() -> Studio {
    let mut studio = Studio::on(|game| {
        TileGenerator::new(game.load("tilesets/mine.ron"), Size::new(32, 22))
            .with_plan(Dungeon::default().with_rooms(4))
            .with_seed(1)
    });
    studio.click("Plan");
    studio
}

#[test]
fn a_room_is_redrawn_alone_and_dragged() {
    let mut studio = studio();
    let (before, plan) = (studio.map(), studio.map().plan().unwrap().clone());
    let from = plan.markers_of(MarkerKind::Start).next().unwrap().cell;
    studio.drag(&[studio.place_of([from.x, from.y])]);
    assert!(studio.shows("Room 0: start"));
    studio.click("Redraw this room");
    studio.settle();
    let after = studio.map();
    let changed: Vec<_> =
        after.layout().cells().filter(|&cell| after.get(cell) != before.get(cell)).collect();
    assert!(
        !changed.is_empty() && changed.iter().all(|&cell| plan.rooms[0].region(2).contains(cell))
    );

    let step = if from.x < 16 { 1 } else { -1 };
    studio.drag(&[
        studio.place_of([from.x, from.y]),
        studio.place_of([from.x.wrapping_add_signed(step), from.y]),
    ]);
    studio.settle();
    let moved = studio.map().plan().unwrap().clone();
    assert_eq!(moved.rooms[0].bounds()[0].x, plan.rooms[0].bounds()[0].x.wrapping_add_signed(step));
    assert_eq!(moved.rooms[1..], plan.rooms[1..]);
}

#[test]
fn a_click_in_the_survey_opens_its_seed() {
    let mut studio = studio();
    studio.click("Survey");
    studio.until(|studio| studio.shows("24 of 24 seeds solved"));
    studio.click("Seed 3");
    studio.settle();
    assert_eq!(studio.map().seed(), 3);
    assert!(!studio.shows("seeds solved"));
}

#[test]
fn strokes_draw_a_sketch() {
    let size = Size::new(24, 20);
    let mut studio = Studio::on(|game| {
        TileGenerator::new(game.load("tilesets/cave.ron"), size)
            .with_plan(Sketch::blank(size, Terrain::Wall))
    });
    studio.click("Plan");
    studio.click("Floor");
    studio.drag(&[studio.place_of([6, 10]), studio.place_of([17, 10])]);
    studio.settle();
    let map = studio.map();
    assert!((6..=17).all(|x| map.get([x, 10]).unwrap().tile() == "floor"));
    assert_eq!(map.get([12, 4]).unwrap().tile(), "solid");
}
