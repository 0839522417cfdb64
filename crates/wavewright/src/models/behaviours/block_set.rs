use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexMap;

use super::{Block, FactKind, ron_file};
use crate::base::Cause;
use crate::base::{InputError, Size, unknown};
use crate::files;
use crate::files::decode_text;

/// Blocks, and the facts that their conditions are about. Edit it freely, and then check it into a
/// [`BehaviourModel`](crate::behaviours::BehaviourModel) for each kind of NPC.
///
/// ```
/// # use wavewright::behaviours::*;
/// # std::env::set_current_dir("../../assets").unwrap();
/// let mut blocks = BlockSet::load("behaviours/cat.ron")?;
/// blocks.set_enabled("Nap", false)?;
/// # Ok::<(), wavewright::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct BlockSet {
    pub(super) grid: Size,
    pub(super) kinds: Vec<String>,
    pub(super) facts: Arc<IndexMap<String, Fact>>,
    pub(super) blocks: Vec<Block>,
    pub(super) is_enabled: Vec<bool>,
    /// A place in `blocks`.
    pub(super) root: usize,
    pub(super) file: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Fact {
    pub kind: FactKind,
    /// How far a number may stray past a limit before a running block lets go.
    pub slack: f32,
}

impl BlockSet {
    /// Reads a RON block set.
    ///
    /// # Errors
    /// If the file cannot be read, or is malformed.
    pub fn load(file: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::decode(&files::read(file.as_ref())?, file)
    }

    /// Like [`load`](Self::load), for bytes already read. `name` stands in error messages.
    ///
    /// # Errors
    /// If the block set is malformed.
    pub fn decode(bytes: &[u8], name: impl AsRef<Path>) -> Result<Self, InputError> {
        let name = name.as_ref();
        ron_file::decode(&decode_text(bytes), name).map_err(|error| error.in_file(name))
    }

    /// The kinds of NPC, in the file's order.
    pub fn kinds(&self) -> impl Iterator<Item = &str> {
        self.kinds.iter().map(String::as_str)
    }

    /// The names and types of the facts, in the file's order.
    pub fn facts(&self) -> impl Iterator<Item = (&str, FactKind)> {
        self.facts.iter().map(|(name, fact)| (name.as_str(), fact.kind))
    }

    /// The blocks in the file's order, switched on or not.
    pub fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    /// Whether there is such a block, and it is switched on.
    pub fn is_enabled(&self, block: &str) -> bool {
        self.find(block).is_ok_and(|index| self.is_enabled[index])
    }

    /// Switches a block on or off.
    ///
    /// # Errors
    /// If there is no such block.
    pub fn set_enabled(&mut self, block: &str, is_enabled: bool) -> Result<(), InputError> {
        let index = self.find(block)?;
        self.is_enabled[index] = is_enabled;
        Ok(())
    }

    /// Sets how likely a block is to be chosen. At 0 it is used only if it is required.
    ///
    /// # Errors
    /// If there is no such block, or the weight is negative or not a number.
    pub fn set_weight(&mut self, block: &str, weight: f64) -> Result<(), InputError> {
        let index = self.find(block)?;
        crate::base::check_weight(block, weight).map_err(|cause| self.error(cause))?;
        self.blocks[index].weight = weight;
        Ok(())
    }

    /// Limits how often one tree may have a block.
    ///
    /// # Errors
    /// If there is no such block.
    pub fn set_most(&mut self, block: &str, most: Option<NonZero<u32>>) -> Result<(), InputError> {
        let index = self.find(block)?;
        self.blocks[index].most = most.map(NonZero::get);
        Ok(())
    }

    /// Keeps two blocks out of the same tree.
    ///
    /// # Errors
    /// If one does not exist, or they are the same.
    pub fn exclude(&mut self, block: &str, other: &str) -> Result<(), InputError> {
        let index = self.find(block)?;
        if index == self.find(other)? {
            return Err(self.error(format!("\"{block}\" cannot exclude itself")));
        }
        self.blocks[index].excludes.push(other.to_owned());
        Ok(())
    }

    /// Checks that a game has all that the blocks for `kind` need, as far as they are switched on.
    ///
    /// # Errors
    /// If a fact or an action is missing, or a fact is of another type.
    pub fn check_against(
        &self,
        kind: &str,
        facts: &[(&str, FactKind)],
        actions: &[&str],
    ) -> Result<(), InputError> {
        for block in
            self.blocks.iter().filter(|block| block.suits(kind) && self.is_enabled(&block.name))
        {
            let lack = |cause: Cause| {
                Err(self
                    .error(cause.after(format_args!("block \"{}\": in the game, ", block.name))))
            };
            if !actions.contains(&block.action()) {
                return lack(unknown("action", block.action(), actions.iter().copied()));
            }
            for fact in block.when.tests().into_iter().map(|test| test.fact) {
                match facts.iter().find(|(name, _)| *name == fact) {
                    None => {
                        return lack(unknown("fact", fact, facts.iter().map(|&(name, _)| name)));
                    }
                    Some((_, kind)) if *kind != self.facts[fact].kind => {
                        return lack(
                            format!("\"{fact}\" is {kind}, and not {}", self.facts[fact].kind)
                                .into(),
                        );
                    }
                    Some(_) => {}
                }
            }
        }
        Ok(())
    }

    fn find(&self, name: &str) -> Result<usize, InputError> {
        let found = self.blocks.iter().position(|block| block.name == name);
        found.ok_or_else(|| self.error(unknown("block", name, self.blocks.iter().map(Block::name))))
    }

    pub(super) fn error(&self, cause: impl Into<Cause>) -> InputError {
        InputError::from(cause.into()).in_source(self.file.as_deref())
    }
}
