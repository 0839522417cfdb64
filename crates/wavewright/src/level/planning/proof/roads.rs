//! The proof for an overworld.

use super::search::Search;
use super::{Flaw, Planned};
use crate::plan::{Action, MarkerKind, RouteKind, Step, Terrain};
use crate::space::Cell;

pub(super) fn prove(level: Planned) -> Result<Vec<Step>, Flaw> {
    let (plan, layout) = (&level.filling.plan, &level.map.layout);
    let is =
        |cell, any_of: &[Terrain]| level.terrain(cell).is_some_and(|own| any_of.contains(&own));
    let is_road = |cell| is(cell, &[Terrain::Road, Terrain::Bridge]);
    for route in &plan.routes {
        let is_right = |&cell: &Cell| match route.kind {
            RouteKind::Road => is_road(cell) && !level.is_blocked(cell),
            RouteKind::River => is(cell, &[Terrain::River, Terrain::Water, Terrain::Bridge]),
        };
        if let Some(&cell) = route.cells.iter().find(|cell| !is_right(cell)) {
            return Err(Flaw::at(cell, format!("a {} is broken", route.kind)));
        }
    }
    let mut planned_houses =
        layout.cells().filter(|&cell| plan.terrain(cell) == Some(Terrain::House));
    if let Some(cell) = planned_houses.find(|&cell| !is(cell, &[Terrain::House])) {
        return Err(Flaw::at(cell, "a house is not whole"));
    }
    let places: Vec<Cell> = plan.markers_of(MarkerKind::Place).map(|place| place.cell).collect();
    let first = places.first().copied().or_else(|| layout.cells().find(|&cell| is_road(cell)));
    let network = Search::new(first.filter(|&cell| is_road(cell)), |cell, next| {
        next.extend(layout.neighbours(cell).filter(|&to| is_road(to) && !level.is_blocked(to)));
    });
    if let Some(&cell) = places.iter().find(|place| !network.states.contains(*place)) {
        return Err(Flaw::at(cell, "no road leads to a place"));
    }
    if let Some(cell) =
        layout.cells().find(|&cell| is_road(cell) && !network.states.contains(&cell))
    {
        return Err(Flaw::at(cell, "a road is cut off from the others"));
    }
    let farthest = network.states.iter().rev().find(|cell| places.contains(cell));
    let way = network.way_to(|cell| Some(&cell) == farthest).unwrap_or_default();
    let action = |at| if at == 0 { Action::Start } else { Action::Walk };
    Ok(way.into_iter().enumerate().map(|(at, cell)| Step { cell, action: action(at) }).collect())
}
