//! For large rule sets in which no two classes of a direction allow the same state, as in the overlapping model.
//! A class's last member then takes all that it allowed with it, and only losses need a look.
//!
//! The time goes into misses of the cache and of the branch predictor, so the tables are small, and are read in fours.

use super::{Compatibility, Kernel};
use crate::solver::graph::BUNDLE;
use crate::solver::{StateId, bits};

/// A byte can index it without a check, and it holds the most states that rules may have.
type Words = [u64; 256];
/// Some states. The last of a list is filled up with repeats.
type Four = [u16; 4];

pub struct DisjointTables {
    states: usize,
    words: usize,
    /// By group and state: its class in each direction.
    class_of: Vec<[u16; BUNDLE]>,
    directions: Vec<Direction>,
}

#[derive(Default)]
struct Direction {
    members: Lists,
    allowed: Lists,
    /// The class that allows nothing, if there is one.
    barren: Option<u16>,
}

/// For each class, some states.
#[derive(Default)]
struct Lists {
    first: Vec<Four>,
    /// Where the others of each are in `rest`.
    spans: Vec<[u16; 2]>,
    rest: Vec<Four>,
}

impl Lists {
    fn push(&mut self, states: &[StateId]) {
        let mut fours =
            states.chunks(4).map(|some| std::array::from_fn(|at| some[at % some.len()].0 as u16));
        let start = self.rest.len() as u16;
        self.first.push(fours.next().unwrap_or_default());
        self.rest.extend(fours);
        self.spans.push([start, self.rest.len() as u16]);
    }

    #[inline(always)]
    fn rest(&self, class: u16) -> &[Four] {
        let [start, end] = self.spans[usize::from(class)];
        &self.rest[start.into()..end.into()]
    }

    #[inline(always)]
    fn flip(&self, class: u16, words: &mut Words, change: impl Fn(u64, u64) -> u64) {
        let mut flip = |four: Four| {
            for state in four {
                let word = &mut words[usize::from((state / 64) as u8)];
                *word = change(*word, 1 << (state % 64));
            }
        };
        flip(self.first[usize::from(class)]);
        for &four in self.rest(class) {
            flip(four);
        }
    }
}

#[inline(always)]
fn holds_any(set: &Words, [a, b, c, d]: Four) -> bool {
    let bit = |state: u16| set[usize::from((state / 64) as u8)] >> (state % 64);
    (bit(a) | bit(b) | bit(c) | bit(d)) & 1 == 1
}

impl DisjointTables {
    /// `None` if two classes share a state, or the classes are so large that whole words serve them better.
    pub fn new(pairs: &Compatibility) -> Option<Self> {
        let Compatibility { states, words, .. } = *pairs;
        let (mut class_of, mut directions) =
            (vec![[0; BUNDLE]; pairs.groups() * states], Vec::new());
        for direction in 0..pairs.groups() * BUNDLE {
            let (mut own, mut covered, classes) =
                (Direction::default(), vec![0; words], pairs.classes(direction));
            if direction < pairs.directions && classes.len() < words {
                return None;
            }
            for (class, (allowed, members)) in (0..).zip(classes) {
                if covered.iter().zip(allowed).any(|(covered, allowed)| covered & allowed != 0) {
                    return None;
                }
                bits::unite(&mut covered, allowed);
                members.iter().for_each(|state| {
                    class_of[direction / BUNDLE * states + state.index()][direction % BUNDLE] =
                        class
                });
                own.members.push(&members);
                own.allowed.push(&bits::states(allowed).collect::<Vec<_>>());
                own.barren = own.barren.or((bits::count(allowed) == 0).then_some(class));
            }
            directions.push(own);
        }
        Some(Self { states, words, class_of, directions })
    }

    pub fn kernel(&self) -> DisjointKernel<'_> {
        DisjointKernel {
            tables: self,
            set: [0; 256],
            lost: vec![0; self.words],
            classes: Vec::new(),
            listed: Vec::new(),
            seen: [0; 256],
            supported: [[0; 256]; BUNDLE],
            narrows: [true; BUNDLE],
        }
    }
}

