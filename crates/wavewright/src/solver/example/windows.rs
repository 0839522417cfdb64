//! Which 2×2 and 3×3 windows an example has.

use super::NO_STATE;
use super::surroundings::{MIDDLE, SQUARE, Surroundings};

/// One unknown window in about so many passes for a known one.
const BITS_PER_WINDOW: usize = 256;
const MOST_BITS: usize = 1 << 26;
const FACTORS: [u64; 9] = [
    0x9e37_79b9_7f4a_7c15,
    0xbf58_476d_1ce4_e5b9,
    0x94d0_49bb_1331_11eb,
    0xd6e8_feb8_6659_fd93,
    0xa076_1d64_78bd_642f,
    0xe703_7ed1_a0b4_28db,
    0x8ebc_6af0_9c88_c6e3,
    0x5899_65cc_7537_4cc3,
    0x1d8e_4e27_c47d_124f,
];

/// The largest window at a cell that the example has. One that reaches outside counts as known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
pub(super) enum Known {
    /// It is all one state, or reaches outside.
    Plain,
    ThreeByThree,
    TwoByTwo,
    Neither,
}

/// A bit for the hash of each window.
#[derive(Debug)]
pub(super) struct KnownWindows {
    bits: Vec<u64>,
    shift: u32,
}

/// Of the 2×2 and the 3×3 window, unless they reach outside.
#[inline(always)]
fn hashes(around: &[u32; 9], states: &[u32]) -> [Option<u64>; 2] {
    let own = around.map(|cell| states[cell as usize]);
    let term = |place: usize| (u64::from(own[place]) + 1).wrapping_mul(FACTORS[place]);
    let small = SQUARE.into_iter().map(term).fold(0, u64::wrapping_add);
    let large = [0, 1, 2, 3, 6].into_iter().map(term).fold(small, u64::wrapping_add);
    [
        SQUARE.iter().all(|&place| own[place] != NO_STATE).then_some(small),
        (!own.contains(&NO_STATE)).then_some(large),
    ]
}

impl KnownWindows {
    pub fn of(surroundings: &Surroundings, states: &[u32]) -> Self {
        let mut all: Vec<u64> = (0..surroundings.cell_count() as u32)
            .flat_map(|cell| hashes(surroundings.around(cell), states))
            .flatten()
            .collect();
        all.sort_unstable();
        all.dedup();
        let count = (all.len().max(1) * BITS_PER_WINDOW).next_power_of_two().min(MOST_BITS);
        let mut known = Self { bits: vec![0; count / 64], shift: 64 - count.ilog2() };
        for hash in all {
            let bit = known.bit(hash);
            known.bits[bit / 64] |= 1 << (bit % 64);
        }
        known
    }

    #[inline(always)]
    fn bit(&self, hash: u64) -> usize {
        ((hash ^ hash >> 29).wrapping_mul(FACTORS[0]) >> self.shift) as usize
    }

    #[inline(always)]
    pub fn at(&self, around: &[u32; 9], states: &[u32]) -> Known {
        let has = |hash| self.bits[self.bit(hash) / 64] >> (self.bit(hash) % 64) & 1 == 1;
        let [small, large] = hashes(around, states);
        if !small.is_none_or(has) {
            Known::Neither
        } else if large.is_none_or(has) {
            let middle = states[around[MIDDLE] as usize];
            let is_varied =
                large.is_some() && around.iter().any(|&cell| states[cell as usize] != middle);
            if is_varied { Known::ThreeByThree } else { Known::Plain }
        } else {
            Known::TwoByTwo
        }
    }
}
