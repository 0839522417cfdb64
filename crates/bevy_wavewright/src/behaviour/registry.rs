//! The game's facts and actions.

use std::collections::BTreeMap;

use bevy::prelude::*;
use wavewright::behaviours::{FactKind, Value};

use super::Acting;
use super::npc_system::NpcSystem;

/// What a fact's system may give: `bool` or `f32`.
pub trait FactValue: Into<Value> + Default + 'static {}

impl FactValue for bool {}
impl FactValue for f32 {}

/// Registers the facts and actions that block sets name. Each is an ordinary system, which is run
/// for one NPC at a time. A second of the same name replaces the first.
///
/// All NPCs share it, unless it has a `MessageReader` among its own parameters: then each gets a copy,
/// and so every message. That needs a function, or a closure that captures nothing.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_wavewright::{prelude::*, tiles::*};
/// fn build(app: &mut App) {
///     app.add_fact("is_placed", |In(npc): In<Entity>, placed: Query<&Transform>| placed.contains(npc))
///         .add_action("wave", |In(acting): In<Acting>| info!("{} waves", acting.npc));
/// }
/// ```
pub trait BehaviourApp {
    /// Tells a fact about the NPC that it is given. It is run only when a condition needs it.
    fn add_fact<V: FactValue, M>(
        &mut self,
        name: impl Into<String>,
        system: impl IntoSystem<In<Entity>, V, M>,
    ) -> &mut Self;

    /// Does what a block says. It is run in every frame for each NPC that is in such a block.
    fn add_action<M>(
        &mut self,
        name: impl Into<String>,
        system: impl IntoSystem<In<Acting>, (), M>,
    ) -> &mut Self;
}

#[derive(Resource, Default)]
pub(super) struct Registry {
    pub facts: BTreeMap<String, Fact>,
    pub actions: BTreeMap<String, NpcSystem<In<Acting>, ()>>,
}

pub(super) struct Fact {
    /// What it is taken to be if its system cannot run.
    pub fallback: Value,
    pub system: Box<dyn FactSystem>,
}

/// An [`NpcSystem`] for either kind of value.
pub(super) trait FactSystem: Send + Sync {
    fn ask(&mut self, npc: Entity, world: &mut World) -> Option<Value>;

    fn reads_messages(&self) -> bool;

    fn keep_only(&mut self, npcs: &[Entity]);
}

impl<V: FactValue> FactSystem for NpcSystem<In<Entity>, V> {
    fn ask(&mut self, npc: Entity, world: &mut World) -> Option<Value> {
        self.run(npc, npc, world).map(V::into)
    }

    fn reads_messages(&self) -> bool {
        matches!(self, Self::Each { .. })
    }

    fn keep_only(&mut self, npcs: &[Entity]) {
        Self::keep_only(self, npcs);
    }
}

impl Fact {
    pub fn kind(&self) -> FactKind {
        self.fallback.kind()
    }
}

impl BehaviourApp for App {
    fn add_fact<V: FactValue, M>(
        &mut self,
        name: impl Into<String>,
        system: impl IntoSystem<In<Entity>, V, M>,
    ) -> &mut Self {
        let name = name.into();
        let fact =
            Fact { fallback: V::default().into(), system: Box::new(NpcSystem::new(&name, system)) };
        self.world_mut().get_resource_or_init::<Registry>().facts.insert(name, fact);
        self
    }

    fn add_action<M>(
        &mut self,
        name: impl Into<String>,
        system: impl IntoSystem<In<Acting>, (), M>,
    ) -> &mut Self {
        let name = name.into();
        let action = NpcSystem::new(&name, system);
        self.world_mut().get_resource_or_init::<Registry>().actions.insert(name, action);
        self
    }
}