pub struct DisjointKernel<'a> {
    tables: &'a DisjointTables,
    set: Words,
    lost: Vec<u64>,
    /// Those of each state that is looked at.
    classes: Vec<[u16; BUNDLE]>,
    listed: Vec<u16>,
    seen: Words,
    supported: [Words; BUNDLE],
    /// If not, that slot of `supported` is full.
    narrows: [bool; BUNDLE],
}

/// Keeps those for which `is_kept` holds, without a branch.
#[inline(always)]
fn retain(classes: &mut [u16], mut is_kept: impl FnMut(u16) -> bool) -> &mut [u16] {
    let mut kept = 0;
    for at in 0..classes.len() {
        let class = classes[at];
        classes[kept] = class;
        kept += usize::from(is_kept(class));
    }
    &mut classes[..kept]
}

impl Kernel for DisjointKernel<'_> {
    fn words(&self) -> usize {
        self.tables.words
    }

    #[inline(always)]
    fn gather(&mut self, group: usize, set: &[u64], before: Option<&[u64]>) {
        let DisjointTables { states, words, class_of, directions } = self.tables;
        for ((lost, before), now) in self.lost.iter_mut().zip(before.unwrap_or_default()).zip(set) {
            *lost = before & !now;
        }
        let by_losses = before.is_some() && bits::count(&self.lost) < bits::count(set);
        let (looked_at, class_of) =
            (if by_losses { &self.lost } else { set }, &class_of[group * states..]);
        self.classes.clear();
        for (some, first) in looked_at.chunks(64).zip((0..).step_by(64 * 64)) {
            let mut filled = some
                .iter()
                .zip(0..)
                .fold(0_u64, |filled, (&word, place)| filled | u64::from(word != 0) << place);
            while filled != 0 {
                let place = filled.trailing_zeros() as usize;
                let mut word = some[place];
                while word != 0 {
                    self.classes
                        .push(class_of[first + place * 64 + word.trailing_zeros() as usize]);
                    word &= word - 1;
                }
                filled &= filled - 1;
            }
        }
        self.set[..*words].copy_from_slice(set);
        for (slot, direction) in directions[group * BUNDLE..][..BUNDLE].iter().enumerate() {
            self.listed.clear();
            self.listed.extend(self.classes.iter().map(|own| own[slot]));
            let mut listed = &mut self.listed[..];
            if by_losses {
                listed = retain(listed, |class| {
                    !holds_any(&self.set, direction.members.first[usize::from(class)])
                });
            }
            listed = retain(listed, |class| {
                let (word, bit) =
                    (&mut self.seen[usize::from((class / 64) as u8)], 1 << (class % 64));
                (std::mem::replace(word, *word | bit) & bit == 0)
                    & (Some(class) != direction.barren)
            });
            self.seen[..direction.members.first.len().div_ceil(64)].fill(0);
            let supported = &mut self.supported[slot];
            if !by_losses {
                self.narrows[slot] = true;
                supported[..*words].fill(0);
                for &class in &*listed {
                    direction.allowed.flip(class, supported, |word, bit| word | bit);
                }
                continue;
            }
            listed = retain(listed, |class| {
                !direction.members.rest(class).iter().any(|&four| holds_any(&self.set, four))
            });
            if std::mem::replace(&mut self.narrows[slot], !listed.is_empty()) {
                supported[..*words].fill(u64::MAX);
            }
            for &class in &*listed {
                direction.allowed.flip(class, supported, |word, bit| word & !bit);
            }
        }
    }

    #[inline(always)]
    fn supported(&self, slot: usize) -> &[u64] {
        &self.supported[slot][..self.tables.words]
    }

    #[inline(always)]
    fn may_narrow(&self, slot: usize) -> bool {
        self.narrows[slot]
    }
}
