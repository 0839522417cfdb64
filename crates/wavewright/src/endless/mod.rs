//! Levels without an end, after Boris the Brave's "infinite modifying in blocks".

mod area;
mod base;
mod block_solver;
mod blocks;
mod cache;
mod edits;
mod finite;
mod mend;
pub(crate) mod saved;
mod sorting;

use std::sync::Arc;

use crate::base::{Error, InputError, Note, Size};
use crate::base::{Stage, Work};
use crate::level::{Origin, Removal, TileMap, TilePlan};
use crate::rules::TileModel;
use crate::solver::{CellId, Settings, StateId};
use crate::space::{Layout, WorldCell};
use area::Area;
pub use block_solver::BlockCounts;
use blocks::Blocks;
pub(crate) use edits::{CellEdit, Edits};
pub(crate) use finite::level_in_blocks;
pub use mend::LevelEdit;
pub(crate) use sorting::{Edges, EndlessConstraints, Pins, PinsInWindow};

/// A level that goes on for ever. A cell depends only on the seed, the rules and its place, and on the edits.
///
/// Clones share what has been solved, and may be used on any threads. Each has its own edits.
///
/// ```
/// use wavewright::tiles::spec::{TileSpec, TilesetSpec};
/// use wavewright::tiles::{EndlessLevel, TileModel, TilePlan};
/// use wavewright::{Settings, Size};
///
/// let plain = TileSpec::default().with_sides(["ground"; 4]);
/// let tileset = TilesetSpec::default().with_tile("grass", plain.clone()).with_tile("rock", plain).build()?;
/// let model = TileModel::new(&tileset)?;
/// let mut level = EndlessLevel::new(&model, &TilePlan::endless(), Settings::seeded(1))?;
///
/// let edit = level.repaint([[-1_000_000_000, 5]], Some(&"rock".into()))?;
/// level.apply(&edit);
/// let window = level.window([-1_000_000_002, 0], Size::new(8, 8))?;
/// assert_eq!(window.get([2, 5]).unwrap().tile(), "rock");
/// # Ok::<(), wavewright::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct EndlessLevel {
    shared: Arc<Shared>,
    pub(crate) edits: Edits,
}

#[derive(Debug)]
struct Shared {
    /// A restored level goes on being solved with the tiles that it was saved with.
    blocks: Blocks,
    /// The variant of `model` for each of theirs.
    states: Vec<StateId>,
    model: TileModel,
    constraints: EndlessConstraints,
    /// What its windows were made from.
    origin: Arc<Origin>,
}

impl EndlessLevel {
    /// Takes the layers and the constraints of `plan`, and not its size.
    ///
    /// # Errors
    /// If the tiles cannot fill a plane, a pin cannot hold, or a constraint needs the level to end.
    pub fn new(model: &TileModel, plan: &TilePlan, settings: Settings) -> Result<Self, Error> {
        Self::new_stage(model, plan, settings).finish()
    }

    /// [`new`](Self::new), a little at a time.
    pub fn new_stage(
        model: &TileModel,
        plan: &TilePlan,
        settings: Settings,
    ) -> Stage<Result<Self, Error>> {
        let (model, plan) = (model.clone(), plan.clone());
        Stage::new(
            |work| async move { Self::start(&model, &plan, settings, Edges::None, &work).await },
        )
    }

    pub(crate) fn accepts(model: &TileModel, plan: &TilePlan) -> bool {
        EndlessConstraints::sort(model, plan, Edges::None).is_ok()
    }

    pub(crate) async fn start(
        model: &TileModel,
        plan: &TilePlan,
        settings: Settings,
        edges: Edges,
        work: &Work,
    ) -> Result<Self, Error> {
        let states = (0..model.variants().len() as u32).map(StateId).collect();
        let mut level =
            Self::solved_with(model, states, model, plan, settings, edges, work).await?;
        level.place_pins(work).await?;
        Ok(level)
    }

    /// `states` has the variant of `model` for each of those of `solving`. The pins are still to be placed.
    pub(crate) async fn solved_with(
        solving: &TileModel,
        states: Vec<StateId>,
        model: &TileModel,
        plan: &TilePlan,
        settings: Settings,
        edges: Edges,
        work: &Work,
    ) -> Result<Self, Error> {
        if plan.periodic || plan.grid.is_some() {
            return Err(
                InputError::new("an endless level can neither wrap nor have a shape").into()
            );
        }
        let blocks = Blocks::new(
            solving,
            EndlessConstraints::sort(solving, plan, edges)?,
            plan.layers,
            settings,
            work,
        )
        .await?;
        let constraints = EndlessConstraints::sort(model, plan, edges)?;
        let origin = Origin::new(window_plan(&constraints, plan.layers), settings).into();
        let shared = Shared { blocks, states, model: model.clone(), constraints, origin };
        Ok(Self { shared: shared.into(), edits: Edits::default() })
    }

    /// Its tiles.
    pub fn model(&self) -> &TileModel {
        &self.shared.model
    }

    /// Its seed.
    pub fn seed(&self) -> u64 {
        self.settings().seed
    }

    /// Its storeys.
    pub fn layers(&self) -> u32 {
        self.shared.origin.plan.layers
    }

