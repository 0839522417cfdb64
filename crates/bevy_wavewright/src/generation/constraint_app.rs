//! The kinds of constraint that a game has added.

use bevy::prelude::*;
use wavewright::tiles::constraints::{ConstraintKind, ConstraintRegistry};

/// Gives a game's own constraints a name in recipes and tilesets, and a card in the panels.
///
/// The `own_constraint` example shows one. A constraint that is only added in code, with
/// [`TileGenerator::with`](crate::TileGenerator::with), need not be registered.
pub trait ConstraintApp {
    /// Registers `C` under its [`NAME`](ConstraintKind::NAME). Do so before a generator needs it.
    fn register_constraint<C: ConstraintKind>(&mut self) -> &mut Self;
}

#[derive(Resource, Default)]
pub(crate) struct KnownConstraints(pub ConstraintRegistry);

impl ConstraintApp for App {
    fn register_constraint<C: ConstraintKind>(&mut self) -> &mut Self {
        let mut known = self.world_mut().get_resource_or_init::<KnownConstraints>();
        known.0 = known.0.clone().with::<C>();
        self
    }
}
