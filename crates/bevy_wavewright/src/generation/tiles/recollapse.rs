//! Starts the changes to a finite level, one at a time.

use bevy::prelude::*;
use wavewright::recipe::Amendment;
use wavewright::tiles::{Cell, Region, TileMap, TileRun, WorldCell};
use wavewright::{Error, InputError};

use super::requests::{Request, RoomRequest, Waiting};
use super::run::{LiveTiles, RegionBefore};
use super::{GeneratedTiles, Recollapse, SetTile, TileGenerator, TileWave};
use crate::generation::job::Job;
use crate::generation::{Playback, Preparation, Progress};

/// The generator's redraws and strokes that have been begun.
#[derive(Component, Default)]
pub(crate) struct Redrawn(Vec<Amendment>);

pub(in crate::generation) fn start_next(
    mut generators: Query<
        (
            Entity,
            &TileGenerator,
            Option<&Redrawn>,
            Option<&mut Waiting>,
            &GeneratedTiles,
            &TileWave,
            &mut Progress,
            &mut Playback,
        ),
        Without<Job>,
    >,
    mut commands: Commands,
) {
    for (entity, generator, redrawn, waiting, tiles, wave, mut progress, mut playback) in
        &mut generators
    {
        let begun = redrawn.map_or(&[][..], |redrawn| &redrawn.0);
        let amendments = generator.amendments();
        let start = match amendments.strip_prefix(begun) {
            // One has been taken back, so the level is made again without it.
            None => {
                playback.reset();
                playback.catch_up = Some(1.0);
                continue;
            }
            Some([next, ..]) => {
                commands.entity(entity).try_insert(Redrawn(amendments[..=begun.len()].to_vec()));
                let next = next.clone();
                if matches!(next, Amendment::Stroke(_)) {
                    playback.catch_up = Some(1.0);
                }
                Start::AtOnce(Box::new(move |map| next.start(map)))
            }
            Some([]) => match waiting.and_then(|mut waiting| waiting.0.pop_front()) {
                Some(Request::Recollapse(Recollapse {
                    corners: [least, greatest],
                    seed,
                    extra,
                    ..
                })) => Start::AtOnce(Box::new(move |map| {
                    if greatest.x.min(greatest.y) < 0 {
                        return Err(outside(greatest, map).into());
                    }
                    let region = Region::new(clamped(least), clamped(greatest));
                    Ok((map.recollapse(region, &extra, seed)?, region))
                })),
                Some(Request::Room(request)) => Start::Room(request),
                Some(Request::SetTile(SetTile { cell, tile, .. })) => {
                    playback.catch_up = Some(1.0);
                    Start::AtOnce(Box::new(move |map| {
                        map.repaint(
                            &[map.layout().local_cell(cell).ok_or_else(|| outside(cell, map))?],
                            tile.as_ref(),
                        )
                    }))
                }
                None => continue,
            },
        };
        let (map, wave) = (tiles.0.clone(), wave.clone());
        progress.prepare_again();
        commands.entity(entity).try_insert(Job::new(Preparation::new(|watch| async move {
            let (run, region) = match start {
                Start::AtOnce(start) => start(&map)?,
                Start::Room(RoomRequest { room, tags, seed, extra }) => {
                    let own = || Some(map.plan()?.rooms.get(room)?.tags.clone());
                    let tags = tags.or_else(own).unwrap_or_default();
                    watch.run(map.recollapse_room(room, tags, &extra, seed), 1).await?
                }
            };
            let inside = wave.layout.cells_in(region).into_iter();
            let before = inside.filter_map(|cell| wave.get(cell).copied()).collect();
            Ok(LiveTiles::recollapsing(run, RegionBefore { region, cells: before, map }))
        })));
    }
}

enum Start {
    AtOnce(Box<dyn FnOnce(&TileMap) -> Result<(TileRun, Region), Error> + Send + Sync>),
    Room(RoomRequest),
}

fn clamped(cell: WorldCell) -> Cell {
    let [x, y] = [cell.x, cell.y].map(|along| along.clamp(0, u32::MAX.into()) as u32);
    Cell::new(x, y, cell.layer)
}

fn outside(cell: WorldCell, map: &TileMap) -> InputError {
    InputError::new(format!(
        "the cell {},{} is outside the {} level, or above it",
        cell.x,
        cell.y,
        map.size()
    ))
}
