use std::sync::Arc;

use super::block::Way;
use super::wiring::Wiring;
use super::{BehaviourRun, BlockSet, Tree};
use crate::base::{Coord, Error, FailureKind, InputError, Unsolved, unknown};
use crate::solver::{Axis, Collapse, Rules, Settings, StateId, StateSet};

/// Restarts for the search that shows whether there is any tree.
const PROVING_RESTARTS: u32 = 30;

/// The blocks of a [`BlockSet`] for one kind of NPC, known to give trees. Clones share their data.
///
/// ```
/// # use wavewright::behaviours::*;
/// # std::env::set_current_dir("../../assets").unwrap();
/// let model = BehaviourModel::new(&BlockSet::load("behaviours/cat.ron")?, "cat")?;
/// println!("{}", model.tree(7));
/// # Ok::<(), wavewright::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BehaviourModel {
    pub(super) compiled: Arc<CompiledBlocks>,
    /// Stands in for a search that gives up, so that no seed fails.
    pub(super) proof: Option<Tree>,
}

#[derive(Debug)]
pub(super) struct CompiledBlocks {
    pub wiring: Arc<Wiring>,
    /// The solver's states. The first is an empty cell.
    pub pieces: Vec<Piece>,
    pub rules: Rules,
    pub limits: Vec<Limit>,
}

/// For a block that may only be there so often, or that excludes others.
#[derive(Debug)]
pub(super) struct Limit {
    pub block: usize,
    pub most: usize,
    /// What the other cells may be once it is there, and once it is there that often.
    pub beside_it: StateSet,
    pub once_full: StateSet,
}

/// A block with one of its entries and some of its exits in use.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Piece {
    pub block: Option<usize>,
    pub entry: Option<Way>,
    pub exits: [bool; 2],
}

impl BehaviourModel {
    /// Takes the blocks that are switched on and suit `kind`.
    ///
    /// # Errors
    /// If the set has no such kind, or those blocks give no sound tree: one with every required
    /// block, no dangling exit, and no branch that can never run.
    pub fn new(set: &BlockSet, kind: &str) -> Result<Self, Error> {
        if !set.kinds().any(|own| own == kind) {
            return Err(set.error(unknown("kind", kind, set.kinds())).into());
        }
        let wiring = Wiring::new(set, kind)
            .map_err(|reason| refusal(FailureKind::Impossible, kind, &reason))?;
        let pieces = pieces(&wiring);
        let rules = rules(&wiring, &pieces)?;
        let limits = limits(&wiring, &pieces, &rules);
        let unproven = Self {
            compiled: Arc::new(CompiledBlocks { wiring: wiring.into(), pieces, rules, limits }),
            proof: None,
        };
        let proof = unproven.begin(Settings::default().with_restarts(PROVING_RESTARTS)).finish()?;
        Ok(Self { proof: Some(proof), ..unproven })
    }

    /// Prepares a run, which can be watched. It always ends with a tree.
    ///
    /// # Errors
    /// None at present. It has the form of the other models' `start`, which leaves room for some.
    pub fn start(&self, settings: Settings) -> Result<BehaviourRun, Error> {
        Ok(self.begin(settings))
    }

    fn begin(&self, settings: Settings) -> BehaviourRun {
        BehaviourRun::new(self.clone(), settings)
    }

    /// The tree for this seed.
    pub fn tree(&self, seed: u64) -> Tree {
        self.begin(Settings::seeded(seed)).finish().expect("a proven model always has a tree")
    }
}

pub(super) fn refusal(failure: FailureKind, kind: &str, reason: &str) -> Unsolved {
    Unsolved::new(
        failure,
        Coord::default(),
        format!("no {kind} can have a mind, because {reason}."),
    )
}

fn pieces(wiring: &Wiring) -> Vec<Piece> {
    let mut pieces = vec![Piece::default()];
    for (index, block) in wiring.blocks.iter().enumerate() {
        let entries = Way::BOTH.into_iter().filter(|&way| !block.entries(way).is_empty()).map(Some);
        let can_be = |way: Way, is_open: bool| match is_open {
            true => !wiring.children(index, way).is_empty(),
            false => block.exit(way).is_none_or(|exit| {
                exit.is_optional && (!block.branches || wiring.children(index, way).is_empty())
            }),
        };
        for entry in if index == 0 { vec![None] } else { entries.collect() } {
            let all = [[false, false], [true, false], [false, true], [true, true]].into_iter();
            let possible =
                all.filter(|&[right, down]| can_be(Way::Right, right) && can_be(Way::Down, down));
            pieces.extend(possible.map(|exits| Piece { block: Some(index), entry, exits }));
        }
    }
    pieces
}

/// An open exit meets an entry that takes it, and a shut one none. So each block has one parent.
fn rules(wiring: &Wiring, pieces: &[Piece]) -> Result<Rules, InputError> {
    // The root is free to branch. Elsewhere each exit in use halves the odds, which keeps trees readable.
    let share = |piece: &Piece| {
        let open = piece.exits.iter().filter(|&&is_open| is_open && piece.entry.is_some());
        1.0 / f64::from(1 << open.count())
    };
    let weight = |piece: &Piece| {
        let alike =
            pieces.iter().filter(|other| (other.block, other.entry) == (piece.block, piece.entry));
        let whole = piece.block.map_or(1.0, |block| wiring.blocks[block].weight);
        (whole * share(piece) / alike.map(share).sum::<f64>()).max(f64::MIN_POSITIVE)
    };
    let mut rules = Rules::builder(pieces.iter().map(weight), 2)?;
    for (way, axis) in Way::BOTH.into_iter().zip([Axis::X, Axis::Y]) {
        for (first, piece) in (0..).map(StateId).zip(pieces) {
            let follows = |next: &Piece| match piece.block.filter(|_| piece.exits[way as usize]) {
                Some(parent) => {
                    next.entry == Some(way)
                        && next
                            .block
                            .is_some_and(|child| wiring.children(parent, way).contains(&child))
                }
                None => next.entry != Some(way),
            };
            let seconds: Vec<StateId> = (0..)
                .map(StateId)
                .zip(pieces)
                .filter(|(_, next)| follows(next))
                .map(|(state, _)| state)
                .collect();
            rules.allow(&[first], axis, &seconds)?;
        }
    }
    Ok(rules.build())
}

fn limits(wiring: &Wiring, pieces: &[Piece], rules: &Rules) -> Vec<Limit> {
    let without = |is_out: &dyn Fn(usize) -> bool| {
        StateSet::matching(rules, |state| !pieces[state.index()].block.is_some_and(is_out))
    };
    let limited = wiring.blocks.iter().enumerate().filter(|(_, own)| {
        own.most.is_some() || wiring.blocks.iter().any(|other| own.excludes(other))
    });
    limited
        .map(|(block, own)| Limit {
            block,
            most: own.most.map_or(usize::MAX, |most| most as usize),
            beside_it: without(&|other| own.excludes(&wiring.blocks[other])),
            once_full: without(&|other| other == block || own.excludes(&wiring.blocks[other])),
        })
        .collect()
}
