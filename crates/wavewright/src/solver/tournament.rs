/// Eight keys fill one cache line.
const FAN_OUT: usize = 8;

/// Keeps the least of a fixed number of keys. Unlike a lazy heap it holds nothing stale.
#[derive(Clone)]
pub(super) struct Tournament {
    /// The keys, then the least of each eight, and so on up to a single group.
    rounds: Vec<Vec<[u64; FAN_OUT]>>,
    least: u64,
}

impl Tournament {
    /// Every key starts as `u64::MAX`.
    pub fn new(keys: usize) -> Self {
        let groups = |entries: usize| entries.div_ceil(FAN_OUT);
        let sizes =
            std::iter::successors(Some(groups(keys)), |&size| (size > 1).then(|| groups(size)));
        let rounds = sizes.map(|size| vec![[u64::MAX; FAN_OUT]; size]).collect();
        Self { rounds, least: u64::MAX }
    }

    pub fn least(&self) -> u64 {
        self.least
    }

    /// Gives the key that was there.
    #[inline(always)]
    pub fn replace(&mut self, mut at: usize, mut key: u64) -> u64 {
        let replaced = self.rounds[0][at / FAN_OUT][at % FAN_OUT];
        for round in &mut self.rounds {
            let group = &mut round[at / FAN_OUT];
            if std::mem::replace(&mut group[at % FAN_OUT], key) == key {
                return replaced;
            }
            key = group.iter().copied().fold(u64::MAX, u64::min);
            at /= FAN_OUT;
        }
        self.least = key;
        replaced
    }
}
