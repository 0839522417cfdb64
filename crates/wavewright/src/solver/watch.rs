//! Lets a model enforce what pairs of neighbours cannot say.

use super::chooser::Chooser;
use super::wave::Wave;
use super::{Bias, CellId, StateId, StateSet, bits};

/// Looks at the wave whenever it has settled, before each choice and before the run ends.
pub(crate) trait Watcher {
    /// Whether there is anything to check. If not, the solver spends nothing on it.
    fn is_active(&self) -> bool;

    /// `changed` lost options, or got some back, since the last call. An error is a contradiction
    /// at that cell.
    fn check(&mut self, changed: &[CellId], watch: &mut Watch) -> Result<(), CellId>;
}

impl Watcher for () {
    fn is_active(&self) -> bool {
        false
    }

    fn check(&mut self, _: &[CellId], _: &mut Watch) -> Result<(), CellId> {
        Ok(())
    }
}

/// A watcher's hold on the wave. What it narrows is taken back with the choice that led to it.
pub(crate) struct Watch<'a> {
    pub(super) wave: &'a mut Wave,
    pub(super) chooser: &'a mut Chooser,
    pub(super) suggestion: Option<Suggestion>,
    pub(super) restart: Option<Order>,
    pub is_last_resort: bool,
}

/// In which order the cells are decided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// As the [`Heuristic`](crate::Heuristic) in the settings says.
    ByHeuristic,
    /// Row by row, which leaves no gaps between decided cells.
    Sweep,
}

/// The choice that a watcher wants made next.
pub(super) struct Suggestion {
    pub cell: CellId,
    /// Some of the cell's options.
    pub among: Vec<u64>,
}

impl Watch<'_> {
    pub fn options(&self, cell: CellId) -> impl Iterator<Item = StateId> + Clone {
        bits::states(self.wave.set(cell))
    }

    pub fn may_be(&self, cell: CellId, states: &StateSet) -> bool {
        states.meets(self.wave.set(cell))
    }

    pub fn must_be(&self, cell: CellId, states: &StateSet) -> bool {
        self.wave.set(cell).iter().zip(states.bits()).all(|(word, within)| word & !within == 0)
    }

    /// Does nothing and says `false` if no option would be left.
    #[must_use]
    pub fn keep(&mut self, cell: CellId, states: &StateSet) -> bool {
        self.wave.narrow(cell, states.bits())
    }

    pub fn has_narrowed(&self) -> bool {
        !self.wave.is_settled()
    }

    /// The first suggestion that leaves something to choose is granted.
    pub fn suggest(&mut self, cell: CellId, states: &StateSet) {
        let options = self.wave.set(cell);
        if self.suggestion.is_none() && !bits::is_single(options) && states.meets(options) {
            let among = options.iter().zip(states.bits()).map(|(a, b)| a & b).collect();
            self.suggestion = Some(Suggestion { cell, among });
        }
    }

    pub fn wishes_for(&self, states: &StateSet) -> Option<Vec<f64>> {
        self.chooser.steering.iter().find_map(|steering| steering.wishes_for(states))
    }

    pub fn drop_steering_for(&mut self, states: &StateSet) {
        let all = &mut self.chooser.steering;
        if let Some(first) = all.iter().position(|own| own.wishes_for(states).is_some()) {
            all.remove(first);
        }
    }

    pub fn was_suggested(&self) -> bool {
        self.chooser.was_suggested
    }

    /// Holds for the next choice only.
    pub fn bias(&mut self, bias: Bias) {
        self.chooser.biases.push(bias);
    }

    /// Has every choice taken back once the check is over.
    pub fn restart(&mut self, order: Order) {
        self.restart = Some(order);
    }

    pub fn random_bits(&mut self) -> u64 {
        self.chooser.random_bits()
    }
}
