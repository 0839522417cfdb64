//! Learns which stacks an example's blocker objects keep walkers off.

use std::collections::{HashMap, HashSet};

use glam::{I64Vec2, Vec2};

use crate::base::{Coord, Size};
use crate::look::artwork::{
    Artwork, CellGeometry, Example, ExampleObject, ObjectGroup, ObjectRules, Stack,
};
use crate::space::{coord_in, place_of};

/// A cell is under a blocker if so many of its 4×4 sample points are.
const LEAST_POINTS: usize = 4;
/// A stack is an obstacle if this share of its cells are under one.
const LEAST_COVERED: f32 = 0.6;

/// Fills in the blocked stacks and the blockers. Gives the objects that those stand for.
pub(super) fn learn(
    artwork: &Artwork,
    examples: &[Example],
    rules: &mut ObjectRules,
) -> HashSet<usize> {
    let blockers = artwork.objects.iter().enumerate().filter(|(_, object)| object.is_blocker());
    let under = |object: &ExampleObject| {
        let example = &examples[object.example];
        covered(object, artwork.cells, example.size())
            .into_iter()
            .filter_map(|at| Some((at, example[at].as_ref()?)))
            .collect()
    };
    let blockers: Vec<(usize, Vec<(Coord, &Stack)>)> =
        blockers.map(|(index, object)| (index, under(object))).collect();
    let (mut counts, mut covered, mut seen) = (HashMap::new(), HashMap::new(), HashSet::new());
    for stack in examples.iter().flat_map(|example| example.values()).flatten() {
        *counts.entry(stack).or_insert(0.0) += 1.0;
    }
    for (index, cells) in &blockers {
        for &(_, stack) in
            cells.iter().filter(|(at, _)| seen.insert((artwork.objects[*index].example, *at)))
        {
            covered.entry(stack).or_insert((0.0, *index)).0 += 1.0;
        }
    }
    let blocked =
        covered.into_iter().filter(|(stack, (count, _))| *count >= LEAST_COVERED * counts[stack]);
    rules.blocked = blocked.map(|(stack, (_, index))| (stack.clone(), index)).collect();

    let (arrangement, mut taken) = (artwork.cells.arrangement, HashSet::new());
    for (index, cells) in blockers {
        // One that stands on open ground is an object like any other.
        if 2 * cells.iter().filter(|(_, stack)| rules.blocked.contains_key(stack)).count()
            <= cells.len()
        {
            continue;
        }
        taken.insert(index);
        let steps = |cell| arrangement.to_axes(cell) - arrangement.to_axes(place_of(cells[0].0));
        let context: Vec<_> =
            cells.iter().map(|&(at, stack)| (steps(place_of(at)), stack.clone())).collect();
        if context.iter().all(|(steps, _)| steps.abs().max_element() <= ObjectRules::REACH) {
            rules.blockers.push(ObjectGroup {
                members: vec![(index, steps(artwork.objects[index].cell))],
                context,
            });
        }
    }
    rules.blockers.sort_by_key(|group| std::cmp::Reverse(group.context.len()));
    taken
}

/// The cells within the box around an object.
pub(super) fn cells_near(object: &ExampleObject, cells: CellGeometry, size: Size) -> Vec<Coord> {
    let [low, high] = object
        .points(cells)
        .into_iter()
        .fold([Vec2::MAX, Vec2::MIN], |[low, high], point| [low.min(point), high.max(point)]);
    // An outline on the very border of a cell is not in the next.
    let (low, high) = (low + 0.01, (high - 0.01).max(low + 0.01));
    let corners =
        [low, high, low.with_x(high.x), low.with_y(high.y)].map(|point| cells.cell_at(point));
    let first = corners.into_iter().fold(I64Vec2::MAX, I64Vec2::min).max(I64Vec2::ZERO);
    let last = corners
        .into_iter()
        .fold(I64Vec2::MIN, I64Vec2::max)
        .min(place_of(Coord::new(size.width, size.height)));
    (first.y..=last.y)
        .flat_map(|y| (first.x..=last.x).filter_map(move |x| coord_in(size, I64Vec2::new(x, y))))
        .collect()
}

fn covered(object: &ExampleObject, cells: CellGeometry, size: Size) -> Vec<Coord> {
    let outline = object.points(cells);
    let holds = |point: Vec2| {
        let sides = outline.iter().zip(outline.iter().cycle().skip(1));
        let crosses = |(a, b): &(&Vec2, &Vec2)| {
            (a.y > point.y) != (b.y > point.y)
                && point.x < a.x + (b.x - a.x) * (point.y - a.y) / (b.y - a.y)
        };
        sides.filter(crosses).count() % 2 == 1
    };
    // The corners of a slanted cell's box belong to its neighbours.
    let spread = if cells.slant().is_some() { 0.5 } else { 1.0 };
    let is_covered = |&at: &Coord| {
        let point = |sample: Coord| {
            let within = ((place_of(sample).as_vec2() + 0.5) / 4.0 - 0.5) * spread + 0.5;
            cells.corner(place_of(at)).as_vec2() + within * cells.size.as_vec2()
        };
        Size::new(4, 4).coords().filter(|&sample| holds(point(sample))).count() >= LEAST_POINTS
    };
    cells_near(object, cells, size).into_iter().filter(is_covered).collect()
}
