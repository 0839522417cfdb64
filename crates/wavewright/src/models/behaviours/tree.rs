use std::fmt;
use std::sync::Arc;

use super::Block;
use super::model::Piece;
use super::wiring::Wiring;
use crate::base::{Coord, Size};

/// One NPC's behaviour. It prints like "Patrol(Rest, Chase(Attack))". Clones share their data.
#[derive(Clone, Debug)]
pub struct Tree {
    pub(super) wiring: Arc<Wiring>,
    /// In the grid's reading order, so the root is first and parents come before their children.
    slots: Arc<[Slot]>,
    seed: u64,
}

#[derive(Debug)]
struct Slot {
    block: usize,
    at: Coord,
    parent: Option<usize>,
    children: Vec<usize>,
}

/// One block in its place in a [`Tree`].
#[derive(Clone, Copy, Debug)]
pub struct Node<'a> {
    tree: &'a Tree,
    index: usize,
}

impl Tree {
    pub(super) fn trace(wiring: Arc<Wiring>, piece: impl Fn(Coord) -> Piece) -> Self {
        let mut slots: Vec<Slot> = Vec::new();
        for at in wiring.grid.coords() {
            let Piece { block: Some(block), entry, .. } = piece(at) else { continue };
            let from = entry.map(|way| {
                [Coord::new(at.x.wrapping_sub(1), at.y), Coord::new(at.x, at.y.wrapping_sub(1))]
                    [way as usize]
            });
            let (index, parent) =
                (slots.len(), slots.iter().position(|slot| Some(slot.at) == from));
            parent.into_iter().for_each(|parent| slots[parent].children.push(index));
            slots.push(Slot { block, at, parent, children: Vec::new() });
        }
        Self { wiring, slots: slots.into(), seed: 0 }
    }

    pub(super) fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The kind of NPC that it is for.
    pub fn kind(&self) -> &str {
        &self.wiring.kind
    }

    /// The seed that gave it.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The columns and rows of the grid that its nodes take up.
    pub fn size(&self) -> Size {
        let reach = |size: Size, slot: &Slot| {
            Size::new(size.width.max(slot.at.x + 1), size.height.max(slot.at.y + 1))
        };
        self.slots.iter().fold(Size::default(), reach)
    }

    /// Where every NPC starts.
    pub fn root(&self) -> Node<'_> {
        self.node(0)
    }

    /// In the grid's reading order, in which the root is first.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Node<'_>> {
        (0..self.slots.len()).map(|index| self.node(index))
    }

    pub(super) fn node(&self, index: usize) -> Node<'_> {
        Node { tree: self, index }
    }
}

impl<'a> Node<'a> {
    /// Its place among the tree's [`nodes`](Tree::nodes).
    pub fn index(self) -> usize {
        self.index
    }

    /// Its block.
    pub fn block(self) -> &'a Block {
        &self.tree.wiring.blocks[self.slot().block]
    }

    /// Its cell in the grid.
    pub fn at(self) -> Coord {
        self.slot().at
    }

    /// The node to its left or above that leads to it, unless it is the root.
    pub fn parent(self) -> Option<Self> {
        self.slot().parent.map(|parent| self.tree.node(parent))
    }

    /// The child to its right, which has priority, and then the one below, as far as it has them.
    pub fn children(self) -> impl Iterator<Item = Node<'a>> {
        self.slot().children.iter().map(move |&child| self.tree.node(child))
    }

    fn slot(self) -> &'a Slot {
        &self.tree.slots[self.index]
    }
}

impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let children: Vec<String> = self.children().map(|child| child.to_string()).collect();
        f.write_str(self.block().name())?;
        if children.is_empty() { Ok(()) } else { write!(f, "({})", children.join(", ")) }
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.root().fmt(f)
    }
}
