//! Levels without an end, after Boris the Brave's "infinite modifying in blocks".

mod area;
mod base;
mod blocks;
mod cache;
mod edits;
mod finite;
mod mend;

use std::sync::Arc;

use super::constraints::{Edges, EndlessConstraints};
use super::run::Origin;
use super::{Layout, Removal, TileMap, TileModel, TilePlan, Tiling, WorldCell};
use crate::solver::{CellId, StateId};
use crate::{Error, InputError, Note, Settings, Size};
use area::Area;
pub use blocks::BlockCounts;
use blocks::Blocks;
pub(super) use edits::{CellEdit, Edits};
pub(crate) use finite::level_in_blocks;
pub use mend::LevelEdit;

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
    pub(super) edits: Edits,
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
        Self::start(model, plan, settings, Edges::None)
    }

    pub(crate) fn accepts(model: &TileModel, plan: &TilePlan) -> bool {
        EndlessConstraints::sort(model, plan, Edges::None).is_ok()
    }

    fn start(
        model: &TileModel,
        plan: &TilePlan,
        settings: Settings,
        edges: Edges,
    ) -> Result<Self, Error> {
        let states = (0..model.variants().len() as u32).map(StateId).collect();
        let mut level = Self::solved_with(model, states, model, plan, settings, edges)?;
        level.place_pins()?;
        Ok(level)
    }

    /// `states` has the variant of `model` for each of those of `solving`. The pins are still to be placed.
    pub(super) fn solved_with(
        solving: &TileModel,
        states: Vec<StateId>,
        model: &TileModel,
        plan: &TilePlan,
        settings: Settings,
        edges: Edges,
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
        )?;
        let constraints = EndlessConstraints::sort(model, plan, edges)?;
        let origin = Origin { plan: window_plan(&constraints, plan.layers), settings }.into();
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
        self.shared.blocks.counts()
    }

    /// The cells from `corner` on, in all layers. Its edges may cut big tiles.
    ///
    /// # Errors
    /// If it is too large or too far out, or if it is of hexagons and starts on an odd row.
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
        let (corner, Shared { blocks, model, origin, .. }) =
            (corner.into().check()?, &*self.shared);
        if model.tileset().tiling() == Tiling::Hex && corner.y % 2 != 0 {
            return Err(InputError::new(format!(
                "a window of hexagons must start on an even row, not on {}, because odd rows are shifted",
                corner.y
            )));
        }
        let area = Area::new([corner.x, corner.y], size);
        let layout = Layout::new(model, &area.plan(&origin.plan))?;
        let mut states = blocks.read(area, threads);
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
        Ok(TileMap {
            model: model.clone(),
            layout,
            states: states.into(),
            origin: origin.clone(),
            removals: removals.into(),
        })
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

    pub(super) fn settings(&self) -> Settings {
        self.shared.origin.settings
    }

    /// The tiles that it is solved with.
    pub(super) fn solving_model(&self) -> &TileModel {
        &self.shared.blocks.model
    }

    /// Differs between two levels whose rules give other cells.
    pub(super) fn fingerprint(&self) -> u64 {
        self.shared.blocks.fingerprint()
    }
}

/// What a window obeys if a part of it is collapsed anew.
pub(super) fn window_plan(constraints: &EndlessConstraints, layers: u32) -> TilePlan {
    let pins = super::constraints::PinsInWindow(constraints.pins.concat());
    TilePlan::endless()
        .with_layers(layers)
        .with_constraints(constraints.in_mends.clone().with(pins))
}
