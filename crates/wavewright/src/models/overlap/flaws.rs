//! Signs that a sample was not saved as it was meant.

use std::collections::HashSet;
use std::fmt;

use super::OverlapOptions;
use super::clean::{merge_table, merged, shrunk};
use crate::base::Remedy;
use crate::base::{Coord, Picture, Rgba};
use crate::models::windows::{read_window, window_corners};

/// No eye tells colours apart that are within the first. The rest are tried on samples with many.
const TOLERANCES: [u8; 7] = [2, 4, 8, 12, 16, 24, 32];
const MANY_COLOURS: usize = 24;
/// Beyond this the search for noise is slow, and the limit on patterns speaks up instead.
const MOST_COLOURS: usize = 1 << 15;
/// With fewer changes of colour, a common spacing may be chance.
const LEAST_EDGES: usize = 4;
const LEAST_WINDOWS: usize = 64;
const MOST_WINDOWS: usize = 1 << 16;

/// Why a sample will give a copy of itself, or a blank. It prints as a sentence with the cure.
///
/// ```
/// use wavewright::overlap::{OverlapOptions, SampleFlaw};
/// use wavewright::{Picture, Rgba, Size};
///
/// let enlarged = Picture::from_fn(Size::new(32, 32), |at| Rgba::hex((at.x / 4 + at.y / 4) % 3 * 0x7f));
/// let mut options = OverlapOptions::default();
/// for flaw in SampleFlaw::find(&enlarged, &options) {
///     flaw.cure(&mut options);
/// }
/// assert_eq!(options.shrink, 4);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SampleFlaw {
    /// Colours that look alike differ a little.
    #[non_exhaustive]
    Noisy {
        /// Two of them.
        example: [Rgba; 2],
        /// How many colours there are.
        colours: usize,
        /// How many are left once they are merged.
        merged: usize,
        /// The [`OverlapOptions::merge_colours`] that does so.
        tolerance: u8,
    },
    /// Each of its pixels has become a block.
    #[non_exhaustive]
    Enlarged {
        /// The side of the blocks, or of the smallest if they differ.
        scale: u32,
        /// Whether they all have that size.
        is_even: bool,
    },
    /// Hardly any window occurs twice, as in a photograph.
    Unrepeated,
}

impl SampleFlaw {
    /// The flaws that `options` leave.
    pub fn find(sample: &Picture, options: &OverlapOptions) -> Vec<Self> {
        let sample = shrunk(sample, options.shrink);
        let noise = find_noise(&sample, options.merge_colours);
        let mut cured = options.clone();
        if let Some(noise) = &noise {
            noise.cure(&mut cured);
        }
        let sample = merged(&sample, cured.merge_colours);
        let mut flaws: Vec<Self> =
            noise.into_iter().chain(find_enlarging(&sample, options.shrink)).collect();
        if flaws.is_empty() && is_unrepeated(&sample, options.n) {
            flaws.push(Self::Unrepeated);
        }
        flaws
    }

    /// The option that cures it, or may help.
    pub fn remedy(&self) -> Remedy {
        match *self {
            Self::Noisy { tolerance, .. } => Remedy::MergeColours(tolerance),
            Self::Enlarged { scale, .. } => Remedy::Shrink(scale),
            Self::Unrepeated => Remedy::LowerN,
        }
    }

    /// Sets the option that cures it. False if there is none.
    pub fn cure(&self, options: &mut OverlapOptions) -> bool {
        match *self {
            Self::Noisy { tolerance, .. } => options.merge_colours = tolerance,
            Self::Enlarged { scale, is_even: true } => options.shrink = scale,
            Self::Enlarged { is_even: false, .. } | Self::Unrepeated => return false,
        }
        true
    }
}

