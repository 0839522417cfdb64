//! One room of a finished level is collapsed anew, perhaps as another kind of room.

use std::collections::HashSet;

use super::filling::Freedom;
use super::start::WORK_PER_CELL;
use crate::base::{Error, FailureKind, InputError, Stage, Unsolved, Work, hash};
use crate::level::{Constraint, Constraints, Setup, TileMap, TileRun};
use crate::plan::Terrain;
use crate::rules::Selection;
use crate::solver::{Collapse, Status};
use crate::space::{Cell, Region};

/// So many draws may furnish a room, before it is left bare.
const FURNISHED_DRAWS: u64 = 12;

/// A re-collapse lets a cell keep its tile. This does not, or the old theme would stay.
#[derive(Clone)]
struct AsPlanned(Vec<(Cell, Selection)>);

impl Constraint for AsPlanned {
    fn start(&mut self, setup: &mut Setup) -> Result<(), InputError> {
        self.0.iter().try_for_each(|(cell, tiles)| setup.keep(*cell, tiles))
    }

    fn display_name(&self) -> &'static str {
        "the room's plan"
    }
}

impl TileMap {
    /// Prepares a run that draws one of the [plan's](Self::plan) rooms anew, with `tags` in place of its own, and
    /// gives the region that may change. Draws are tried unseen until one keeps the plan's proof, so the run cannot fail.
    ///
    /// Only the tags that the plan's [themes](crate::tiles::plans::LevelPlan::themes) list, or that a room has had, keep their tiles out of other rooms.
    ///
    /// ```
    /// # use wavewright::{tiles::*, tiles::constraints::*, tiles::plans::*, *};
    /// # std::env::set_current_dir("../../assets").unwrap();
    /// let model = TileModel::new(&Tileset::load("tilesets/mine.ron")?)?;
    /// let dungeon = Dungeon::default().with_theme("store", ["ore cart"]);
    /// let map = model.start(&TilePlan::new(Size::new(40, 30)).with_plan(dungeon), Settings::seeded(1))?.finish()?;
    ///
    /// let (mut run, _) = map.recollapse_room(1, ["store"], &Constraints::default(), 7).finish()?;
    /// assert!(run.finish()?.plan().unwrap().rooms[1].has_tag("store"));
    /// # Ok::<(), wavewright::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such room, or if not even a bare room can meet the `extra` constraints.
    pub fn recollapse_room<Tags: IntoIterator<Item: Into<String>>>(
        &self,
        room: usize,
        tags: Tags,
        extra: &Constraints,
        seed: u64,
    ) -> Stage<Result<(TileRun, Region), Error>> {
        let (map, extra) = (self.clone(), extra.clone());
        let tags: Vec<String> = tags.into_iter().map(Into::into).collect();
        Stage::new(move |work| async move {
            map.with_room_tags(room, tags)?.proven_run(room, &extra, seed, &work).await
        })
    }

    /// The floors and walls of these `rooms` of the plan, and of the corridors that lead only to them.
    pub fn cells_of_rooms(&self, rooms: &[usize]) -> HashSet<Cell> {
        let Some(plan) = self.plan() else { return HashSet::new() };
        let in_rooms: HashSet<&Cell> = plan.rooms.iter().flat_map(|room| &room.cells).collect();
        let is_corridor =
            |cell: &Cell| plan.terrain(*cell) != Some(Terrain::Wall) && !in_rooms.contains(cell);
        let doors =
            plan.doors.iter().filter(|door| door.rooms.iter().all(|own| rooms.contains(own)));
        let mut waiting: Vec<Cell> = doors.flat_map(|door| door.cells.iter().copied()).collect();
        let mut floor: HashSet<Cell> = HashSet::new();
        while let Some(cell) = waiting.pop() {
            if is_corridor(&cell) && floor.insert(cell) {
                waiting
                    .extend(self.layout.neighbours(cell).filter(|next| next.layer == cell.layer));
            }
        }
        floor
            .extend(rooms.iter().filter_map(|&own| plan.rooms.get(own)).flat_map(|own| &own.cells));
        floor
            .iter()
            .flat_map(|&cell| self.layout.touching(cell).into_iter().chain([cell]))
            .collect()
    }

    fn with_room_tags(self, room: usize, tags: Vec<String>) -> Result<Self, InputError> {
        let no_plan = || InputError::new("the level has no plan, and so no rooms");
        let filling = self.origin.plan.filling.clone().ok_or_else(no_plan)?;
        let (mut plan, count) = (filling.plan.clone(), filling.plan.rooms.len());
        let own =
            plan.rooms.get_mut(room).filter(|own| !own.cells.is_empty()).ok_or_else(|| {
                InputError::new(format!("there is no room {room}: the plan has {count}"))
            })?;
        if own.tags == tags {
            return Ok(self);
        }
        // The tiles of a tag that no room has any more would be at home in all of them.
        let dropped = std::mem::replace(&mut own.tags, tags.clone());
        for tag in dropped.into_iter().filter(|tag| !tags.contains(tag)) {
            if tag.parse::<crate::rules::Role>().is_err() {
                plan.themes.entry(tag).or_default();
            }
        }
        self.with_saved_plan(&filling.palette, plan)
    }

    async fn proven_run(
        &self,
        room: usize,
        extra: &Constraints,
        seed: u64,
        work: &Work,
    ) -> Result<(TileRun, Region), Error> {
        let filling = self.origin.plan.filling.as_ref().expect("its room has been looked up");
        let room = &filling.plan.rooms[room];
        let on_a_surface = self.layout.surface().and(self.layout.region_around(&room.cells, 1));
        let region = on_a_surface.unwrap_or(room.region(1));
        let (cells, mut draw) = (self.layout.cells_in(region), 0);
        loop {
            let is_last = draw == FURNISHED_DRAWS;
            let own = filling.with_freedom(if is_last { Freedom::None } else { Freedom::Full });
            let tiles = |&cell: &Cell| {
                (cell, own.sets[own.set_of[self.layout.id(cell).index()] as usize].clone())
            };
            let extra = extra.clone().with(AsPlanned(cells.iter().map(tiles).collect()));
            let run = self.recollapse(region, &extra, hash([seed, draw]))?;
            work.spend(2 * run.setup_work()).await;
            let (mut unseen, limit) =
                (run.clone(), WORK_PER_CELL * self.layout.cell_count() as u64);
            let proven = if unseen.search(limit, work).await == Status::Running {
                let text = "the tiles could not be fitted into the room".to_owned();
                Err(Unsolved::new(FailureKind::GaveUp, room.cells[0].coord(), text))
            } else {
                unseen.finish()
            };
            match proven {
                Ok(_) => return Ok((run, region)),
                Err(unsolved) if is_last => return Err(unsolved.into()),
                Err(_) => draw += 1,
            }
        }
    }
}
