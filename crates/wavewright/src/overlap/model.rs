use std::hash::Hash;
use std::sync::Arc;

use indexmap::IndexSet;
use serde::{Deserialize, Serialize};

use super::OverlapRun;
use crate::setters::setters;
use crate::solver::Rules;
use crate::windows::{Layout, Patterns, Shade};
use crate::{Error, Grid, InputError, Settings, Size};

/// How a sample is read, and what is asked of the output.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct OverlapOptions {
    /// The side of a pattern, from 1 to 8. 3 by default.
    pub n: u32,
    /// How many views of each window count, from 1 to 8 (the default): the window, its mirror
    /// image, the window turned a quarter anticlockwise, the mirror image of that, and so on.
    pub symmetry: u8,
    /// Whether windows wrap around the sample's edges. On by default.
    pub periodic_input: bool,
    /// Whether the output tiles seamlessly. Off by default.
    pub periodic_output: bool,
    /// Whether the sample's last distinct pattern fills the bottom row and appears nowhere else.
    pub ground: bool,
}

impl Default for OverlapOptions {
    fn default() -> Self {
        Self { n: 3, symmetry: 8, periodic_input: true, periodic_output: false, ground: false }
    }
}

setters!(OverlapOptions {
    with_n => n: u32,
    with_symmetry => symmetry: u8,
    with_periodic_input => periodic_input: bool,
    with_periodic_output => periodic_output: bool,
    with_ground => ground: bool,
});

impl OverlapOptions {
    const MAX_N: u32 = 8;

    fn check(&self, sample: Size) -> Result<(), InputError> {
        let Self { n, symmetry, .. } = *self;
        sample.check("sample", 1)?;
        sample.check_area("sample")?;
        let cause = if !(1..=Self::MAX_N).contains(&n) {
            format!("N is {n}, but must be from 1 to {}", Self::MAX_N)
        } else if !(1..=8).contains(&symmetry) {
            format!("the symmetry is {symmetry}, but must be from 1 to 8")
        } else if n > sample.width.min(sample.height) {
            format!("N is {n}, which is larger than the {sample} sample")
        } else {
            return Ok(());
        };
        Err(InputError::new(cause))
    }
}

/// What was learnt from a sample. One model starts any number of runs, and clones share its data.
#[derive(Clone, Debug)]
pub struct OverlapModel<T> {
    pub(super) options: OverlapOptions,
    pub(super) palette: Arc<[T]>,
    pub(super) patterns: Arc<Patterns>,
    pub(super) rules: Rules,
}

impl<T: Clone + Eq + Hash> OverlapModel<T> {
    /// Finds the sample's patterns, how often each occurs, and which fit together.
    ///
    /// # Errors
    /// If an option is out of range, or the sample has more than [`Rules::MAX_STATES`] patterns.
    pub fn new(sample: &Grid<T>, options: &OverlapOptions) -> Result<Self, InputError> {
        options.check(sample.size())?;
        let too_varied = || {
            InputError::new(format!(
                "the sample has over {} different patterns: use a smaller picture, fewer colours, a lower N or less symmetry",
                Rules::MAX_STATES
            ))
        };
        let mut palette = IndexSet::new();
        let mut shades = Vec::with_capacity(sample.size().area());
        for value in sample.values() {
            shades.push(Shade(palette.insert_full(value).0 as u32));
            // Stops a photograph early: this many values cannot fit in the patterns allowed.
            if palette.len() > Rules::MAX_STATES * options.n.pow(2) as usize {
                return Err(too_varied());
            }
        }
        let shades = Grid::new(sample.size(), shades)?;
        let patterns = Patterns::extract(
            &shades,
            options.n,
            options.symmetry,
            options.periodic_input,
            Rules::MAX_STATES,
        )
        .ok_or_else(too_varied)?;
        Ok(Self {
            options: options.clone(),
            palette: palette.into_iter().cloned().collect(),
            rules: patterns.rules(&Layout::SIDE_BY_SIDE)?,
            patterns: Arc::new(patterns),
        })
    }

    /// The number of distinct patterns.
    pub fn pattern_count(&self) -> usize {
        self.patterns.len()
    }

    /// Each pattern with how often it occurs in the sample, in the order first met.
    pub fn patterns(&self) -> impl Iterator<Item = (Grid<T>, u64)> {
        let n = self.options.n;
        self.patterns.states().map(move |state| {
            let pixels = self.patterns.pixels(state);
            let pattern = Grid::from_fn(Size::new(n, n), |at| {
                self.palette[pixels[(at.y * n + at.x) as usize].index()].clone()
            });
            (pattern, self.patterns.count(state))
        })
    }

    /// Prepares a run with an output of this size.
    ///
    /// # Errors
    /// If the size is out of range, or the ground cannot be laid.
    pub fn start(&self, size: Size, settings: Settings) -> Result<OverlapRun<T>, Error> {
        OverlapRun::new(self, size, settings)
    }
}
