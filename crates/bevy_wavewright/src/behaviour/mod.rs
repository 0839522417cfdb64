//! NPCs whose behaviour trees are collapsed from blocks.

mod assign_trees;
mod npc_system;
mod registry;
mod think;

use std::collections::{BTreeMap, BTreeSet};

use bevy::ecs::schedule::InternedScheduleLabel;
use bevy::prelude::*;
use wavewright::behaviours::Mind;
use wavewright::{Error, Settings};

use crate::assets::BlockSetAsset;
use crate::base::WavewrightSystems;
pub use registry::{BehaviourApp, FactValue};

/// Gives an NPC a behaviour tree of its own, and runs it. The game provides the facts and actions
/// through [`BehaviourApp`].
///
/// The NPC gets a [`Thinking`], or else [`BehaviourFailed`] is sent. Changing a field or the block
/// set gives it a new tree; it keeps the old one until there is one. Removing this stops it.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_wavewright::{prelude::*, tiles::*};
/// fn spawn_cat(mut commands: Commands, assets: Res<AssetServer>) {
///     commands.spawn(Behaviour::new(assets.load("behaviours/cat.ron"), "cat").with_seed(1));
/// }
/// ```
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug)]
#[non_exhaustive]
#[doc(alias("Behavior"))]
pub struct Behaviour {
    /// The blocks.
    pub blocks: Handle<BlockSetAsset>,
    /// Which of the set's kinds of NPC it is.
    pub kind: String,
    /// The seed, and how the solver searches. The same give the same tree.
    pub settings: Settings,
    /// The names of the blocks to leave out.
    pub switched_off: BTreeSet<String>,
    /// Weights in place of the set's.
    pub weights: BTreeMap<String, f64>,
}

impl Behaviour {
    /// A tree for this kind of NPC, from all the blocks that suit it, with seed 0. NPCs differ once
    /// their seeds do.
    pub fn new(blocks: Handle<BlockSetAsset>, kind: impl Into<String>) -> Self {
        let (settings, switched_off, weights) = default();
        Self { blocks, kind: kind.into(), settings, switched_off, weights }
    }

    /// Sets the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { settings: self.settings.with_seed(seed), ..self }
    }

    /// Sets the seed, and how the solver searches.
    #[must_use]
    pub fn with_settings(self, settings: Settings) -> Self {
        Self { settings, ..self }
    }

    /// Leaves blocks out.
    #[must_use]
    pub fn without(mut self, blocks: impl IntoIterator<Item: Into<String>>) -> Self {
        self.switched_off.extend(blocks.into_iter().map(Into::into));
        self
    }

    /// Switches a block on or off.
    pub fn set_enabled(&mut self, block: impl Into<String>, is_enabled: bool) {
        if is_enabled {
            self.switched_off.remove(&block.into());
        } else {
            self.switched_off.insert(block.into());
        }
    }

    /// Sets a block's weight.
    pub fn set_weight(&mut self, block: impl Into<String>, weight: f64) {
        self.weights.insert(block.into(), weight);
    }
}

/// An NPC's tree, and the block that it is running. It counts as changed only when one of those is.
#[derive(Component, Clone, Debug, Deref, Reflect)]
#[reflect(opaque, Clone, Debug)]
#[doc(alias("BehaviorTree", "BehaviourTree"))]
pub struct Thinking {
    #[deref]
    mind: Mind,
    /// Whether [`BlockBegun`] has been sent for its block, and [`BlockEnded`] has not.
    is_in_block: bool,
}

/// What an action is given, in each frame in which an NPC runs its block.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias("ActionInput"))]
pub struct Acting {
    /// Who acts.
    pub npc: Entity,
    /// Whether the block has just begun.
    pub is_first: bool,
    /// For how long it has run.
    pub seconds: f32,
}

/// An NPC has moved to another block, or to its first. It is sent before that block's action runs.
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct BlockBegun {
    /// The NPC.
    pub entity: Entity,
    /// The block's name.
    pub block: String,
}

/// An NPC has left a block: for another, for a new tree, or because it has stopped thinking. Each
/// [`BlockBegun`] is followed by one of these, before the next. The NPC may be gone by then.
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct BlockEnded {
    /// The NPC.
    pub entity: Entity,
    /// The block's name.
    pub block: String,
}

/// A [`Behaviour`] gets no tree: its file is broken, the game lacks a fact or an action, or the
/// blocks that are switched on cannot make one. If it had a tree, it goes on with that.
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct BehaviourFailed {
    /// The NPC.
    pub entity: Entity,
    /// The cause. It is logged as well.
    pub error: Error,
}

pub(crate) fn add(app: &mut App, schedule: InternedScheduleLabel) {
    app.register_type::<Behaviour>().register_type::<Thinking>();
    app.init_resource::<registry::Registry>()
        .add_observer(think::end_block_with_tree)
        .add_observer(|removed: On<Remove, Behaviour>, mut commands: Commands| {
            commands.entity(removed.entity).try_remove::<(Thinking, assign_trees::TreeSource)>();
        })
        .add_systems(
            schedule,
            (assign_trees::assign_trees, think::think.run_if(any_with_component::<Thinking>))
                .chain()
                .in_set(WavewrightSystems::Think),
        );
}
