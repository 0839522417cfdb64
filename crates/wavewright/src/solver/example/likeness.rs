//! How like its example a result is.

use super::windows::Known;

/// All but the last are shares, from 0 to 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Likeness {
    /// Of the varied 2×2 windows, those that the example has.
    pub small_windows: f32,
    /// The same for 3×3.
    pub large_windows: f32,
    /// Of the varied 8×8 windows, those that are copies.
    pub copied: f32,
    /// How far the shares of the states are from the example's.
    pub distance: f32,
    /// How many times as common varied windows are as in the example.
    pub variety: f32,
}

impl Likeness {
    /// What is good enough. Beyond it, one measure is not bought with another.
    pub(super) const AIM: Self = Self {
        small_windows: 0.94,
        large_windows: 0.7,
        copied: 0.15,
        distance: 0.18,
        variety: 1.1,
    };
    /// What is only just good enough.
    const LEAST: Self = Self {
        small_windows: 0.91,
        large_windows: 0.63,
        copied: 0.22,
        distance: 0.23,
        variety: 1.3,
    };

    /// `usual_varied` is the share of the example's cells that have a varied window.
    pub(super) fn of(windows: &[Known], usual_varied: f32, copied: f32, distance: f32) -> Self {
        let count = |kind| windows.iter().filter(|&&own| own == kind).count() as f32;
        let [large, small, neither] =
            [Known::ThreeByThree, Known::TwoByTwo, Known::Neither].map(count);
        let varied = (large + small + neither).max(1.0);
        // Fewer 2×2 windows are varied than 3×3 ones: about this many for each.
        const SMALL_FOR_A_LARGE: f32 = 0.8;
        Self {
            small_windows: 1.0 - neither / (SMALL_FOR_A_LARGE * varied),
            large_windows: 1.0 - (small + neither) / varied,
            copied,
            distance,
            variety: varied / windows.len() as f32 / usual_varied,
        }
    }

    /// How far it is from the aim. 0 if it is there.
    pub fn shortfall(&self) -> f32 {
        self.short_of(Self::AIM) + 3.0 * self.short_of(Self::LEAST)
    }

    pub fn is_good_enough(&self) -> bool {
        self.short_of(Self::LEAST) == 0.0
    }

    fn short_of(&self, aim: Self) -> f32 {
        2.0 * (aim.small_windows - self.small_windows).max(0.0)
            + (aim.large_windows - self.large_windows).max(0.0)
            + 1.5 * (self.copied - aim.copied).max(0.0)
            + 2.0 * (self.distance - aim.distance).max(0.0)
            + 0.3 * (self.variety - aim.variety).max(0.0)
    }
}
