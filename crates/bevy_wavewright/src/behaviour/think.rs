//! Runs every NPC's tree.

use bevy::prelude::*;
use wavewright::behaviours::Value;

use super::registry::Registry;
use super::{Acting, BlockBegun, BlockEnded, Thinking};

/// It has the world to itself, because the game's systems may touch any of it. Nobody thinks while
/// the clock stands still.
pub(super) fn think(world: &mut World, thinkers: &mut QueryState<Entity, With<Thinking>>) {
    let seconds = world.resource::<Time>().delta_secs();
    let mut npcs: Vec<Entity> = thinkers.iter(world).filter(|_| seconds > 0.0).collect();
    // The order of a query changes as components come and go.
    npcs.sort_unstable();
    if !npcs.is_empty() {
        world.resource_scope(|world, mut registry: Mut<Registry>| {
            registry.facts.values_mut().for_each(|fact| fact.system.keep_only(&npcs));
            registry.actions.values_mut().for_each(|action| action.keep_only(&npcs));
            for npc in npcs {
                take_turn(npc, seconds, &mut registry, world);
            }
        });
    }
}

/// `None` if the NPC has stopped thinking, which any of the game's systems can bring about.
fn take_turn(npc: Entity, seconds: f32, registry: &mut Registry, world: &mut World) -> Option<()> {
    let mut mind = world.get::<Thinking>(npc)?.mind.clone();
    // Asked a second time, a fact would find its messages read.
    let mut heard: Vec<(String, Value)> = Vec::new();
    let is_first = mind.update(seconds, |name| {
        if let Some(&(_, value)) = heard.iter().find(|(known, _)| known == name) {
            return value;
        }
        let Some(fact) = registry.facts.get_mut(name) else { return Value::Flag(false) };
        let value = fact.system.ask(npc, world).unwrap_or(fact.fallback);
        heard.extend(fact.system.reads_messages().then(|| (name.to_owned(), value)));
        value
    });
    let thinking = world.get_mut::<Thinking>(npc)?;
    if is_first && thinking.is_in_block {
        let block = thinking.block().name().to_owned();
        thinking.into_inner().is_in_block = false;
        world.trigger(BlockEnded { entity: npc, block });
        world.flush();
    }
    let mut thinking = world.get_mut::<Thinking>(npc)?;
    if is_first || thinking.node().index() != mind.node().index() {
        thinking.set_changed();
    }
    *thinking.bypass_change_detection() = Thinking { mind: mind.clone(), is_in_block: true };
    if is_first {
        world.trigger(BlockBegun { entity: npc, block: mind.block().name().to_owned() });
        world.flush();
        world.get::<Thinking>(npc)?;
    }
    let action = registry.actions.get_mut(mind.block().action())?;
    action.run(npc, Acting { npc, is_first, seconds: mind.seconds() }, world)
}

pub(super) fn end_block_with_tree(
    discarded: On<Discard, Thinking>,
    thinkers: Query<&Thinking>,
    mut commands: Commands,
) {
    let entity = discarded.entity;
    if let Some(thinking) = thinkers.get(entity).ok().filter(|thinking| thinking.is_in_block) {
        commands.trigger(BlockEnded { entity, block: thinking.block().name().to_owned() });
    }
}
