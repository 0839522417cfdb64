use std::hash::Hash;
use std::sync::Arc;

use indexmap::IndexSet;
use serde::{Deserialize, Serialize};

use super::OverlapRun;
use super::clean::{merged, shrunk};
use super::ground::Ground;
use crate::base::ErrorKind;
use crate::base::Remedy;
use crate::base::{Error, Grid, InputError, Picture, Rgba, Size, setters};
use crate::models::windows::{Layout, Patterns, Shade};
use crate::solver::{Rules, Settings};

/// How a sample is read, and what is asked of the output.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
#[cfg_attr(feature = "reflect", type_path = "wavewright::overlap::model")]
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
    /// Whether the bottom of the sample stays at the bottom of the output. The sample is then
    /// mirrored at most, and never turned.
    pub ground: bool,
    /// Colours that differ by no more than this in each channel count as one. 0 by default. It
    /// cures a noisy sample, and needs [`OverlapModel::from_picture`].
    #[serde(skip_serializing_if = "is_zero")]
    pub merge_colours: u8,
    /// How many times the sample was enlarged, which is undone. 1 by default.
    #[serde(skip_serializing_if = "is_one")]
    pub shrink: u32,
    /// Whether the run is steered so that each pattern has about its share in the sample. Off by default.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(feature = "reflect", reflect(default))]
    pub match_shares: bool,
}

fn is_zero(number: &u8) -> bool {
    *number == 0
}

fn is_one(number: &u32) -> bool {
    *number == 1
}

impl Default for OverlapOptions {
    fn default() -> Self {
        Self {
            n: 3,
            symmetry: 8,
            periodic_input: true,
            periodic_output: false,
            ground: false,
            merge_colours: 0,
            shrink: 1,
            match_shares: false,
        }
    }
}

setters!(OverlapOptions {
    with_n => n: u32,
    with_symmetry => symmetry: u8,
    with_periodic_input => periodic_input: bool,
    with_periodic_output => periodic_output: bool,
    with_ground => ground: bool,
    with_merge_colours => merge_colours: u8,
    with_shrink => shrink: u32,
    with_match_shares => match_shares: bool,
});

impl OverlapOptions {
    pub(super) const MAX_N: u32 = 8;

    fn shrunk<T: Clone>(&self, sample: &Grid<T>) -> Result<Grid<T>, InputError> {
        let size = sample.size();
        size.check("sample", 1)?;
        if !(1..=size.width.min(size.height)).contains(&self.shrink) {
            return Err(InputError::new(format!(
                "the {size} sample cannot be shrunk {} times",
                self.shrink
            )));
        }
        Ok(shrunk(sample, self.shrink))
    }

    fn check(&self, sample: Size) -> Result<(), InputError> {
        let Self { n, symmetry, .. } = *self;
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
///
/// ```
/// use wavewright::overlap::{OverlapModel, OverlapOptions};
/// use wavewright::{Collapse, Grid, Settings, Size};
///
/// let sample = Grid::new(Size::new(4, 4), ".....##..##.....".chars().collect())?;
/// let model = OverlapModel::new(&sample, &OverlapOptions::default().with_n(2))?;
/// let output = model.start(Size::new(20, 10), Settings::seeded(1))?.finish()?;
/// assert!(output.values().contains(&'#'));
/// # Ok::<(), wavewright::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct OverlapModel<T> {
    pub(super) options: OverlapOptions,
    pub(super) palette: Arc<[T]>,
    pub(super) patterns: Arc<Patterns>,
    pub(super) rules: Rules,
    pub(super) ground: Option<Arc<Ground>>,
    /// The palette again if it is known to be of colours, for messages. Otherwise empty.
    pub(super) colours: Arc<[Rgba]>,
}

impl OverlapModel<Rgba> {
    /// Like [`new`](Self::new), for a picture: colours can be merged, and failures show them.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn from_picture(sample: &Picture, options: &OverlapOptions) -> Result<Self, InputError> {
        let model = Self::learn(&merged(&options.shrunk(sample)?, options.merge_colours), options)?;
        Ok(Self { colours: model.palette.clone(), ..model })
    }
}

impl<T: Clone + Eq + Hash> OverlapModel<T> {
    /// Finds the sample's patterns, how often each occurs, and which fit together.
    ///
    /// # Errors
    /// If an option is out of range, or the sample has more than [`Rules::MAX_STATES`] patterns.
    pub fn new(sample: &Grid<T>, options: &OverlapOptions) -> Result<Self, InputError> {
        if options.merge_colours > 0 {
            return Err(InputError::new("only `OverlapModel::from_picture` can merge colours"));
        }
        Self::learn(&options.shrunk(sample)?, options)
    }

    fn learn(sample: &Grid<T>, options: &OverlapOptions) -> Result<Self, InputError> {
        options.check(sample.size())?;
        // A turned ground would stand as a wall in the sky.
        let symmetry = if options.ground { options.symmetry.min(2) } else { options.symmetry };
        let too_varied = || {
            InputError::of(ErrorKind::TooLarge, format!(
                "the sample has over {} different patterns: use a smaller picture, fewer colours, \
                 a lower N or less symmetry",
                Rules::MAX_STATES
            )).with_remedy(Remedy::LowerN)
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
            symmetry,
            options.periodic_input,
            Rules::MAX_STATES,
        )
        .ok_or_else(too_varied)?;
        Ok(Self {
            options: options.clone(),
            palette: palette.into_iter().cloned().collect(),
            rules: patterns.rules(&Layout::SIDE_BY_SIDE)?,
            ground: options.ground.then(|| Ground::new(&shades, &patterns, options).into()),
            colours: [].into(),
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
