//! Which blocks one kind of NPC can use, and which can follow which.

use std::sync::Arc;

use indexmap::IndexMap;

use super::block::Way;
use super::block_set::Fact;
use super::logic::is_possible;
use super::{Block, BlockSet, Condition};
use crate::base::Size;

#[derive(Debug)]
pub(super) struct Wiring {
    pub kind: String,
    pub grid: Size,
    pub facts: Arc<IndexMap<String, Fact>>,
    /// The root comes first.
    pub blocks: Vec<Block>,
    /// For each block and way, the blocks that can be its child there.
    children: Vec<[Vec<usize>; 2]>,
}

impl Wiring {
    /// Gives the reason if it is plain that there can be no tree.
    pub fn new(set: &BlockSet, kind: &str) -> Result<Self, String> {
        let root = &set.blocks[set.root];
        if !root.suits(kind) {
            return Err(format!(
                "every tree starts at \"{}\", which is not for that kind",
                root.name
            ));
        }
        let mut blocks = Vec::new();
        for (index, block) in set.blocks.iter().enumerate().filter(|(_, block)| block.suits(kind)) {
            let is_needed = index == set.root || block.required;
            if is_needed && !set.is_enabled[index] {
                return Err(format!("\"{}\" is required, but is switched off", block.name));
            }
            if set.is_enabled[index] && (is_needed || block.weight > 0.0) {
                blocks.insert(if index == set.root { 0 } else { blocks.len() }, block.clone());
            }
        }
        let is_needed =
            |block: &Block| block.name == root.name || block.required || block.preferred;
        let needed: Vec<Block> = blocks.iter().filter(|block| is_needed(block)).cloned().collect();
        for block in &needed {
            if let Some(other) = needed.iter().find(|other| other.excludes(block)) {
                return Err(format!(
                    "every tree must have \"{}\" and \"{}\", which exclude each other",
                    block.name, other.name
                ));
            }
        }
        blocks.retain(|block| !needed.iter().any(|other| other.excludes(block)));
        let mut wiring = Self {
            kind: kind.to_owned(),
            grid: set.grid,
            facts: set.facts.clone(),
            blocks,
            children: Vec::new(),
        };
        wiring.children = (0..wiring.blocks.len())
            .map(|parent| Way::BOTH.map(|way| wiring.find_children(parent, way)))
            .collect();
        wiring.check_reach()?;
        Ok(wiring)
    }

    pub fn children(&self, parent: usize, way: Way) -> &[usize] {
        &self.children[parent][way as usize]
    }

    /// The blocks that every tree must have, besides the root.
    pub fn needed(&self) -> impl Iterator<Item = usize> {
        (1..self.blocks.len())
            .filter(|&block| self.blocks[block].required || self.blocks[block].preferred)
    }

    /// What is known to hold while an NPC is at a block. It stays at the root in any case.
    fn context(&self, block: usize) -> &Condition {
        if block == 0 { &Condition::Always } else { &self.blocks[block].when }
    }

    fn find_children(&self, parent: usize, way: Way) -> Vec<usize> {
        let Some(exit) = self.blocks[parent].exit(way) else { return Vec::new() };
        let fits = |&child: &usize| {
            self.blocks[child].entries(way).iter().any(|entry| entry == exit.socket)
                && self.is_sound(parent, Way::BOTH.map(|own| (own == way).then_some(child)))
        };
        (1..self.blocks.len()).filter(fits).collect()
    }

    /// Whether a block with these children ever runs itself, and ever moves to each of them.
    pub fn is_sound(&self, parent: usize, children: [Option<usize>; 2]) -> bool {
        let conditions: Vec<&Condition> =
            children.iter().flatten().map(|&child| &self.blocks[child].when).collect();
        is_possible(&[&self.blocks[parent].when], &conditions)
            && (0..conditions.len()).all(|place| {
                is_possible(&[self.context(parent), conditions[place]], &conditions[..place])
            })
    }

    fn check_reach(&self) -> Result<(), String> {
        let mut reached = vec![0];
        let mut next = 0;
        while let Some(&parent) = reached.get(next) {
            next += 1;
            for &child in self.children[parent].iter().flatten() {
                reached.extend((!reached.contains(&child)).then_some(child));
            }
        }
        if let Some(lost) = self.needed().find(|block| !reached.contains(block)) {
            let name = &self.blocks[lost].name;
            return Err(format!(
                "\"{name}\" cannot be reached: no block that is switched on has an exit to it, \
                 and a condition that goes with its own"
            ));
        }
        for (block, way) in
            self.needed().chain([0]).flat_map(|block| Way::BOTH.map(|way| (block, way)))
        {
            if self.blocks[block].exit(way).is_some_and(|exit| !exit.is_optional)
                && self.children(block, way).is_empty()
            {
                let (exit, name) = (way.exit_name(), &self.blocks[block].name);
                return Err(format!(
                    "the {exit} exit of \"{name}\" would dangle: no block that is switched on can \
                     follow it there"
                ));
            }
        }
        Ok(())
    }
}
