use crate::base::{fraction, hash};

/// Random numbers that follow from a level's seed, and are the same on every machine and in every release.
#[derive(Clone, Debug)]
pub struct Random {
    seed: u64,
    drawn: u64,
}

impl Random {
    pub(crate) fn new(seed: u64) -> Self {
        Self { seed, drawn: 0 }
    }

    /// Numbers for one `purpose`, which do not depend on how many others have been drawn.
    #[must_use]
    pub fn apart(&self, purpose: u64) -> Self {
        Self::new(hash([self.seed, u64::MAX, purpose]))
    }

    /// From 0 to just below 1.
    pub fn fraction(&mut self) -> f64 {
        self.drawn += 1;
        fraction([self.seed, self.drawn])
    }

    /// True with this chance, from 0 to 1.
    pub fn chance(&mut self, chance: f64) -> bool {
        self.fraction() < chance
    }

    /// From `least` to `most`, both included. It is `least` if that is the greater.
    pub fn between(&mut self, least: i32, most: i32) -> i32 {
        let count = (i64::from(most) - i64::from(least)).max(0) + 1;
        (i64::from(least) + (self.fraction() * count as f64) as i64) as i32
    }

    /// One of `all`, unless there is none.
    pub fn pick<T: Clone>(&mut self, all: &[T]) -> Option<T> {
        all.get((self.fraction() * all.len() as f64) as usize).cloned()
    }

    /// Puts `all` in any order.
    pub fn shuffle<T>(&mut self, all: &mut [T]) {
        for last in (1..all.len()).rev() {
            all.swap(last, (self.fraction() * (last + 1) as f64) as usize);
        }
    }
}
