//! The generator of a level without an end.

use std::convert::Infallible;

use bevy::asset::UntypedAssetId;
use bevy::prelude::*;
use wavewright::tiles::constraints::Constraint;
use wavewright::tiles::{EndlessLevel, SavedLevel, WorldCell};
use wavewright::{Error, Note, Size, Stats, Status};

use super::TileGenerator;
use super::prepare::Inputs;
use crate::assets::{AssetChange, TilesetAsset, Unavailable, input_of};
use crate::base::{BackgroundTask, BoxedWork, EntityUpdate, StageWatch, TileSpace};
use crate::generation::progress::mark_finished;
use crate::generation::start::Generator;
use crate::generation::twins::HasTwins;
use crate::generation::{Budget, LiveRun, Playback, Preparation, Progress};

/// Makes a level that goes on for ever, and builds it in chunks around each [`ChunkLoader`](crate::ChunkLoader).
///
/// It gets a [`TileScene`](crate::TileScene), which the chunks take after, and so do any `TileCosts`. It ends its set-up with
/// [`EndlessGenerated`] or [`GenerationFailed`](crate::GenerationFailed). Changing [`origin`](Self::origin) keeps the level; any
/// other change, or one to its files, starts it over without the edits that are not in [its save](Self::with_saved).
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_wavewright::prelude::*;
/// fn spawn_world(mut commands: Commands, assets: Res<AssetServer>) {
///     commands.spawn(EndlessGenerator::new(assets.load("tilesets/town.ron")).with_seed(7));
///     commands.spawn((Camera3d::default(), ChunkLoader::default()));
/// }
/// ```
#[derive(Component, Clone, Debug, Reflect)]
#[reflect(Component, Clone, Debug)]
#[require(Playback, Budget, Progress, Transform)]
#[non_exhaustive]
pub struct EndlessGenerator {
    /// The tiles, the constraints and the seed. Its size does not count, and 0 layers are as many as are usual for the tiles.
    pub level: TileGenerator,
    /// The cell that lies at this entity. An `f32` gets coarse some kilometres out, so a game moves this towards its player now and
    /// then, and its own entities back by the [`centre`](EndlessTiles::centre) that the new origin had. No chunk is built again.
    pub origin: WorldCell,
}

impl From<TileGenerator> for EndlessGenerator {
    fn from(level: TileGenerator) -> Self {
        Self { level, origin: default() }
    }
}

impl EndlessGenerator {
    /// A generator with seed 0.
    pub fn new(tileset: Handle<TilesetAsset>) -> Self {
        TileGenerator::new(tileset, Size::new(1, 1)).with_layers(0).into()
    }

    /// Sets the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { level: self.level.with_seed(seed), ..self }
    }

    /// Adds a constraint.
    #[must_use]
    pub fn with(self, constraint: impl Constraint + Clone) -> Self {
        Self { level: self.level.with(constraint), ..self }
    }

    /// Goes on with a level that was [saved](EndlessTiles::save), if there is one. It has its own seed and layers.
    #[must_use]
    pub fn with_saved(self, saved: impl Into<Option<SavedLevel>>) -> Self {
        Self { level: self.level.with_saved(saved), ..self }
    }

    /// Sets the cell that lies at its entity.
    #[must_use]
    pub fn with_origin(self, origin: impl Into<WorldCell>) -> Self {
        Self { origin: origin.into(), ..self }
    }
}

/// The level of an [`EndlessGenerator`], on its entity.
#[derive(Component, Clone, Debug, Reflect)]
#[reflect(opaque, Clone, Debug)]
pub struct EndlessTiles {
    pub(crate) level: EndlessLevel,
    /// Counts its edits.
    pub(crate) revision: u64,
    /// Those that its chunks lie by.
    pub(crate) origin: WorldCell,
    pub(crate) space: TileSpace,
}

