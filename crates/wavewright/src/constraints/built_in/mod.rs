//! The constraints that come with the crate. They use only what a game's own can use, which a test
//! checks by compiling this folder outside the crate.

mod affinity;
mod amount;
mod areas;
mod biome;
mod border;
mod chisel;
mod connected;
mod count;
mod dead_ends;
mod density;
mod flood;
mod growth;
mod links;
mod longest_run;
mod loops;
mod measures;
mod mirror;
mod neighbours;
mod pacing;
mod pins;
mod ports;
mod prefer;
mod reachability;
mod reconnection;
mod road;
mod scatter;
mod spacing;
mod waves;

pub use amount::Amount;
pub use biome::Biome;
pub use border::Border;
pub use chisel::Chisel;
pub use connected::Connected;
pub use count::Count;
pub use dead_ends::NoDeadEnds;
pub use density::Density;
pub use longest_run::LongestRun;
pub use loops::Loops;
pub use mirror::Mirror;
pub use pins::{Pin, SetPiece};
pub use prefer::Prefer;
pub use road::Road;
pub use scatter::Scatter;
pub use spacing::Spacing;
