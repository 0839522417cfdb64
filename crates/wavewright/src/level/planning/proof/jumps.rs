//! The proof for a side view, of a player who is one cell high.
//!
//! The way to the goal takes only jumps that have room for their whole arc. Traps are looked for wherever a
//! player with perfect control in the air could land.

use std::cmp::Reverse;
use std::collections::hash_map::Entry;
use std::collections::{BinaryHeap, HashMap};

use super::search::Search;
use super::{Flaw, Planned};
use crate::plan::{Action, Jump, MarkerKind, Step, Terrain};
use crate::space::Cell;

/// A column and a row.
type Spot = [i32; 2];

struct Player<'a> {
    level: Planned<'a>,
    jump: Jump,
}

pub(super) fn prove(level: Planned, jump: Jump) -> Result<Vec<Step>, Flaw> {
    let player = Player { level, jump };
    let spot = |cell: Cell| [cell.x as i32, cell.y as i32];
    let (start, goal) = (spot(level.only(MarkerKind::Start)?), spot(level.only(MarkerKind::Goal)?));
    if !player.stands(start) {
        return Err(Flaw::at(cell_of(start), "the start has no ground"));
    }
    let onward =
        |from, next: &mut Vec<Spot>| next.extend(player.moves(from).into_iter().map(|(to, _)| to));
    let sure = Search::new([start], onward);
    if let Some(marker) =
        level.filling.plan.markers.iter().find(|own| !sure.states.contains(&spot(own.cell)))
    {
        return Err(Flaw::at(marker.cell, format!("the {} is out of reach", marker.kind)));
    }
    if let Some(trap) = Search::new(player.landings(start), onward).dead_end(|own| own == goal) {
        return Err(Flaw::at(cell_of(trap), "one can get stuck"));
    }
    Ok(player.easiest_way(start, goal))
}

fn cell_of([x, y]: Spot) -> Cell {
    Cell::new(x as u32, y as u32, 0)
}

impl Player<'_> {
    fn terrain(&self, spot: Spot) -> Option<Terrain> {
        let terrain = self.level.terrain(cell_of(spot))?;
        Some(if self.level.is_blocked(cell_of(spot)) { Terrain::Wall } else { terrain })
    }

    fn is_air(&self, spot: Spot) -> bool {
        matches!(self.terrain(spot), Some(Terrain::Floor | Terrain::Ladder | Terrain::Platform))
    }

    fn is_ladder(&self, spot: Spot) -> bool {
        self.terrain(spot) == Some(Terrain::Ladder)
    }

    fn has_ground(&self, [x, y]: Spot) -> bool {
        matches!(self.terrain([x, y + 1]), Some(Terrain::Wall | Terrain::Platform))
    }

    fn stands(&self, spot: Spot) -> bool {
        self.is_air(spot) && (self.is_ladder(spot) || self.has_ground(spot))
    }

    /// Where a fall from `spot` ends, unless it kills.
    fn landing(&self, [x, y]: Spot) -> Option<Spot> {
        let column = (y..).map(|y| [x, y]).take_while(|&spot| self.is_air(spot));
        column.into_iter().find(|&spot| self.stands(spot))
    }

    /// The sure ones from where one stands, the easiest first.
    fn moves(&self, [x, y]: Spot) -> Vec<(Spot, Action)> {
        let mut all = Vec::new();
        for beside in [[x + 1, y], [x - 1, y]] {
            let action = if self.stands(beside) { Action::Walk } else { Action::Fall };
            all.extend(self.landing(beside).map(|to| (to, action)));
        }
        for to in [[x, y - 1], [x, y + 1]] {
            if self.stands(to) && (self.is_ladder([x, y]) || self.is_ladder(to)) {
                all.push((to, Action::Climb));
            }
        }
        let up = self.jump.up as i32;
        let headroom = (1..=up).take_while(|rise| self.is_air([x, y - rise])).count() as i32;
        for (rise, way) in (0..=headroom).flat_map(|rise| [(rise, 1), (rise, -1)]) {
            for run in 0..=self.jump.reach(rise as u32) as i32 {
                // A longer jump has a higher arc.
                let top = (rise + (run - 1).clamp(0, 2)).min(up);
                let is_clear =
                    |step| (rise..=top).all(|row| self.is_air([x + way * step, y - row]));
                let to = [x + way * run, y - rise];
                let landing = if rise == 0 {
                    self.landing(to)
                } else {
                    Some(to).filter(|&to| self.stands(to))
                };
                let needs_a_jump =
                    rise > 0 || (1..run).any(|step| !self.stands([x + way * step, y]));
                if top <= headroom && needs_a_jump && (0..=run).all(is_clear) {
                    all.extend(landing.map(|to| (to, Action::Jump)));
                }
            }
        }
        all
    }

    /// Every spot that the best player could come to stand on.
    fn landings(&self, start: Spot) -> Vec<Spot> {
        let search = Search::new([(start, 0, 0)], |([x, y], rise, run): (Spot, i32, i32), next| {
            let fresh = (self.jump.up as i32, self.jump.across as i32 + 1);
            let (rise, run) = if self.stands([x, y]) { fresh } else { (rise, run) };
            let all = [
                ([x, y - 1], rise - 1, run),
                ([x + 1, y], rise, run - 1),
                ([x - 1, y], rise, run - 1),
                ([x, y + 1], 0, run.max(1)),
            ];
            next.extend(
                all.into_iter().filter(|&(to, rise, run)| rise.min(run) >= 0 && self.is_air(to)),
            );
        });
        search.states.iter().map(|state| state.0).filter(|&spot| self.stands(spot)).collect()
    }

    /// The way that takes the least effort, which walks up to each ledge and jumps no further than it must.
    fn easiest_way(&self, start: Spot, goal: Spot) -> Vec<Step> {
        let mut arrivals: HashMap<Spot, (Spot, Action)> = HashMap::new();
        let mut moves = vec![(start, start, Action::Start)];
        let mut todo = BinaryHeap::from([Reverse((0, 0))]);
        while let Some(Reverse((effort, index))) =
            todo.pop().filter(|_| !arrivals.contains_key(&goal))
        {
            let (from, here, action) = moves[index];
            let Entry::Vacant(arrival) = arrivals.entry(here) else { continue };
            arrival.insert((from, action));
            for (to, action) in self.moves(here) {
                let [run, rise] = [0, 1].map(|axis| (to[axis] - here[axis]).abs());
                let more = if action == Action::Jump { 3 + 2 * run + rise } else { run + rise };
                todo.push(Reverse((effort + more, moves.len())));
                moves.push((here, to, action));
            }
        }
        let back = std::iter::successors(Some(goal), |own| {
            Some(arrivals.get(own)?.0).filter(|from| from != own)
        });
        let mut way: Vec<Step> = back
            .filter_map(|own| Some(Step { cell: cell_of(own), action: arrivals.get(&own)?.1 }))
            .collect();
        way.reverse();
        way
    }
}
