//! Levels with a purpose: a plan says what goes where, the tiles fill it in, and the result is proven playable.
//!
//! [`Dungeon`], [`Overworld`], [`SideView`] and [`Sketch`] are built in, and a game can write its own [`Plan`].
//! The finished level keeps its [`LevelPlan`] and its [walkthrough](crate::tiles::TileMap::walkthrough).
//!
//! ```
//! # use wavewright::{tiles::*, tiles::plans::*, *};
//! # std::env::set_current_dir("../../assets").unwrap();
//! let model = TileModel::new(&Tileset::load("tilesets/cave.ron")?)?;
//! let asked = TilePlan::new(Size::new(48, 36)).with_plan(Dungeon::default());
//! let map = model.start(&asked, Settings::seeded(1))?.finish()?;
//! for marker in &map.plan().unwrap().markers {
//!     println!("{} at {}", marker.kind, marker.cell);
//! }
//! # Ok::<(), wavewright::Error>(())
//! ```

pub use crate::level::planning::{Plan, PlanFault, Random, Site};
pub use crate::plan::{Action, Door, Furnishing, Jump, LevelPlan, Marker, MarkerKind, Proof};
pub use crate::plan::{Room, Route, RouteKind, Step, Terrain};
pub use crate::plans::{CustomPlan, Dungeon, Overworld, PlanSpec, RoomEdit, RoomTemplate};
pub use crate::plans::{SideView, Sketch, Span};
pub use crate::rules::Role;
