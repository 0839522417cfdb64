//! Everything that can be reached from a start, and how.

use std::hash::Hash;

use indexmap::IndexSet;

/// More states than this are not searched. Each set of keys that one can hold multiplies them.
const MOST_STATES: usize = 1 << 24;

pub(super) struct Search<S> {
    /// The nearest first.
    pub states: IndexSet<S>,
    /// By state: the one that it was first reached from.
    parents: Vec<u32>,
    /// Each move, as the state that it leads to and the one that it leaves.
    moves: Vec<[u32; 2]>,
}

impl<S: Copy + Eq + Hash> Search<S> {
    /// `onward` lists the states that one move leads to.
    pub fn new(
        starts: impl IntoIterator<Item = S>,
        mut onward: impl FnMut(S, &mut Vec<S>),
    ) -> Self {
        let states: IndexSet<S> = starts.into_iter().collect();
        let mut search =
            Self { parents: (0..states.len() as u32).collect(), states, moves: Vec::new() };
        let (mut from, mut next) = (0, Vec::new());
        while let Some(&state) = search.states.get_index(from).filter(|_| from < MOST_STATES) {
            onward(state, &mut next);
            for state in next.drain(..) {
                let (to, is_new) = search.states.insert_full(state);
                search.parents.extend(is_new.then_some(from as u32));
                search.moves.push([to as u32, from as u32]);
            }
            from += 1;
        }
        search
    }

    /// From a start to the nearest state that `is_goal`.
    pub fn way_to(&self, is_goal: impl Fn(S) -> bool) -> Option<Vec<S>> {
        let goal = self.states.iter().position(|&state| is_goal(state))?;
        let earlier =
            |&own: &usize| Some(self.parents[own] as usize).filter(|&parent| parent != own);
        let mut way: Vec<S> =
            std::iter::successors(Some(goal), earlier).map(|own| self.states[own]).collect();
        way.reverse();
        Some(way)
    }

    /// A state from which none that `is_goal` can be reached.
    pub fn dead_end(&mut self, is_goal: impl Fn(S) -> bool) -> Option<S> {
        self.moves.sort_unstable();
        let mut wins: Vec<bool> = self.states.iter().map(|&state| is_goal(state)).collect();
        let mut todo: Vec<usize> = (0..wins.len()).filter(|&own| wins[own]).collect();
        while let Some(own) = todo.pop() {
            let first = self.moves.partition_point(|&[to, _]| (to as usize) < own);
            for &[_, from] in self.moves[first..].iter().take_while(|&&[to, _]| to as usize == own)
            {
                if !std::mem::replace(&mut wins[from as usize], true) {
                    todo.push(from as usize);
                }
            }
        }
        wins.iter().position(|&wins| !wins).map(|own| self.states[own])
    }
}
