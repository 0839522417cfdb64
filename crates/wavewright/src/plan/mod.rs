//! A level's plan as data: its rooms, doors, markers and routes, and what each cell is to be.

mod colours;
mod level_plan;
mod parts;
mod terrain;
mod walkthrough;

pub(crate) use colours::LOCKS;
pub use level_plan::{Jump, LevelPlan, Proof};
pub use parts::{Door, Marker, MarkerKind, Room, Route, RouteKind};
pub(crate) use terrain::Terrains;
pub use terrain::{Furnishing, Terrain};
pub use walkthrough::{Action, Step};
