use std::fmt;

/// A change of one option that may cure an [`Error`](crate::Error) or a [`Note`](crate::Note).
///
/// The command line words it as a flag, and the panels as a button that [applies](Self::apply) it.
/// It prints as a short order, such as "Try another seed".
///
/// ```
/// # use wavewright::{recipe::*, *};
/// # std::env::set_current_dir("../../assets").unwrap();
/// let mut recipe = Recipe::load("recipes/cave.ron")?;
/// let seed = recipe.settings.seed;
/// assert!(Remedy::OtherSeed.apply(&mut recipe));
/// assert_ne!(recipe.settings.seed, seed);
/// # Ok::<(), wavewright::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Remedy {
    /// Another seed.
    OtherSeed,
    /// A smaller result.
    SmallerSize,
    /// Smaller windows of the sample or the example.
    LowerN,
    /// Count colours as one if no channel differs by more than this.
    MergeColours(u8),
    /// Shrink the sample so many times.
    Shrink(u32),
    /// So many layers.
    Layers(u32),
    /// A [`Scatter`](crate::tiles::constraints::Scatter) of so many choices.
    Scatter(u32),
    /// No filters on the paths.
    KeepAllPaths,
}

impl fmt::Display for Remedy {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::OtherSeed => f.write_str("Try another seed"),
            Self::SmallerSize => f.write_str("Halve the size"),
            Self::LowerN => f.write_str("Lower N"),
            Self::MergeColours(tolerance) => write!(f, "Merge colours within {tolerance}"),
            Self::Shrink(times) => write!(f, "Shrink {times} times"),
            Self::Layers(layers) => write!(f, "Use {layers} layers"),
            Self::Scatter(places) => write!(f, "Start in {places} places"),
            Self::KeepAllPaths => f.write_str("Keep all paths"),
        }
    }
}
