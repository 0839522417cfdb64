use indexmap::IndexMap;

use super::{BUNDLE, Compatibility, Kernel, StateId, bits};

/// For large rule sets: states that allow the same neighbours form a class, which is handled once.
pub struct ClassTables {
    states: usize,
    words: usize,
    /// By group and state.
    class_of: Vec<[u32; BUNDLE]>,
    classes: Vec<Class>,
    /// Whether no two classes of a direction allow the same state, as in the overlapping model.
    /// Then a class's last member takes all that it allowed with it, and only losses need a look.
    disjoint: bool,
}

struct Class {
    members: Box<[SparseWord]>,
    /// Indexed into the whole bundle's result.
    allowed: Box<[SparseWord]>,
}

/// One of the few words of a set that are not zero.
struct SparseWord {
    index: usize,
    bits: u64,
}

fn sparse(set: &[u64], first_index: usize) -> Box<[SparseWord]> {
    set.iter()
        .zip(first_index..)
        .filter(|(bits, _)| **bits != 0)
        .map(|(&bits, index)| SparseWord { index, bits })
        .collect()
}

impl ClassTables {
    pub fn new(pairs: &Compatibility) -> Self {
        let Compatibility { states, words, .. } = *pairs;
        let mut class_of = vec![[0; BUNDLE]; pairs.groups() * states];
        let (mut classes, mut disjoint) = (Vec::new(), true);
        for direction in 0..pairs.groups() * BUNDLE {
            let (group, slot) = (direction / BUNDLE, direction % BUNDLE);
            let mut members_by_row: IndexMap<&[u64], Vec<u64>> = IndexMap::new();
            for state in 0..states {
                let entry = members_by_row.entry(pairs.row(direction, state));
                class_of[group * states + state][slot] = (classes.len() + entry.index()) as u32;
                bits::insert(entry.or_insert_with(|| vec![0; words]), StateId(state as u32));
            }
            let mut covered = vec![0; words];
            for (allowed, members) in members_by_row {
                disjoint &=
                    covered.iter().zip(allowed).all(|(covered, allowed)| covered & allowed == 0);
                bits::unite(&mut covered, allowed);
                classes.push(Class {
                    members: sparse(&members, 0),
                    allowed: sparse(allowed, slot * words),
                });
            }
        }
        Self { states, words, class_of, classes, disjoint }
    }

    pub fn kernel(&self) -> ClassKernel<'_> {
        ClassKernel {
            tables: self,
            lost: vec![0; self.words],
            seen: vec![0; bits::words_for(self.classes.len())],
            supported: vec![0; BUNDLE * self.words],
        }
    }
}

pub struct ClassKernel<'a> {
    tables: &'a ClassTables,
    lost: Vec<u64>,
    seen: Vec<u64>,
    supported: Vec<u64>,
}

impl ClassTables {
    /// Visits each class that a state of `set` is in, once.
    #[inline(always)]
    fn for_each_class(
        &self,
        group: usize,
        set: &[u64],
        seen: &mut [u64],
        mut visit: impl FnMut(&Class),
    ) {
        let class_of = &self.class_of[group * self.states..];
        seen.fill(0);
        bits::states(set).for_each(|state| {
            for class in class_of[state.index()] {
                bits::insert(seen, StateId(class));
            }
        });
        bits::states(seen).for_each(|class| visit(&self.classes[class.index()]));
    }
}

impl Kernel for ClassKernel<'_> {
    fn words(&self) -> usize {
        self.tables.words
    }

    #[inline(always)]
    fn gather(&mut self, group: usize, set: &[u64], before: Option<&[u64]>) {
        if let Some(before) = before.filter(|_| self.tables.disjoint) {
            for ((lost, before), now) in self.lost.iter_mut().zip(before).zip(set) {
                *lost = before & !now;
            }
            if bits::count(&self.lost) < bits::count(set) {
                self.supported.fill(u64::MAX);
                return self.tables.for_each_class(group, &self.lost, &mut self.seen, |class| {
                    if class.members.iter().all(|word| set[word.index] & word.bits == 0) {
                        class
                            .allowed
                            .iter()
                            .for_each(|word| self.supported[word.index] &= !word.bits);
                    }
                });
            }
        }
        self.supported.fill(0);
        self.tables.for_each_class(group, set, &mut self.seen, |class| {
            class.allowed.iter().for_each(|word| self.supported[word.index] |= word.bits);
        });
    }

    fn supported(&self, slot: usize) -> &[u64] {
        &self.supported[slot * self.tables.words..][..self.tables.words]
    }
}