impl fmt::Display for SampleFlaw {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Noisy { example: [one, other], colours, merged, .. } => write!(
                f,
                "colours such as {one} and {other} are nearly equal but count as different, so \
                 the result may only copy the sample. Merge its {colours} colours into {merged}"
            ),
            Self::Enlarged { scale, is_even: true } => write!(
                f,
                "the sample looks enlarged {scale} times, so a window sees little of its shapes \
                 and the result may be blank. Shrink it again"
            ),
            Self::Enlarged { scale, is_even: false } => write!(
                f,
                "nothing in the sample is under {scale} pixels wide, so a window sees little of \
                 its shapes. If it was enlarged, save it at its original size, or shrink it"
            ),
            Self::Unrepeated => f.write_str(
                "hardly any window of the sample occurs twice, so the result may only copy it. \
                 Use fewer colours, a lower N, or merge colours",
            ),
        }
    }
}

fn find_noise(sample: &Picture, applied: u8) -> Option<SampleFlaw> {
    if sample.values().iter().collect::<HashSet<_>>().len() > MOST_COLOURS {
        return None;
    }
    let kept =
        |tolerance| merge_table(sample, tolerance).iter().filter(|(from, to)| from == to).count();
    let colours = kept(applied);
    let tried = if colours > MANY_COLOURS { &TOLERANCES[..] } else { &TOLERANCES[..2] };
    let counts: Vec<(u8, usize)> = tried
        .iter()
        .filter(|&&tolerance| tolerance > applied)
        .map(|&tolerance| (tolerance, kept(tolerance)))
        .collect();
    // Noise is all gone where a wider tolerance merges no more.
    let settled = counts
        .array_windows()
        .find(|[(_, now), (_, next)]| now == next && 2 * now <= colours)
        .map(|[own, _]| own);
    let &(tolerance, merged) = settled.or(counts.last()).filter(|(_, merged)| *merged < colours)?;
    let table = merge_table(sample, tolerance);
    let (&one, &other) = table
        .iter()
        .filter(|(from, to)| from.distance(**to) > applied)
        .min_by_key(|(from, to)| from.distance(**to))?;
    let is_slight = one.distance(other) <= TOLERANCES[1];
    (is_slight || 2 * merged <= colours).then_some(SampleFlaw::Noisy {
        example: [other, one],
        colours,
        merged,
        tolerance,
    })
}

fn find_enlarging(sample: &Picture, applied: u32) -> Option<SampleFlaw> {
    let size = sample.size();
    let differs = |one: [u32; 2], other: [u32; 2]| {
        sample[Coord::new(one[0], one[1])] != sample[Coord::new(other[0], other[1])]
    };
    let across: Vec<u32> = (1..size.width)
        .filter(|&x| (0..size.height).any(|y| differs([x, y], [x - 1, y])))
        .collect();
    let down: Vec<u32> = (1..size.height)
        .filter(|&y| (0..size.width).any(|x| differs([x, y], [x, y - 1])))
        .collect();
    let widths: Vec<u32> =
        across.array_windows().chain(down.array_windows()).map(|[from, to]| to - from).collect();
    let least = *widths.iter().min().filter(|_| widths.len() >= LEAST_EDGES)?;
    let even = (2..=least).rev().find(|scale| widths.iter().all(|width| width % scale == 0));
    let scale =
        even.or((least >= 3 || (least == 2 && widths.len() >= 4 * LEAST_EDGES)).then_some(least))?;
    Some(SampleFlaw::Enlarged { scale: scale * applied.max(1), is_even: even.is_some() })
}

fn is_unrepeated(sample: &Picture, n: u32) -> bool {
    let corners = window_corners(sample.size(), n.min(OverlapOptions::MAX_N), false);
    if n > OverlapOptions::MAX_N || !(LEAST_WINDOWS..=MOST_WINDOWS).contains(&corners.area()) {
        return false;
    }
    let window = |corner| {
        let mut window = Vec::new();
        read_window(sample, corner, n, &mut window);
        window
    };
    20 * corners.coords().map(window).collect::<HashSet<_>>().len() >= 19 * corners.area()
}
