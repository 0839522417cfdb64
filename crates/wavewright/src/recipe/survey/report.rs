//! A survey in numbers.

use std::collections::BTreeMap;

use serde::Serialize;

use super::{Measure, Survey};

const VERSION: u32 = 1;

/// How the values of one [`Measure`] lie, over the seeds that were solved.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Spread {
    /// The least.
    pub least: f64,
    /// A tenth of the seeds lie below this.
    pub low: f64,
    /// Half do.
    pub median: f64,
    /// Nine tenths do.
    pub high: f64,
    /// The greatest.
    pub most: f64,
}

#[derive(Serialize)]
struct Report<'a> {
    version: u32,
    solved: usize,
    failing_seeds: Vec<u64>,
    spread: BTreeMap<Measure, Spread>,
    seeds: Vec<Entry<'a>>,
}

#[derive(Serialize)]
struct Entry<'a> {
    seed: u64,
    solved: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    failure: Option<&'a str>,
    #[serde(flatten)]
    measures: &'a BTreeMap<Measure, f64>,
}

impl Survey {
    /// How many seeds gave a level.
    pub fn solved(&self) -> usize {
        self.seeds.len() - self.failing_seeds().count()
    }

    /// The others.
    pub fn failing_seeds(&self) -> impl Iterator<Item = u64> {
        self.seeds.iter().filter(|own| own.failure.is_some()).map(|own| own.seed)
    }

    /// Each seed that was solved, with its value.
    pub(super) fn values(&self, measure: Measure) -> impl Iterator<Item = (u64, f64)> {
        let solved = self.seeds.iter().filter(|own| own.failure.is_none());
        solved.filter_map(move |own| Some((own.seed, *own.measures.get(&measure)?)))
    }

    /// `None` if no level has that measure.
    pub fn spread(&self, measure: Measure) -> Option<Spread> {
        let mut values: Vec<f64> = self.values(measure).map(|(_, value)| value).collect();
        values.sort_by(f64::total_cmp);
        let last = values.len().checked_sub(1)?;
        let [least, low, median, high, most] =
            [0, 1, 5, 9, 10].map(|tenths| values[(last * tenths + 5) / 10]);
        Some(Spread { least, low, median, high, most })
    }

    /// The report that the command line writes.
    pub fn to_json(&self) -> String {
        let seeds = self.seeds.iter().map(|own| Entry {
            seed: own.seed,
            solved: own.failure.is_none(),
            failure: own.failure.as_deref(),
            measures: &own.measures,
        });
        let report = Report {
            version: VERSION,
            solved: self.solved(),
            failing_seeds: self.failing_seeds().collect(),
            spread: Measure::ALL.iter().filter_map(|&own| Some((own, self.spread(own)?))).collect(),
            seeds: seeds.collect(),
        };
        serde_json::to_string(&report).expect("names and numbers always serialise") + "\n"
    }
}
