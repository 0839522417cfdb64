//! The proof for levels that are walked: a search of each cell with each set of keys.
//!
//! Where the question is whether one gets somewhere, furniture and props are in the way. Where it is whether
//! one cannot, they are not, since a player may well squeeze past.

use indexmap::IndexSet;

use super::search::Search;
use super::{Flaw, Planned};
use crate::plan::{Action, MarkerKind, Step};
use crate::space::{Cell, Side};

/// A bit for each lock.
type Keys = u32;
type State = (u32, Keys);

/// What a cell holds.
#[derive(Clone, Copy, Default)]
struct Place {
    lock: Keys,
    key: Keys,
    one_way: Option<Side>,
    is_blocked: bool,
}

struct Walker<'a> {
    level: Planned<'a>,
    places: Vec<Place>,
    start: State,
}

pub(super) fn prove(level: Planned) -> Result<Vec<Step>, Flaw> {
    let (plan, layout) = (&level.filling.plan, &level.map.layout);
    let (start, goal) = (level.only(MarkerKind::Start)?, level.only(MarkerKind::Goal)?);
    let locks: IndexSet<&String> =
        plan.doors.iter().filter_map(|door| door.lock.as_ref()).collect();
    if locks.len() > Keys::BITS as usize {
        return Err(Flaw::at(start, format!("it has more than {} locks", Keys::BITS)));
    }
    let bit = |lock: &Option<String>| {
        lock.as_ref().and_then(|own| locks.get_index_of(own)).map_or(0, |own| 1 << own)
    };
    let place = |cell| Place { is_blocked: level.is_blocked(cell), ..Place::default() };
    let mut places: Vec<Place> = layout.cells().map(place).collect();
    for door in &plan.doors {
        for &cell in &door.cells {
            let place = &mut places[layout.id(cell).index()];
            (place.lock, place.one_way) = (bit(&door.lock), door.is_one_way.then_some(door.facing));
        }
    }
    plan.markers_of(MarkerKind::Key)
        .for_each(|key| places[layout.id(key.cell).index()].key |= bit(&key.lock));
    let start = (layout.id(start).0, places[layout.id(start).index()].key);
    let walker = Walker { level, places, start };
    let is_goal = |(cell, _): State| cell == layout.id(goal).0;

    let mut strict = walker.search(true, 0);
    let way = strict.way_to(is_goal).ok_or_else(|| Flaw::at(goal, "the goal cannot be reached"))?;
    walker.check_reach(&strict)?;
    let mut generous = walker.search(false, 0);
    if let Some((cell, _)) = strict.dead_end(is_goal).or_else(|| generous.dead_end(is_goal)) {
        return Err(Flaw::at(walker.cell(cell), "one can get stuck"));
    }
    if let Some(cell) = generous
        .states
        .iter()
        .map(|&(cell, _)| walker.cell(cell))
        .find(|&cell| walker.leads_out(cell))
    {
        return Err(Flaw::at(cell, "one can walk out of the level"));
    }
    for (door, lock) in plan.doors.iter().filter_map(|door| Some((door, door.lock.as_ref()?))) {
        if walker.search(false, bit(&door.lock)).way_to(is_goal).is_some() {
            let cell = door.cells.first().copied().unwrap_or(goal);
            return Err(Flaw::at(cell, format!("there is a way round the lock {lock}")));
        }
    }
    Ok(walker.steps(&way))
}

impl Walker<'_> {
    fn cell(&self, id: u32) -> Cell {
        self.level.map.layout.cell(crate::solver::CellId(id))
    }

    /// The keys in `lost` are never found.
    fn search(&self, is_strict: bool, lost: Keys) -> Search<State> {
        let (map, layout) = (self.level.map, &self.level.map.layout);
        let open = |id: u32| map.model.variants()[map.states[id as usize].index()].open_sides();
        Search::new([(self.start.0, self.start.1 & !lost)], |(id, keys), next| {
            let (cell, here) = (self.cell(id), self.places[id as usize]);
            for side in open(id).iter() {
                let Some(to) = layout.neighbour(cell, side).map(|to| layout.id(to).0) else {
                    continue;
                };
                let (there, back) = (self.places[to as usize], side.opposite());
                let is_against = [here, there].iter().any(|place| place.one_way == Some(back));
                let is_shut = there.lock & !keys != 0 || (is_strict && there.is_blocked);
                if open(to).contains(back) && !is_against && !is_shut {
                    next.push((to, keys | there.key & !lost));
                }
            }
        })
    }

    fn leads_out(&self, cell: Cell) -> bool {
        let open = self.level.map.variant(cell).into_iter().flat_map(|own| own.open_sides().iter());
        open.filter(|side| side.is_flat())
            .any(|side| self.level.map.layout.neighbour(cell, side).is_none())
    }

    fn check_reach(&self, search: &Search<State>) -> Result<(), Flaw> {
        let (plan, layout) = (&self.level.filling.plan, &self.level.map.layout);
        let mut reached = vec![false; self.places.len()];
        search.states.iter().for_each(|&(cell, _)| reached[cell as usize] = true);
        let is_reached = |cell: Cell| reached[layout.id(cell).index()];
        if let Some(marker) = plan.markers.iter().find(|marker| !is_reached(marker.cell)) {
            return Err(Flaw::at(marker.cell, format!("the {} is out of reach", marker.kind)));
        }
        let is_cut_off = |cells: &&Vec<Cell>| {
            2 * cells.iter().filter(|&&cell| is_reached(cell)).count() < cells.len()
        };
        let cut_off = plan.rooms.iter().map(|room| &room.cells).find(is_cut_off);
        cut_off.map_or(Ok(()), |cells| Err(Flaw::at(cells[0], "most of a room is out of reach")))
    }

    fn steps(&self, way: &[State]) -> Vec<Step> {
        let mut opened = 0;
        let moves = way.iter().zip(&way[1..]).map(|(&(from, had), &(to, has))| {
            let (lock, cell) = (self.places[to as usize].lock, self.cell(to));
            let action = match () {
                () if has != had => Action::TakeKey,
                () if lock & !opened != 0 => Action::Unlock,
                () if cell.layer != self.cell(from).layer => Action::Climb,
                () => Action::Walk,
            };
            opened |= lock;
            Step { cell, action }
        });
        [Step { cell: self.cell(self.start.0), action: Action::Start }]
            .into_iter()
            .chain(moves)
            .collect()
    }
}
