use std::sync::Arc;

use crate::solver::{Rules, StateId, StateSet};

/// Some of the variants of one [`TileModel`](crate::tiles::TileModel), which makes it. The default
/// holds none, and stands in until a constraint has started. Clones share their data.
///
/// ```
/// # use wavewright::{tiles::*, tiles::constraints::*, *};
/// # std::env::set_current_dir("../../assets").unwrap();
/// # let model = TileModel::new(&Tileset::load("tilesets/cave.ron")?)?;
/// let floor: Selection = model.select(&"floor".into())?;
/// let first = model.variants().iter().position(|variant| variant.placed().tile() == "floor").unwrap();
/// assert!(floor.contains(first) && !floor.complement().contains(first));
/// # Ok::<(), wavewright::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Selection(Option<Sets>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Sets {
    within: Arc<StateSet>,
    without: Arc<StateSet>,
}

impl Selection {
    pub(crate) fn new(rules: &Rules, is_wanted: impl Fn(usize) -> bool) -> Self {
        let within = StateSet::matching(rules, |state| is_wanted(state.index()));
        let without = StateSet::matching(rules, |state| !within.contains(state));
        Self(Some(Sets { within: within.into(), without: without.into() }))
    }

    /// Whether it holds the variant with this index.
    pub fn contains(&self, variant: usize) -> bool {
        let state = u32::try_from(variant).map(StateId);
        self.0.as_ref().is_some_and(|sets| state.is_ok_and(|state| sets.within.contains(state)))
    }

    /// Whether it holds no variant.
    pub fn is_empty(&self) -> bool {
        self.0.as_ref().is_none_or(|sets| sets.within.is_empty())
    }

    /// The model's other variants.
    #[must_use]
    pub fn complement(&self) -> Self {
        Self(
            self.0
                .clone()
                .map(|Sets { within, without }| Sets { within: without, without: within }),
        )
    }

    /// Its states, unless it was not made for these rules.
    pub(crate) fn states(&self, rules: &Rules) -> Option<&StateSet> {
        let within = &*self.0.as_ref()?.within;
        (within.state_count() == rules.state_count()).then_some(within)
    }
}
