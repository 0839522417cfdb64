//! Block sets in RON.

use std::path::Path;
use std::sync::Arc;

use serde::Deserialize;

use super::block::Way;
use super::block_set::Fact;
use super::logic::is_possible;
use super::{Block, BlockSet, FactKind};
use crate::base::{InputError, Size, check_weight, unknown};
use crate::files::{Fault, Named, parse_ron};

const VERSION: u32 = 1;
const MAX_BLOCKS: usize = 64;
const MAX_SIDE: u32 = 8;
const MAX_TESTS: usize = 32;
const MOST_IS_ZERO: &str = "`most` must be 1 or more: to leave a block out, give it weight 0";

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename = "Blocks")]
struct File {
    #[serde(rename = "version")]
    _version: Option<u32>,
    grid: Option<[u32; 2]>,
    kinds: Vec<String>,
    #[serde(default)]
    facts: Named<StatedKind>,
    #[serde(default)]
    slack: Named<f32>,
    /// For the blocks that have none of their own.
    most: Option<u32>,
    root: String,
    blocks: Named<Block>,
}

#[derive(Clone, Copy, Deserialize)]
enum StatedKind {
    Flag,
    Number,
}

pub(super) fn decode(text: &str, file: &Path) -> Result<BlockSet, InputError> {
    parse_ron::<File>(text, VERSION)?.check(file).map_err(|fault| fault.into_error(text))
}

impl File {
    fn check(self, file: &Path) -> Result<BlockSet, Fault> {
        let [width, height] = self.grid.unwrap_or([4, 4]);
        if ![width, height].iter().all(|side| (1..=MAX_SIDE).contains(side)) {
            return Err(Fault::new(format!("each side of the grid must be from 1 to {MAX_SIDE}"))
                .in_field("grid"));
        }
        if self.kinds.is_empty() {
            return Err(Fault::new("name at least one kind of NPC").in_field("kinds"));
        }
        if self.blocks.0.len() > MAX_BLOCKS {
            return Err(
                Fault::new(format!("there are over {MAX_BLOCKS} blocks")).in_field("blocks")
            );
        }
        if self.most == Some(0) {
            return Err(Fault::new(MOST_IS_ZERO).in_field("most"));
        }
        let names = || self.blocks.0.keys().map(String::as_str);
        let root = self.blocks.0.get_index_of(&self.root);
        let root =
            root.ok_or_else(|| Fault::new(unknown("block", &self.root, names())).in_field("root"))?;
        for (name, slack) in &self.slack.0 {
            self.check_fact(name, FactKind::Number).map_err(|fault| fault.in_field("slack"))?;
            if !(0.0..f32::MAX).contains(slack) {
                return Err(
                    Fault::about(name, "a slack must be a number from 0 up").in_field("slack")
                );
            }
        }
        for (name, block) in &self.blocks.0 {
            self.check_block(name, block).map_err(|fault| fault.in_item("block", name))?;
        }
        let fact = |(name, &kind): (&String, &StatedKind)| {
            (
                name.clone(),
                Fact { kind: kind.into(), slack: self.slack.0.get(name).copied().unwrap_or(0.0) },
            )
        };
        Ok(BlockSet {
            grid: Size::new(width, height),
            facts: Arc::new(self.facts.0.iter().map(fact).collect()),
            is_enabled: vec![true; self.blocks.0.len()],
            blocks: self
                .blocks
                .0
                .into_iter()
                .map(|(name, mut block)| {
                    block.name = name;
                    block.most = block.most.or(self.most);
                    block
                })
                .collect(),
            kinds: self.kinds,
            root,
            file: Some(file.to_owned()),
        })
    }

    fn check_fact(&self, name: &str, needed: FactKind) -> Result<(), Fault> {
        match self.facts.0.get(name).map(|&kind| FactKind::from(kind)) {
            None => Err(Fault::about(
                name,
                unknown("fact", name, self.facts.0.keys().map(String::as_str)),
            )),
            Some(kind) if kind != needed => {
                Err(Fault::about(name, format!("\"{name}\" is {kind}, but is used as {needed}")))
            }
            Some(_) => Ok(()),
        }
    }

    fn check_block(&self, name: &str, block: &Block) -> Result<(), Fault> {
        check_weight(name, block.weight).map_err(|cause| Fault::new(cause).in_field("weight"))?;
        if !(0.0..=3600.0).contains(&block.hold) {
            return Err(Fault::new("`hold` must be from 0 to 3600 seconds").in_field("hold"));
        }
        if let Some(kind) = block.kinds.iter().find(|kind| !self.kinds.contains(kind)) {
            return Err(Fault::about(
                kind,
                unknown("kind", kind, self.kinds.iter().map(String::as_str)),
            ));
        }
        if block.most == Some(0) {
            return Err(Fault::new(MOST_IS_ZERO).in_field("most"));
        }
        for other in &block.excludes {
            if !self.blocks.0.contains_key(other) {
                return Err(Fault::about(
                    other,
                    unknown("block", other, self.blocks.0.keys().map(String::as_str)),
                ));
            }
            if other == name {
                return Err(Fault::new("it excludes itself: write `most: 1` to have it only once")
                    .in_field("excludes"));
            }
        }
        let tests = block.when.tests();
        for test in &tests {
            self.check_fact(test.fact, test.limit.map_or(FactKind::Flag, |_| FactKind::Number))?;
        }
        if tests.len() > MAX_TESTS
            || tests.iter().any(|test| test.limit.is_some_and(|limit| !limit.is_finite()))
        {
            return Err(Fault::new(format!(
                "a condition may have up to {MAX_TESTS} tests, and its limits must be numbers"
            ))
            .in_field("when"));
        }
        if !is_possible(&[&block.when], &[]) {
            return Err(Fault::new(format!("its condition, {}, can never hold", block.when))
                .in_field("when"));
        }
        Way::BOTH.into_iter().try_for_each(|way| self.check_sockets(block, way))
    }

    /// A socket that has no partner in the whole set is a mistake, whichever blocks are switched on.
    fn check_sockets(&self, block: &Block, way: Way) -> Result<(), Fault> {
        let all = || self.blocks.0.values();
        let entries: indexmap::IndexSet<&str> =
            all().flat_map(|other| other.entries(way)).map(String::as_str).collect();
        let exits: indexmap::IndexSet<&str> =
            all().filter_map(|other| Some(other.exit(way)?.socket)).collect();
        if let Some(exit) = block.exit(way).filter(|exit| !entries.contains(exit.socket)) {
            let cause = unknown(&format!("{} entry", way.entry_name()), exit.socket, entries);
            return Err(Fault::new(format!("its {} exit dangles: {cause}", way.exit_name()))
                .in_field(way.exit_name()));
        }
        match block.entries(way).iter().find(|entry| !exits.contains(entry.as_str())) {
            Some(entry) => {
                Err(Fault::new(unknown(&format!("{} exit", way.exit_name()), entry, exits))
                    .in_field(way.entry_name()))
            }
            None => Ok(()),
        }
    }
}

impl From<StatedKind> for FactKind {
    fn from(kind: StatedKind) -> Self {
        match kind {
            StatedKind::Flag => Self::Flag,
            StatedKind::Number => Self::Number,
        }
    }
}
