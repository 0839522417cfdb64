//! Gives NPCs their trees.

use bevy::prelude::*;
use wavewright::behaviours::{BehaviourModel, BlockSet, Mind};
use wavewright::{Collapse, Error};

use super::registry::Registry;
use super::{Behaviour, BehaviourFailed, Thinking};
use crate::assets::{AssetAccess, BlockSetAsset, Unavailable};

/// About a millisecond's worth. The rest of a larger crowd follows in the next frames.
const TREES_PER_FRAME: usize = 64;

/// The behaviour as it was when it got its tree, or was refused one.
#[derive(Component)]
pub(super) struct TreeSource {
    behaviour: Behaviour,
    had_asset: bool,
}

pub(super) fn assign_trees(
    npcs: Query<(Entity, Ref<Behaviour>, Option<&TreeSource>)>,
    mut sets: AssetAccess<BlockSetAsset>,
    registry: Res<Registry>,
    mut commands: Commands,
) {
    let changes = sets.changes();
    // A crowd that arrives together shares its models.
    let mut models: Vec<(Behaviour, Result<BehaviourModel, Error>)> = Vec::new();
    let mut turns = 0..TREES_PER_FRAME;
    for (entity, behaviour, source) in &npcs {
        let is_outdated = |known: &TreeSource| {
            changes.iter().any(|change| change.outdates(&behaviour.blocks, !known.had_asset))
                || (behaviour.is_changed() && *behaviour != known.behaviour)
        };
        if !source.is_none_or(is_outdated) {
            continue;
        }
        let mut npc = commands.entity(entity);
        npc.try_remove::<TreeSource>();
        let set = match sets.fetch(&behaviour.blocks) {
            Ok(set) => Ok(set),
            Err(Unavailable::Failed { error, .. }) => Err(Error::from(*error)),
            Err(Unavailable::Loading) => continue,
        };
        if turns.next().is_none() {
            continue;
        }
        npc.try_insert(TreeSource {
            behaviour: Behaviour::clone(&behaviour),
            had_asset: set.is_ok(),
        });
        let unseeded = Behaviour { settings: default(), ..Behaviour::clone(&behaviour) };
        let known = models.iter().position(|(other, _)| *other == unseeded).unwrap_or_else(|| {
            let model = set.and_then(|set| model(set, &unseeded, &registry));
            model.as_ref().inspect_err(|error| warn!("NPC {entity} gets no tree: {error}")).ok();
            models.push((unseeded, model));
            models.len() - 1
        });
        match models[known]
            .1
            .clone()
            .and_then(|model| Ok(model.start(behaviour.settings)?.finish()?))
        {
            Ok(tree) => _ = npc.try_insert(Thinking { mind: Mind::new(tree), is_in_block: false }),
            Err(error) => commands.trigger(BehaviourFailed { entity, error }),
        }
    }
}

fn model(
    set: &BlockSet,
    behaviour: &Behaviour,
    registry: &Registry,
) -> Result<BehaviourModel, Error> {
    let mut set = set.clone();
    behaviour.switched_off.iter().try_for_each(|block| set.set_enabled(block, false))?;
    behaviour.weights.iter().try_for_each(|(block, &weight)| set.set_weight(block, weight))?;
    let model = BehaviourModel::new(&set, &behaviour.kind)?;
    let facts: Vec<_> =
        registry.facts.iter().map(|(name, fact)| (name.as_str(), fact.kind())).collect();
    let actions: Vec<_> = registry.actions.keys().map(String::as_str).collect();
    set.check_against(&behaviour.kind, &facts, &actions)?;
    Ok(model)
}
