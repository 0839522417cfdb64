//! Behaviour trees from blocks, which are to behaviour what tiles are to terrain.
//!
//! A small grid of blocks is collapsed with the root at the top left. Following the blocks' exits,
//! to the right and downwards, gives a [`Tree`], and a [`Mind`] runs it.
//!
//! ```
//! use wavewright::behaviours::{BehaviourModel, BlockSet, Mind};
//!
//! let blocks = BlockSet::decode(br#"(
//!     version: 1, kinds: ["cat"], facts: {"hungry": Flag}, root: "Nap",
//!     blocks: {
//!         "Nap": (action: "nap", right: "need"),
//!         "Eat": (action: "eat", when: Is("hungry"), left: ["need"], required: true),
//!     })"#, "cat.ron")?;
//! let mut mind = Mind::new(BehaviourModel::new(&blocks, "cat")?.tree(1));
//! mind.update(0.1, |_fact| true.into());
//! assert_eq!(mind.block().name(), "Eat");
//! # Ok::<(), wavewright::Error>(())
//! ```

mod block;
mod block_set;
mod checker;
mod condition;
mod export;
mod logic;
mod mind;
mod model;
mod picture;
mod ron_file;
mod run;
mod tree;
mod wiring;

pub use block::Block;
pub use block_set::BlockSet;
pub use condition::{Condition, FactKind, Value};
pub use export::{trees_to_json, trees_to_svg};
pub use mind::Mind;
pub use model::BehaviourModel;
pub use run::BehaviourRun;
pub use tree::{Node, Tree};
