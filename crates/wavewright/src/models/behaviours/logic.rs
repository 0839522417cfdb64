//! Whether conditions can hold together, by trying each telling value of each fact.

use indexmap::IndexMap;

use super::{Condition, Value};

/// A search that takes more steps than this is given the benefit of the doubt.
const MOST_STEPS: u32 = 20_000;

/// Whether there are facts under which all that are `wanted` hold, and none that is `unwanted`.
pub(super) fn is_possible(wanted: &[&Condition], unwanted: &[&Condition]) -> bool {
    let mut values: IndexMap<&str, Vec<Value>> = IndexMap::new();
    for test in wanted.iter().chain(unwanted).flat_map(|condition| condition.tests()) {
        let telling = match test.limit {
            None => vec![false.into(), true.into()],
            Some(limit) => vec![limit.next_down().into(), limit.into(), limit.next_up().into()],
        };
        let known = values.entry(test.fact).or_default();
        known
            .extend(telling.into_iter().filter(|value| !known.contains(value)).collect::<Vec<_>>());
    }
    Search { wanted, unwanted, values: &values, chosen: Vec::new(), steps: 0 }.succeeds()
}

struct Search<'a> {
    wanted: &'a [&'a Condition],
    unwanted: &'a [&'a Condition],
    values: &'a IndexMap<&'a str, Vec<Value>>,
    /// For the first so many facts.
    chosen: Vec<Value>,
    steps: u32,
}

impl Search<'_> {
    fn succeeds(&mut self) -> bool {
        self.steps += 1;
        let mut fact = |name: &str| self.chosen.get(self.values.get_index_of(name)?).copied();
        let mut is = |condition: &Condition, verdict| {
            condition.judge(&mut fact, &|_| 0.0, 1.0) == Some(verdict)
        };
        if self.wanted.iter().any(|own| is(own, false))
            || self.unwanted.iter().any(|own| is(own, true))
        {
            return false;
        }
        let next = self.values.get_index(self.chosen.len()).filter(|_| self.steps < MOST_STEPS);
        next.is_none_or(|(_, values)| {
            values.iter().any(|&value| {
                self.chosen.push(value);
                let succeeds = self.succeeds();
                self.chosen.pop();
                succeeds
            })
        })
    }
}
