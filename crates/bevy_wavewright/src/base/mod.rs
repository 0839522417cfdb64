//! What every other folder uses: the schedule, coordinates, and work away from the frame.

mod background_task;
mod coordinates;
#[cfg(any(feature = "render", feature = "rapier", feature = "agents"))]
mod patches;
mod pool_job;
mod schedule;
mod stage_watch;
mod view_children;
mod world_route;

pub(crate) use background_task::{BackgroundTask, EntityUpdate};
pub use coordinates::{TileSpace, cell_to_local};
#[cfg(feature = "render")]
pub(crate) use patches::Patch;
#[cfg(any(feature = "render", feature = "rapier", feature = "agents"))]
pub(crate) use patches::patches;
#[cfg(feature = "agents")]
pub(crate) use pool_job::Helpers;
pub(crate) use pool_job::{BoxedWork, PoolJob, threads_of};
pub use schedule::WavewrightSystems;
pub(crate) use schedule::{Step, configure};
pub(crate) use stage_watch::StageWatch;
pub(crate) use view_children::ViewChildren;
pub use world_route::WorldRoute;
