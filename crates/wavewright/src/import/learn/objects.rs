//! Learns where an example's objects stand.

use std::collections::HashMap;

use glam::{I64Vec2, Vec2};
use indexmap::{IndexMap, IndexSet};

use super::blockers;
use crate::look::artwork::{
    Artwork, Example, ExampleObject, ObjectGroup, ObjectRules, Stack, Surroundings,
};
use crate::space::{Arrangement, coord_in, place_of};

/// Only objects of at most so many cells each way are grouped by touching.
const CELLS_OF_A_SMALL_OBJECT: f32 = 2.5;
/// In cell widths, they touch if they are this near.
const TOUCHING: f32 = 0.1;
/// Of a large object's cells, about so many are compared.
const MOST_CONTEXT: usize = 120;

/// Objects of one kind are the same thing in a game. "chest 1" and "chest 2" are.
fn kind(object: &ExampleObject) -> (usize, &str, &str, u32) {
    let name = object.name.trim_end_matches(|letter: char| !letter.is_alphabetic());
    (object.layer, &object.class, name, object.gid.tile())
}

fn stack_at(
    example: &Example,
    arrangement: Arrangement,
    cell: I64Vec2,
    steps: I64Vec2,
) -> Option<&Stack> {
    example[coord_in(example.size(), arrangement.shifted(cell, steps))?].as_ref()
}

pub(super) fn learn(artwork: &Artwork, examples: &[Example]) -> ObjectRules {
    let (mut rules, objects, arrangement) =
        (ObjectRules::default(), &artwork.objects, artwork.cells.arrangement);
    let blockers = blockers::learn(artwork, examples, &mut rules);
    let mut kinds: IndexMap<_, Vec<usize>> = IndexMap::new();
    for (index, object) in objects.iter().enumerate().filter(|(index, _)| !blockers.contains(index))
    {
        if stack_at(&examples[object.example], arrangement, object.cell, I64Vec2::ZERO).is_some() {
            kinds.entry(kind(object)).or_default().push(index);
        }
    }
    let mut repeated = Vec::new();
    for all in kinds.into_values() {
        // Of several examples, each may have its own start.
        if all.windows(2).all(|pair| objects[pair[0]].example != objects[pair[1]].example) {
            rules.single.push(group(artwork, examples, &all[..1], None));
        } else {
            repeated.extend(all);
        }
    }
    repeated.sort_unstable();
    let mut places: HashMap<(usize, I64Vec2), Vec<usize>> = HashMap::new();
    for members in touching(artwork, &repeated) {
        places
            .entry((objects[members[0]].example, objects[members[0]].cell))
            .or_default()
            .push(rules.repeated.len());
        rules.repeated.push(group(artwork, examples, &members, Some(ObjectRules::REACH)));
    }
    let mut ways: HashMap<&Stack, IndexMap<_, Vec<Vec<usize>>>> =
        rules.repeated.iter().map(|group| (&group.context[0].1, IndexMap::new())).collect();
    for (index, example) in examples.iter().enumerate() {
        for (at, stack) in example.iter() {
            if let Some(own) = stack.as_ref().and_then(|stack| ways.get_mut(stack)) {
                let around = ObjectRules::AROUND.map(|steps| {
                    stack_at(example, arrangement, place_of(at), steps.into()).cloned()
                });
                own.entry(around)
                    .or_default()
                    .push(places.remove(&(index, place_of(at))).unwrap_or_default());
            }
        }
    }
    let listed = |own: IndexMap<_, _>| {
        own.into_iter()
            .map(|(around, groups_by_place)| Surroundings { around, groups_by_place })
            .collect()
    };
    rules.surroundings =
        ways.into_iter().map(|(stack, own)| (stack.clone(), listed(own))).collect();
    rules
}

/// Small objects that touch, the lowest first, since that is the one that stands on something.
fn touching(artwork: &Artwork, indices: &[usize]) -> Vec<Vec<usize>> {
    let (cells, cell) = (artwork.cells, artwork.cells.size.as_vec2());
    let bounds = |index: usize| {
        let points = artwork.objects[index].points(cells).into_iter();
        points.fold([Vec2::MAX, Vec2::MIN], |[low, high], point| [low.min(point), high.max(point)])
    };
    let mut left: Vec<(usize, [Vec2; 2])> =
        indices.iter().map(|&index| (index, bounds(index))).collect();
    left.sort_by(|a, b| a.1[1].y.total_cmp(&b.1[1].y));
    let is_small =
        |[low, high]: [Vec2; 2]| (high - low).cmple(cell * CELLS_OF_A_SMALL_OBJECT).all();
    let mut groups = Vec::new();
    while let Some(first) = left.pop() {
        let (mut members, mut next) = (vec![first], 0);
        let lowest = &artwork.objects[first.0];
        while let Some(&(_, [low, high])) = members.get(next).filter(|own| is_small(own.1)) {
            let touches = |&mut (index, other): &mut (usize, [Vec2; 2])| {
                let object = &artwork.objects[index];
                let steps =
                    cells.arrangement.to_axes(object.cell) - cells.arrangement.to_axes(lowest.cell);
                (low.max(other[0]) - high.min(other[1])).max_element() <= TOUCHING * cell.x
                    && is_small(other)
                    && object.example == lowest.example
                    && steps.abs().max_element() <= ObjectRules::REACH
            };
            members.extend(left.extract_if(.., touches));
            next += 1;
        }
        groups.push(members.into_iter().map(|(index, _)| index).collect());
    }
    groups
}

/// It is in the cell of its first member, and its context is what lies under and beside them all, within `reach`.
fn group(
    artwork: &Artwork,
    examples: &[Example],
    members: &[usize],
    reach: Option<i64>,
) -> ObjectGroup {
    let (arrangement, first) = (artwork.cells.arrangement, &artwork.objects[members[0]]);
    let example = &examples[first.example];
    let steps_to = |cell| arrangement.to_axes(cell) - arrangement.to_axes(first.cell);
    let mut all: IndexSet<I64Vec2> =
        [I64Vec2::ZERO].into_iter().chain(ObjectRules::AROUND.map(I64Vec2::from)).collect();
    for &member in members {
        let under = blockers::cells_near(&artwork.objects[member], artwork.cells, example.size());
        // An odd stride does not keep to one column.
        for &at in
            under.iter().step_by((under.len() * 9).div_ceil(MOST_CONTEXT).saturating_sub(1) | 1)
        {
            all.extend(
                [[0, 0]]
                    .iter()
                    .chain(&ObjectRules::AROUND)
                    .map(|&near| steps_to(place_of(at)) + I64Vec2::from(near)),
            );
        }
    }
    all.retain(|steps| reach.is_none_or(|reach| steps.abs().max_element() <= reach));
    ObjectGroup {
        members: members
            .iter()
            .map(|&index| (index, steps_to(artwork.objects[index].cell)))
            .collect(),
        context: all
            .into_iter()
            .filter_map(|steps| {
                Some((steps, stack_at(example, arrangement, first.cell, steps)?.clone()))
            })
            .collect(),
    }
}
