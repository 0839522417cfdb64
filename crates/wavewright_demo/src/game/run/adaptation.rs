//! Between bouts, the weights shift toward the blocks that have hurt this player.

use std::collections::BTreeMap;

use bevy_wavewright::wavewright::behaviours::BehaviourModel;

/// A block that did all of a bout's harm gains this many times its first weight.
const LEARNING: f64 = 6.0;
/// Less harm than this teaches them nothing.
const LEAST_HARM: f32 = 5.0;
const SAMPLES: u64 = 60;

/// The health that the player has lost in the wake of each block.
pub type HarmByBlock = BTreeMap<String, f32>;

pub fn learn(learned: &mut BTreeMap<String, f64>, harm: &HarmByBlock) {
    let total: f32 = harm.values().sum();
    for (block, &own) in worst_first(harm) {
        *learned.entry(block.clone()).or_insert(1.0) += LEARNING * f64::from(own / total);
    }
}

/// The blocks that they learn from.
pub fn worst_first(harm: &HarmByBlock) -> Vec<(&String, &f32)> {
    let mut blocks: Vec<_> = harm.iter().filter(|&(_, &own)| own >= LEAST_HARM).collect();
    blocks.sort_by(|(_, a), (_, b)| b.total_cmp(a));
    blocks
}

/// By block, the share of some sample trees that have it.
pub fn shares(minds: &[BehaviourModel]) -> BTreeMap<String, f32> {
    let mut shares = BTreeMap::new();
    for tree in minds.iter().flat_map(|model| (0..SAMPLES).map(|seed| model.tree(seed))) {
        for node in tree.nodes() {
            *shares.entry(node.block().name().to_owned()).or_default() +=
                1.0 / (SAMPLES as f32 * minds.len() as f32);
        }
    }
    shares
}
