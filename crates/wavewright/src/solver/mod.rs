//! The solver behind every model. It knows cells, links, states and weights, and nothing else.
//!
//! ```
//! use wavewright::solver::{Axis, Lattice, Rules, Solver, StateId};
//! use wavewright::{Settings, Status};
//!
//! // Sea never touches land: there is always coast between them.
//! let [sea, coast, land] = [0, 1, 2].map(StateId);
//! let mut rules = Rules::builder([3.0, 1.0, 3.0], 2)?;
//! for axis in [Axis::X, Axis::Y] {
//!     rules.allow(&[sea, coast], axis, &[sea, coast])?;
//!     rules.allow(&[coast, land], axis, &[coast, land])?;
//! }
//! let lattice = Lattice::new([16, 16, 1])?;
//! let mut solver = Solver::new(rules.build(), lattice.graph(), Settings::seeded(7))?;
//!
//! let middle = lattice.cell_at([8, 8, 0]).unwrap();
//! solver.pin(middle, land)?;
//! assert_eq!(solver.run(), Status::Solved);
//! assert_eq!(solver.state(middle), Some(land));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bits;
mod changes;
mod chooser;
mod collapse;
mod example;
mod failure;
mod graph;
mod ids;
pub(crate) mod kernel;
mod lattice;
mod recovery;
mod restart;
mod restrict;
mod rules;
mod search;
mod settings;
mod shares;
mod simd;
mod stack;
mod steering;
mod tournament;
mod watch;
mod wave;
mod weights;

pub use changes::Change;
pub(crate) use collapse::sealed;
pub use collapse::{Collapse, PixelChange, Preview};
pub(crate) use example::{Closeness, Example, Likeness, Pasting};
pub use failure::{Candidates, Clash, Failure};
pub use graph::{Graph, Link};
pub use ids::{Axis, CellId, StateId};
pub use lattice::Lattice;
pub use restrict::{Refusal, StateSet};
pub use rules::{Rules, RulesBuilder};
pub use search::{Solver, Stats, Status};
pub use settings::{Choice, Heuristic, Settings, random_seed};
pub(crate) use shares::{PairFactors, Shares};
pub(crate) use steering::{Bias, Ramp, Steering};
pub use watch::Order;
pub(crate) use watch::{Watch, Watcher};
