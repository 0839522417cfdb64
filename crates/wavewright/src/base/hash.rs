//! Numbers that look random, and depend on nothing but some others. Saved seeds rely on them.

pub(crate) fn hash(words: impl IntoIterator<Item = u64>) -> u64 {
    let mix = |state: u64, word: u64| {
        let state = (state ^ word).wrapping_add(0x9e37_79b9_7f4a_7c15);
        let state = (state ^ state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let state = (state ^ state >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        state ^ state >> 31
    };
    words.into_iter().fold(0, mix)
}

/// From 0 up to 1.
pub(crate) fn fraction(words: impl IntoIterator<Item = u64>) -> f64 {
    (hash(words) >> 11) as f64 / (1_u64 << 53) as f64
}
