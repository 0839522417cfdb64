use indexmap::IndexMap;

use super::{Compatibility, Kernel};
use crate::solver::graph::BUNDLE;
use crate::solver::{StateId, bits};

/// For large rule sets: states that allow the same neighbours form a class, which is handled once.
pub struct ClassTables {
    states: usize,
    words: usize,
    /// By group and state.
    class_of: Vec<[u32; BUNDLE]>,
    /// By class.
    allowed: Vec<Box<[SparseWord]>>,
}

/// One of the few words of a set that are not zero.
struct SparseWord {
    /// Into the whole bundle's result.
    index: usize,
    bits: u64,
}

impl Compatibility {
    /// What each class of a direction allows, with its members.
    pub(super) fn classes(&self, direction: usize) -> IndexMap<&[u64], Vec<StateId>> {
        let mut classes: IndexMap<_, Vec<_>> = IndexMap::new();
        for state in 0..self.states {
            classes.entry(self.row(direction, state)).or_default().push(StateId(state as u32));
        }
        classes
    }
}

impl ClassTables {
    pub fn new(pairs: &Compatibility) -> Self {
        let Compatibility { states, words, .. } = *pairs;
        let (mut class_of, mut allowed) = (vec![[0; BUNDLE]; pairs.groups() * states], Vec::new());
        for direction in 0..pairs.groups() * BUNDLE {
            let (group, slot) = (direction / BUNDLE, direction % BUNDLE);
            for (row, members) in pairs.classes(direction) {
                members.iter().for_each(|state| {
                    class_of[group * states + state.index()][slot] = allowed.len() as u32
                });
                let filled = row.iter().zip(slot * words..).filter(|(bits, _)| **bits != 0);
                allowed.push(filled.map(|(&bits, index)| SparseWord { index, bits }).collect());
            }
        }
        Self { states, words, class_of, allowed }
    }

    pub fn kernel(&self) -> ClassKernel<'_> {
        ClassKernel {
            tables: self,
            seen: vec![0; bits::words_for(self.allowed.len())],
            supported: vec![0; BUNDLE * self.words],
        }
    }
}

pub struct ClassKernel<'a> {
    tables: &'a ClassTables,
    seen: Vec<u64>,
    supported: Vec<u64>,
}

impl Kernel for ClassKernel<'_> {
    fn words(&self) -> usize {
        self.tables.words
    }

    #[inline(always)]
    fn gather(&mut self, group: usize, set: &[u64], _before: Option<&[u64]>) {
        let class_of = &self.tables.class_of[group * self.tables.states..];
        self.seen.fill(0);
        self.supported.fill(0);
        bits::states(set).for_each(|state| {
            for class in class_of[state.index()] {
                bits::insert(&mut self.seen, StateId(class));
            }
        });
        bits::states(&self.seen).for_each(|class| {
            self.tables.allowed[class.index()]
                .iter()
                .for_each(|word| self.supported[word.index] |= word.bits);
        });
    }

    fn supported(&self, slot: usize) -> &[u64] {
        &self.supported[slot * self.tables.words..][..self.tables.words]
    }
}
