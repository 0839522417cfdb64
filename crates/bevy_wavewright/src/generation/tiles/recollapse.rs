use std::collections::VecDeque;

use bevy::prelude::*;
use wavewright::Error;
use wavewright::recipe::Amendment;
use wavewright::tiles::constraints::{Constraint, Constraints};
use wavewright::tiles::{Region, TileMap, TileRun};

use super::run::{LiveTiles, RegionBefore};
use super::{GeneratedTiles, TileGenerator, TileWave};
use crate::generation::job::Job;
use crate::generation::{Playback, Progress};

/// Trigger this to collapse a region of a [`TileGenerator`]'s level anew, and leave the rest.
///
/// It waits for the level, and for any that were triggered before it. The level's constraints go
/// on holding. It ends with [`TilesGenerated`](crate::TilesGenerated), or with
/// [`GenerationFailed`](crate::GenerationFailed) and the level as it was.
#[derive(EntityEvent, Clone, Debug)]
pub struct Recollapse {
    entity: Entity,
    region: Region,
    seed: u64,
    extra: Constraints,
}

impl Recollapse {
    /// Draws `region` of the level of `generator` from `seed`.
    pub fn new(generator: Entity, region: Region, seed: u64) -> Self {
        Self { entity: generator, region, seed, extra: default() }
    }

    /// Adds a constraint for this once.
    #[must_use]
    pub fn with(self, constraint: impl Constraint + Clone) -> Self {
        Self { extra: self.extra.with(constraint), ..self }
    }
}

#[derive(Component, Default)]
pub(in crate::generation) struct Waiting(VecDeque<Recollapse>);

pub(in crate::generation) fn enqueue(asked: On<Recollapse>, mut commands: Commands) {
    let asked = asked.event().clone();
    commands.entity(asked.entity).queue_silenced(move |mut generator: EntityWorldMut| {
        if generator.contains::<TileGenerator>() {
            generator.entry::<Waiting>().or_default().get_mut().0.push_back(asked);
        } else {
            warn!("{} cannot be collapsed anew: it has no TileGenerator", asked.entity);
        }
    });
}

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
        let start: Start = match amendments.strip_prefix(begun) {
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
                Box::new(move |map| next.start(map))
            }
            Some([]) => match waiting.and_then(|mut waiting| waiting.0.pop_front()) {
                Some(Recollapse { region, seed, extra, .. }) => {
                    Box::new(move |map| Ok((map.recollapse(region, &extra, seed)?, region)))
                }
                None => continue,
            },
        };
        let (map, wave) = (tiles.0.clone(), wave.clone());
        progress.prepare_again();
        commands.entity(entity).try_insert(Job::new(Box::new(move || {
            let (run, region) = start(&map)?;
            let inside = wave.layout.cells().filter(|&cell| region.contains(cell));
            let before = inside.filter_map(|cell| wave.get(cell).copied()).collect();
            Ok(Box::new(LiveTiles::recollapsing(run, RegionBefore { region, cells: before })))
        })));
    }
}

type Start = Box<dyn FnOnce(&TileMap) -> Result<(TileRun, Region), Error> + Send + Sync>;
