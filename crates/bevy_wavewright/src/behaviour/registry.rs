//! The game's facts and actions.

use std::collections::BTreeMap;

use bevy::ecs::system::BoxedSystem;
use bevy::prelude::*;
use wavewright::behaviours::{FactKind, Value};

use super::Acting;

/// What a fact's system may give: `bool` or `f32`.
pub trait FactValue: Into<Value> + Default + 'static {}

impl FactValue for bool {}
impl FactValue for f32 {}

/// Registers the facts and actions that block sets name. Each is an ordinary system, which is run
/// for one NPC at a time. A second of the same name replaces the first.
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
    pub actions: BTreeMap<String, Lazy<In<Acting>, ()>>,
}

pub(super) struct Fact {
    /// What it is taken to be if its system cannot run.
    pub fallback: Value,
    pub system: Lazy<In<Entity>, Value>,
}

impl Fact {
    pub fn kind(&self) -> FactKind {
        self.fallback.kind()
    }
}

/// A system that is set up on its first run.
pub(super) struct Lazy<I: SystemInput, O> {
    system: BoxedSystem<I, O>,
    is_ready: bool,
}

impl<I: SystemInput + 'static, O: 'static> Lazy<I, O> {
    fn new<M>(system: impl IntoSystem<I, O, M>) -> Self {
        Self { system: Box::new(IntoSystem::into_system(system)), is_ready: false }
    }

    /// `None` if its parameters cannot be had, as when a `Single` finds nothing.
    pub fn run(&mut self, input: I::Inner<'_>, world: &mut World) -> Option<O> {
        if !std::mem::replace(&mut self.is_ready, true) {
            self.system.initialize(world);
        }
        self.system
            .run(input, world)
            .inspect_err(|error| {
                if let bevy::ecs::system::RunSystemError::Failed(error) = error {
                    warn_once!("a fact or an action cannot run: {error}");
                }
            })
            .ok()
    }
}

impl BehaviourApp for App {
    fn add_fact<V: FactValue, M>(
        &mut self,
        name: impl Into<String>,
        system: impl IntoSystem<In<Entity>, V, M>,
    ) -> &mut Self {
        let fact = Fact { fallback: V::default().into(), system: Lazy::new(system.map(V::into)) };
        self.world_mut().get_resource_or_init::<Registry>().facts.insert(name.into(), fact);
        self
    }

    fn add_action<M>(
        &mut self,
        name: impl Into<String>,
        system: impl IntoSystem<In<Acting>, (), M>,
    ) -> &mut Self {
        self.world_mut()
            .get_resource_or_init::<Registry>()
            .actions
            .insert(name.into(), Lazy::new(system));
        self
    }
}
