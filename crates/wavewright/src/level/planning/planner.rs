use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use super::Site;
use crate::base::InputError;
use crate::plan::{LevelPlan, Terrain};

/// Says what goes where in a level, before the tiles fill it in.
///
/// The built-in plans use nothing but this trait, so a game's own can do all that they do.
///
/// ```
/// # use wavewright::{tiles::*, tiles::plans::*, *};
/// # std::env::set_current_dir("../../assets").unwrap();
/// /// One hall, with the start in a corner and the goal anywhere along the far wall.
/// struct Hall;
///
/// impl Plan for Hall {
///     fn terrains(&self) -> Vec<Terrain> {
///         vec![Terrain::Floor, Terrain::Wall]
///     }
///
///     fn draw(&self, site: &mut Site) -> Result<LevelPlan, PlanFault> {
///         let mut plan = LevelPlan::new(site.layout(), Terrain::Wall);
///         let room = Room::new(Size::new(10, 6).coords().map(|at| [at.x + 3, at.y + 3]));
///         room.cells.iter().for_each(|&cell| plan.set(cell, Terrain::Floor));
///         plan.rooms.push(room.with_tag("hall"));
///         plan.markers.push(Marker::new(MarkerKind::Start, [3, 3]));
///         plan.markers.push(Marker::new(MarkerKind::Goal, [12, site.random().between(3, 8) as u32]));
///         plan.proof = Proof::Rooms;
///         Ok(plan)
///     }
/// }
///
/// let model = TileModel::new(&Tileset::load("tilesets/cave.ron")?)?;
/// let map = model.start(&TilePlan::new(Size::new(16, 12)).with_plan(Hall), Settings::seeded(1))?.finish()?;
/// assert_eq!(map.walkthrough().last().unwrap().cell.x, 12);
/// # Ok::<(), wavewright::Error>(())
/// ```
pub trait Plan: Send + Sync + RefUnwindSafe + UnwindSafe + 'static {
    /// The terrains that it uses. The tiles are sorted into these.
    fn terrains(&self) -> Vec<Terrain>;

    /// Draws one plan. If the tiles cannot fill it or its proof fails, it is called again with other
    /// [random numbers](Site::random).
    ///
    /// # Errors
    /// If it cannot be drawn with these numbers, or with any.
    fn draw(&self, site: &mut Site) -> Result<LevelPlan, PlanFault>;
}

/// Why a [`Plan`] drew nothing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum PlanFault {
    /// An option is wrong.
    Input(InputError),
    /// No level of this size and these tiles can be as it asks, for this reason.
    Impossible(String),
    /// Other random numbers may do. The reason is told if none do.
    TryAgain(String),
}

impl From<InputError> for PlanFault {
    fn from(error: InputError) -> Self {
        Self::Input(error)
    }
}

#[derive(Clone)]
pub(crate) struct SharedPlan(pub Arc<dyn Plan>);

impl SharedPlan {
    pub fn new(plan: impl Plan) -> Self {
        Self(Arc::new(plan))
    }
}

impl fmt::Debug for SharedPlan {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Plan").field(&self.0.terrains()).finish()
    }
}
