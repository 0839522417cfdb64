//! Sorts constraints by how they hold in a level without an end.

use super::list::Boxed;
use super::{
    Biome, Border, Connected, Constraints, Count, Pin, Road, Scatter, Selection, SetPiece,
};
use crate::tiles::side::Sides;
use crate::tiles::{TileModel, TilePlan, WorldCell};
use crate::{InputError, Note};

/// Blocks grow with the reach of their constraints.
const MOST_REACH: u32 = 64;
/// A collapse spreads from a block's rim, so what is not there already needs a start of its own.
const SCATTERED_CHOICES: u32 = 8;

/// Some cells that one constraint pins.
pub(in crate::tiles) type Pins = Vec<(WorldCell, Selection)>;

#[derive(Clone, Debug, Default)]
pub(in crate::tiles) struct EndlessConstraints {
    /// Those that hold in the repeated patch, in blocks, and where a level is mended.
    pub in_base: Constraints,
    pub in_blocks: Constraints,
    pub in_mends: Constraints,
    pub pins: Vec<Pins>,
    /// How many kept cells must lie between two parts that are solved apart.
    pub gap: u32,
    /// For each `Connected`, the open sides of each variant.
    pub openings: Vec<Vec<Sides>>,
    pub notes: Vec<Note>,
}

/// Whether the level will get edges after all.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::tiles) enum Edges {
    None,
    Later,
}

impl EndlessConstraints {
    /// A tileset's own constraints are meant for finite levels, so those that cannot hold are only noted.
    pub fn sort(model: &TileModel, plan: &TilePlan, edges: Edges) -> Result<Self, InputError> {
        let mut sorted = Self { gap: 1, ..Self::default() };
        let level = if edges == Edges::None {
            "an endless level"
        } else {
            "a level that is made in blocks"
        };
        for constraint in model.constraints().copies() {
            if let Some(reason) =
                sorted.add(&constraint, model, plan, Edges::Later)?.filter(|_| edges == Edges::None)
            {
                let text =
                    format!("the tileset's {} is left out of {level}: {reason}", constraint.name());
                sorted.notes.push(Note::new(text, model.file()));
            }
        }
        for constraint in plan.constraints.copies() {
            if let Some(reason) = sorted.add(&constraint, model, plan, edges)? {
                return Err(InputError::new(format!(
                    "the constraint {} cannot hold in {level}: {reason}",
                    constraint.name()
                )));
            }
        }
        if plan.layers == 1 && model.pair_factors().is_none() {
            sorted.in_base.push(Scatter::new(SCATTERED_CHOICES));
            sorted.in_blocks.push(Scatter::new(SCATTERED_CHOICES));
        }
        Ok(sorted)
    }

    /// Gives the reason if it cannot hold.
    fn add(
        &mut self,
        constraint: &Boxed,
        model: &TileModel,
        plan: &TilePlan,
        edges: Edges,
    ) -> Result<Option<&'static str>, InputError> {
        let any = constraint.as_any();
        let (mut in_base, mut in_mends) = (true, true);
        if let Some(pins) = pins_of(constraint, model, plan) {
            self.pins.push(pins?);
            return Ok(None);
        } else if let Some(border) = any.downcast_ref::<Border>() {
            if edges == Edges::None && border.is_only_around() {
                return Ok(Some("there is no edge, but for the top and the bottom"));
            }
        } else if let Some(count) = any.downcast_ref::<Count>() {
            if !count.is_a_share() {
                return Ok(Some(
                    "a number of tiles has no meaning there. Ask for a share, or for Spacing",
                ));
            }
            in_mends = false;
        } else if let Some(connected) = any.downcast_ref::<Connected>() {
            if !connected.is_only_everywhere() {
                return Ok(Some(
                    "a way between two points could lead anywhere. Join all walkable cells, or lay a Road",
                ));
            }
            self.openings.push(connected.openings(model)?);
        } else {
            match constraint.0.endless_reach() {
                None => return Ok(Some("it looks at the whole level")),
                Some(reach) if reach > MOST_REACH => return Ok(Some("it reaches over 64 cells")),
                Some(reach) => self.gap = self.gap.max(reach),
            }
            in_base = !any.is::<Biome>();
            in_mends = !any.is::<Scatter>();
        }
        for (list, holds) in [
            (&mut self.in_base, in_base),
            (&mut self.in_blocks, true),
            (&mut self.in_mends, in_mends),
        ] {
            if holds {
                list.push_boxed(constraint.clone());
            }
        }
        Ok(None)
    }
}

fn pins_of(
    constraint: &Boxed,
    model: &TileModel,
    plan: &TilePlan,
) -> Option<Result<Pins, InputError>> {
    let any = constraint.as_any();
    if let Some(road) = any.downcast_ref::<Road>() {
        return Some(road.pins_without_edges(model, plan.layers));
    }
    let pins = any
        .downcast_ref::<Pin>()
        .map(std::slice::from_ref)
        .or(any.downcast_ref().map(SetPiece::pins))?;
    Some(pins.iter().map(|pin| pin.resolve(model)).collect())
}

/// Those of some pins that lie in a window.
#[derive(Clone)]
pub(in crate::tiles) struct PinsInWindow(pub Pins);

impl super::Constraint for PinsInWindow {
    fn start(&mut self, setup: &mut super::Setup) -> Result<(), InputError> {
        for (cell, tiles) in &self.0 {
            if let Some(cell) = setup.layout().local_cell(*cell) {
                setup.pin(cell, tiles)?;
            }
        }
        Ok(())
    }
}
