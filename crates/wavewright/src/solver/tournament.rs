use super::stack::Stack;

/// Eight keys fill one cache line.
const FAN_OUT: usize = 8;

/// Keeps the least of a fixed number of keys. Unlike a lazy heap it holds nothing stale.
///
/// Keys change in clusters, so each group is replayed once for all of its changes.
#[derive(Clone)]
pub(super) struct Tournament {
    /// The keys, then the least of each eight, and so on up to a single group.
    rounds: Vec<Round>,
    least: u64,
}

#[derive(Clone)]
struct Round {
    groups: Vec<[u64; FAN_OUT]>,
    changed: Stack<u32>,
    is_changed: Vec<bool>,
}

impl Round {
    fn new(groups: usize) -> Self {
        Self {
            groups: vec![[u64::MAX; FAN_OUT]; groups],
            changed: Stack::default(),
            is_changed: vec![false; groups],
        }
    }

    #[inline(always)]
    fn replace(&mut self, at: usize, key: u64) -> u64 {
        let group = at / FAN_OUT;
        let is_listed = std::mem::replace(&mut self.is_changed[group], true);
        self.changed.extend_if(!is_listed, &[group as u32]);
        std::mem::replace(&mut self.groups[group][at % FAN_OUT], key)
    }
}

impl Tournament {
    /// Every key starts as `u64::MAX`.
    pub fn new(keys: usize) -> Self {
        let groups = |entries: usize| entries.div_ceil(FAN_OUT);
        let sizes =
            std::iter::successors(Some(groups(keys)), |&size| (size > 1).then(|| groups(size)));
        Self { rounds: sizes.map(Round::new).collect(), least: u64::MAX }
    }

    /// As of the last [`replay`](Self::replay).
    pub fn least(&self) -> u64 {
        self.least
    }

    /// Gives the key that was there.
    #[inline(always)]
    pub fn replace(&mut self, at: usize, key: u64) -> u64 {
        self.rounds[0].replace(at, key)
    }

    #[inline(always)]
    pub fn replay(&mut self) {
        let mut rest = &mut self.rounds[..];
        while let [round, later @ ..] = rest {
            for &group in round.changed.as_slice() {
                round.is_changed[group as usize] = false;
                let [a, b, c, d, e, f, g, h] = round.groups[group as usize];
                let winner = a.min(b).min(c.min(d)).min(e.min(f).min(g.min(h)));
                match later.first_mut() {
                    Some(next) => _ = next.replace(group as usize, winner),
                    None => self.least = winner,
                }
            }
            round.changed.truncate(0);
            rest = later;
        }
    }
}
