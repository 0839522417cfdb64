//! Long work goes on between frames, tells how far it is, and needs no second thread.

use bevy::prelude::*;
use bevy::tasks::{AsyncComputeTaskPool, IoTaskPool, TaskPoolBuilder};
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::{Connected, LoadedChunks, Prefer, Tileset};
use bevy_wavewright::wavewright::{Activity, NoteKind};

use crate::support::{Game, asset, send, status};

fn tiles(game: &mut Game, name: &str) -> Handle<TilesetAsset> {
    game.add(TilesetAsset(Tileset::load(asset(name)).unwrap()))
}

fn best_cave(game: &mut Game, side: u32) -> TileGenerator {
    TileGenerator::new(tiles(game, "tilesets/cave.ron"), Size::new(side, side))
        .with(Prefer::more("floor"))
}

#[test]
fn candidates_tell_their_progress_and_can_be_cancelled() {
    let mut game = Game::new();
    let cave = best_cave(&mut game, 256).with_candidates(500);
    let level = game.spawn(cave);
    game.until(|game| matches!(game.get::<Progress>(level).activity(), Some((Activity::Candidates, done)) if done > 0.0));
    game.world_mut().entity_mut(level).remove::<TileGenerator>();
    game.update();
    let progress = game.get::<Progress>(level);
    assert_eq!((progress.phase(), progress.activity()), (Phase::Cancelled, None));
}

#[test]
fn tiles_that_stack_get_a_warning_without_layers() {
    let mut game = Game::new();
    let town = TileGenerator::new(tiles(&mut game, "tilesets/town.ron"), Size::new(8, 8));
    let level = game.spawn(town);
    game.until(|game| {
        game.get::<Progress>(level).notes().iter().any(|note| note.kind() == NoteKind::OneLayer)
    });
}

/// Bevy's pools are set up once in a process, so this test runs itself again in a new one.
#[test]
fn everything_finishes_when_the_pools_have_no_threads() {
    const IS_CHILD: &str = "WAVEWRIGHT_TEST_WITHOUT_THREADS";
    if std::env::var_os(IS_CHILD).is_none() {
        let child = std::process::Command::new(std::env::current_exe().unwrap())
            .args(["--exact", "jobs::everything_finishes_when_the_pools_have_no_threads"])
            .env(IS_CHILD, "1")
            .output()
            .unwrap();
        let said = String::from_utf8_lossy(&child.stdout);
        return assert!(child.status.success() && said.contains("1 passed"), "{said}");
    }
    let none = || TaskPoolBuilder::new().num_threads(0).build();
    // The compute pool is left alone, because some of Bevy's own systems wait for it.
    AsyncComputeTaskPool::get_or_init(none);
    IoTaskPool::get_or_init(none);

    let mut game = Game::with_canvas();
    assert_eq!(AsyncComputeTaskPool::get().thread_num(), 0);
    let cave = best_cave(&mut game, 24).with(Connected::everywhere());
    let level = game.spawn((cave, TileScene::default(), Budget::Background));
    game.await_phase(level, Phase::Finished);
    game.await_navmesh();
    let map = game.get::<GeneratedTiles>(level).map().clone();
    let is_floor = |&cell: &_| map.variant(cell).unwrap().placed().tile() == "floor";
    let floor: Vec<Vec3> = map
        .layout()
        .cells()
        .filter(is_floor)
        .map(|cell| map.layout().centre(cell).into())
        .collect();
    let agent = send(&mut game, floor[0], AgentGoal::Destination(floor[floor.len() / 2]));
    game.within(120.0, |game| status(game, agent) == AgentStatus::Arrived);

    let mut game = Game::with_canvas();
    let endless = EndlessGenerator::new(tiles(&mut game, "tilesets/cave.ron"));
    let level = game.spawn(endless);
    game.spawn((ChunkLoader::new(4), Transform::default()));
    game.until(|game| {
        game.world().get::<LoadedChunks>(level).is_some_and(|chunks| chunks.get([0, 0]).is_some())
    });
}

#[test]
fn a_constraints_first_look_at_a_large_level_does_not_take_a_frame_for_each_cell() {
    let mut game = Game::new();
    let cave = TileGenerator::new(tiles(&mut game, "tilesets/cave.ron"), Size::new(128, 128));
    let (level, mut frames) = (game.spawn((cave, Budget::Time(crate::support::FRAME))), 0);
    game.until(|game| {
        let phase = game.get::<Progress>(level).phase();
        frames += u32::from(phase == Phase::Collapsing);
        phase == Phase::Finished
    });
    assert!(frames < 128 * 128, "{frames}");
}
