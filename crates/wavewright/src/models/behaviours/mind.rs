use super::{Block, Node, Tree, Value};

/// An NPC's place in its [`Tree`].
///
/// It moves to a child whose condition holds, and climbs back when its own lapses. Two things keep
/// it from flickering: it stays in a block for that block's `hold`, and while it is there, the
/// block's limits give way by their facts' `slack`.
#[derive(Clone, Debug)]
#[doc(alias("BehaviorTreeRunner"))]
pub struct Mind {
    tree: Tree,
    current: usize,
    /// `None` until the first update.
    seconds: Option<f32>,
}

impl Mind {
    /// A mind at the root.
    pub fn new(tree: Tree) -> Self {
        Self { tree, current: 0, seconds: None }
    }

    /// Its tree.
    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    /// Where it is.
    pub fn node(&self) -> Node<'_> {
        self.tree.node(self.current)
    }

    /// The block that it is running.
    pub fn block(&self) -> &Block {
        self.node().block()
    }

    /// For how long it has run that block.
    pub fn seconds(&self) -> f32 {
        self.seconds.unwrap_or(0.0)
    }

    /// Lets `seconds` pass, and moves as the facts ask. It asks `fact` only for those that matter
    /// now. Says whether a block has just begun, as one does at the first update.
    pub fn update(&mut self, seconds: f32, mut fact: impl FnMut(&str) -> Value) -> bool {
        let run = self.seconds.map(|before| before + seconds.max(0.0));
        self.seconds = run.or(Some(0.0));
        if run.is_some_and(|run| run < self.block().hold) {
            return false;
        }
        let slack = |name: &str| self.tree.wiring.facts.get(name).map_or(0.0, |fact| fact.slack);
        let mut node = self.node();
        while let Some(parent) = node.parent()
            && node.block().when.judge(&mut |name| Some(fact(name)), &slack, 1.0) != Some(true)
        {
            node = parent;
        }
        while let Some(child) = node.children().find(|child| child.block().when.holds(&mut fact)) {
            node = child;
        }
        let (is_new, next) =
            (run.is_none() || node.block().name != self.block().name, node.index());
        self.current = next;
        if is_new {
            self.seconds = Some(0.0);
        }
        is_new
    }
}