impl EndlessTiles {
    /// The level with its edits. Looking at parts that are not loaded solves them, which is best done on a clone in a task.
    pub fn level(&self) -> &EndlessLevel {
        &self.level
    }

    /// All that is needed to go on later.
    pub fn save(&self) -> SavedLevel {
        self.level.save()
    }

    /// The middle of a cell's floor, relative to this entity.
    pub fn centre(&self, cell: impl Into<WorldCell>) -> Vec3 {
        self.space.to_local(self.level.centre(cell.into(), self.origin))
    }

    /// The cell that holds a point, which is relative to this entity.
    pub fn cell_at(&self, point: Vec3) -> WorldCell {
        self.level.cell_at(self.space.to_layout(point), self.origin)
    }
}

/// An [`EndlessGenerator`] has put [`EndlessTiles`] on its entity. Its chunks follow.
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct EndlessGenerated {
    /// The generator.
    pub entity: Entity,
}

impl HasTwins for EndlessGenerator {
    fn settle(&mut self) {
        self.level.settle();
    }
}

impl Generator for EndlessGenerator {
    type Inputs = Inputs<'static, 'static>;
    type Results = (EndlessTiles, BackgroundTask<EndlessTiles>);

    fn asset_changes(inputs: &mut Inputs) -> Vec<AssetChange> {
        TileGenerator::asset_changes(inputs)
    }

    fn reads(&self, asset: UntypedAssetId) -> bool {
        self.level.reads(asset)
    }

    fn same_run(&self, other: &Self) -> bool {
        self.level.same_run(&other.level)
    }

    fn prepare(&self, (tilesets, maps, known): &Inputs) -> Result<Preparation, Unavailable> {
        let own = self.level.clone();
        let tileset = input_of(&own.tileset, tilesets.fetch(&own.tileset)?.0.clone());
        let with_maps = own
            .description()
            .with_inputs((), |map| Ok(input_of(map, maps.fetch(map)?.picture())))?;
        let known = known.0.clone();
        Ok(Preparation::new(|watch| async move {
            let Ok(mut recipe) =
                with_maps.with_inputs(tileset, |map| Ok::<_, Infallible>(map.clone()));
            recipe.registry.extend(&known);
            if recipe.layers == 0 {
                recipe.layers = recipe.tileset.usual_layers();
            }
            let stage =
                recipe.endless_level_stage(&own.constraints, own.settings, own.saved.as_deref());
            let (level, notes) = watch.run(stage, recipe.threads).await?;
            Ok(Prepared { level, notes })
        }))
    }
}

/// A run with nothing left to collapse.
struct Prepared {
    level: EndlessLevel,
    notes: Vec<Note>,
}

impl LiveRun for Prepared {
    fn advance(&mut self, _: u64) -> Status {
        Status::Solved
    }

    fn step(&mut self) -> Status {
        Status::Solved
    }

    fn stats(&self) -> Stats {
        Stats::default()
    }

    fn initial_state(&mut self) -> EntityUpdate {
        let level = self.level.clone();
        // Not at the conclusion, which would be some frames later.
        EntityUpdate::new(move |mut generator| {
            let entity = generator.id();
            let origin = generator
                .get::<EndlessGenerator>()
                .map(|own| WorldCell { layer: 0, ..own.origin })
                .unwrap_or_default();
            generator.insert(EndlessTiles { level, revision: 0, origin, space: default() });
            generator.into_world_mut().trigger(EndlessGenerated { entity });
        })
    }

    fn news(&mut self) -> EntityUpdate {
        EntityUpdate::new(|_| {})
    }

    fn take_notes(&mut self) -> Vec<Note> {
        std::mem::take(&mut self.notes)
    }

    fn conclude(self: Box<Self>, _: StageWatch) -> BoxedWork<Result<EntityUpdate, Error>> {
        Box::pin(async { Ok(EntityUpdate::new(|mut generator| mark_finished(&mut generator))) })
    }
}
