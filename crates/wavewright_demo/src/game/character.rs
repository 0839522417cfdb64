//! An enemy's character, as its tree shows it.

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::wavewright::behaviours::Tree;

use super::fighter::Kind;
use super::muster::Recruit;

/// What stands out most in how it fights. It gives the noun of its name, and its crest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Charger,
    Guardian,
    Flanker,
    Marksman,
    Crier,
    Skirmisher,
    Trickster,
}

/// These two go by the blocks' actions, so that they suit a designer's blocks too. The first that a tree has counts.
const ROLES: [(&str, Role, &str); 7] = [
    ("charge", Role::Charger, "charger"),
    ("guard", Role::Guardian, "guardian"),
    ("flank", Role::Flanker, "flanker"),
    ("climb", Role::Marksman, "marksman"),
    ("raise the alarm", Role::Crier, "crier"),
    ("get away", Role::Skirmisher, "skirmisher"),
    ("feint", Role::Trickster, "trickster"),
];
const TEMPERS: [(&str, &str); 8] = [
    ("take cover", "lurking"),
    ("retreat", "wary"),
    ("feint", "sly"),
    ("search", "dogged"),
    ("stand watch", "watchful"),
    ("raise the alarm", "loud"),
    ("get away", "skittish"),
    ("flank", "circling"),
];

/// It stays when the enemy has fallen, and its mind is gone.
#[derive(Component, Clone, Debug, PartialEq)]
pub struct Character {
    pub name: String,
    pub role: Option<Role>,
    pub blocks: Vec<String>,
}

impl Character {
    pub fn of(tree: &Tree, kind: Kind) -> Self {
        let has = |action: &str| tree.nodes().any(|node| node.block().action() == action);
        let role = ROLES.into_iter().find(|(action, ..)| has(action) && kind != Kind::Champion);
        let temper = TEMPERS
            .into_iter()
            .find(|&(action, _)| has(action) && role.is_none_or(|(own, ..)| own != action));
        Self {
            name: format!(
                "{} {}",
                temper.map_or("bold", |(_, word)| word),
                role.map_or(kind.name(), |(.., noun)| noun)
            ),
            role: role.map(|(_, role, _)| role),
            blocks: tree.nodes().map(|node| node.block().name().to_owned()).collect(),
        }
    }
}

pub fn name(added: On<Add, Thinking>, minds: Query<(&Thinking, &Recruit)>, mut commands: Commands) {
    if let Ok((mind, &Recruit(kind))) = minds.get(added.entity) {
        commands.entity(added.entity).try_insert(Character::of(mind.tree(), kind));
    }
}

#[cfg(test)]
mod tests {
    use std::collections::{BTreeSet, HashMap, HashSet};

    use bevy_wavewright::wavewright::behaviours::{BehaviourModel, BlockSet};

    use super::*;

    #[test]
    fn three_hundred_of_a_kind_differ_and_none_repeats_a_block() {
        let blocks = crate::built_in::load("behaviours/arena.ron", |bytes, name| {
            BlockSet::decode(bytes, name)
        })
        .unwrap();
        for kind in Kind::ENEMIES {
            let (model, mut counts, mut names) = (
                BehaviourModel::new(&blocks, kind.name()).unwrap(),
                HashMap::new(),
                HashSet::new(),
            );
            for Character { name, blocks, .. } in
                (0..300).map(|seed| Character::of(&model.tree(seed), kind))
            {
                let set = BTreeSet::from_iter(blocks.clone());
                assert_eq!(set.len(), blocks.len(), "{blocks:?}");
                assert_eq!(name.ends_with("charger"), set.contains("Charge"));
                *counts.entry(set).or_insert(0) += 1;
                names.insert(name);
            }
            let commonest = counts.values().max().unwrap();
            println!(
                "{kind:?}: {} sets, {} names, at most {commonest} alike",
                counts.len(),
                names.len()
            );
            assert!(*commonest <= 45 && names.len() >= 12, "{kind:?}: {counts:?}");
        }
    }
}