    /// The constraints of the tileset that it leaves out.
    pub fn notes(&self) -> &[Note] {
        &self.shared.constraints.notes
    }

    /// How its blocks have fared so far. If many fail, the repeated patch shows.
    pub fn block_counts(&self) -> BlockCounts {
        self.shared.blocks.solver.counts()
    }

    /// The cells from `corner` on, in all layers. Its edges may cut big tiles.
    ///
    /// # Errors
    /// If it is too large or too far out, or if its rows or columns are staggered and it starts on an odd one.
    pub fn window(&self, corner: impl Into<WorldCell>, size: Size) -> Result<TileMap, InputError> {
        self.window_on_threads(corner, size, 1)
    }

    /// Like [`window`](Self::window), and with the same cells. 0 threads are one for each core.
    ///
    /// # Errors
    /// As `window`.
    pub fn window_on_threads(
        &self,
        corner: impl Into<WorldCell>,
        size: Size,
        threads: usize,
    ) -> Result<TileMap, InputError> {
        self.window_stage(corner, size).with_threads(threads).finish()
    }

    /// [`window`](Self::window), a little at a time. Stages that need the same block share its work.
    pub fn window_stage(
        &self,
        corner: impl Into<WorldCell>,
        size: Size,
    ) -> Stage<Result<TileMap, InputError>> {
        let (level, corner) = (self.clone(), corner.into());
        Stage::new(|work| async move { level.read(corner, size, &work).await })
    }

    pub(crate) async fn read(
        &self,
        corner: WorldCell,
        size: Size,
        work: &Work,
    ) -> Result<TileMap, InputError> {
        let (corner, Shared { model, origin, .. }) = (corner.check()?, &*self.shared);
        for ((is_staggered, first), line) in model
            .shape()
            .arrangement()
            .staggers()
            .into_iter()
            .zip([corner.x, corner.y])
            .zip(["column", "row"])
        {
            if is_staggered && first % 2 != 0 {
                return Err(InputError::new(format!(
                    "a window of these cells must start on an even {line}, not on {first}, because odd {line}s are shifted"
                )));
            }
        }
        let area = Area::new([corner.x, corner.y], size);
        let layout = area.plan(&origin.plan).layout(model)?;
        let mut map = self.cells_of(area, layout, work).await;
        if let Some([low, high]) = map.reach_of_objects() {
            let around = Area { low, high };
            // Only the largest of windows has no room for a margin.
            if let Ok(layout) = around.plan(&origin.plan).layout(model) {
                map.surroundings = Some(self.cells_of(around, layout, work).await.into());
            }
        }
        Ok(map)
    }

    async fn cells_of(&self, area: Area, layout: Layout, work: &Work) -> TileMap {
        let Shared { blocks, model, origin, .. } = &*self.shared;
        let mut states = blocks.read(area, work).await;
        states.iter_mut().for_each(|state| *state = self.shared.states[state.index()]);
        let mut removals = std::collections::BTreeMap::new();
        for (cell, edit) in self.edits.within(area) {
            let Some(id): Option<CellId> = layout.local_cell(cell).map(|cell| layout.id(cell))
            else {
                continue;
            };
            states[id.index()] = edit.state.unwrap_or(states[id.index()]);
            removals.extend(edit.removal.map(|removal| (id, removal)));
        }
        TileMap {
            model: model.clone(),
            layout,
            states: states.into(),
            origin: origin.clone(),
            removals: removals.into(),
            surroundings: None,
        }
    }
    /// As [`TileMap::remove`].
    pub fn remove(&mut self, cell: impl Into<WorldCell>, removal: Removal) {
        if let Some(cell) = cell.into().check().ok().filter(|cell| cell.layer < self.layers()) {
            let edit = self.edits.entry(cell);
            edit.removal = edit.removal.max(Some(removal));
        }
    }

    /// Where the middle of a cell's floor is if that of `origin` is at zero. X is east, Y up and Z south.
    pub fn centre(&self, cell: WorldCell, origin: WorldCell) -> [f32; 3] {
        self.model().shape().between(origin, cell).as_vec3().into()
    }

    /// The inverse of [`centre`](Self::centre). Points below or above go to the nearest layer.
    pub fn cell_at(&self, point: [f32; 3], origin: WorldCell) -> WorldCell {
        let cell = self.model().shape().world_cell_at(point.into(), origin);
        WorldCell { layer: cell.layer.min(self.layers() - 1), ..cell }
    }

    pub(crate) fn settings(&self) -> Settings {
        self.shared.origin.settings
    }

    pub(crate) fn save_version(&self) -> u32 {
        self.shared.constraints.save_version
    }

    /// The tiles that it is solved with.
    pub(crate) fn solving_model(&self) -> &TileModel {
        &self.shared.blocks.solver.model
    }

    /// Differs between two levels whose rules give other cells.
    pub(crate) fn fingerprint(&self) -> u64 {
        self.shared.blocks.fingerprint()
    }
}

/// What a window obeys if a part of it is collapsed anew.
pub(crate) fn window_plan(constraints: &EndlessConstraints, layers: u32) -> TilePlan {
    let pins = sorting::PinsInWindow(constraints.pins.concat());
    constraints.plan(layers, constraints.in_mends.clone().with(pins))
}
