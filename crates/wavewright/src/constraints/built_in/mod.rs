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
mod density;
mod flood;
mod growth;
mod longest_run;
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
pub use density::Density;
pub use longest_run::LongestRun;
pub use mirror::Mirror;
pub use pins::{Pin, SetPiece};
pub use prefer::Prefer;
pub use road::Road;
pub use scatter::Scatter;
pub use spacing::Spacing;
