//! From the rough strokes of a sketch to roads and rivers.

use glam::IVec2;

use super::rect::{Rect, cell, place};
use crate::base::{Coord, Grid};
use crate::plan::{LevelPlan, Terrain};
use crate::space::{Layout, Tiling};

const AROUND: [[i32; 2]; 8] =
    [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1]];

/// Peels a stroke from each side in turn, until it is one cell wide. Its parts stay joined by their sides.
pub(super) fn middle_lines(mut stroke: Grid<bool>) -> Grid<bool> {
    let size = stroke.size();
    let around = |stroke: &Grid<bool>, at: Coord| {
        AROUND.map(|step| {
            stroke.get(cell(place(at.into()) + IVec2::from(step), 0).coord()) == Some(&true)
        })
    };
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for side in [0, 4, 2, 6] {
            let exposed: Vec<Coord> =
                size.coords().filter(|&at| stroke[at] && !around(&stroke, at)[side]).collect();
            for at in exposed {
                let is = around(&stroke, at);
                let sides = [0, 2, 4, 6].into_iter().filter(|&side| is[side]);
                let squares =
                    sides.clone().filter(|side| is[side + 1] && is[(side + 2) % 8]).count();
                if squares > 0 && sides.count() == squares + 1 {
                    (stroke[at], has_changed) = (false, true);
                }
            }
        }
    }
    stroke
}

pub(super) fn draw_way(
    plan: &mut LevelPlan,
    blocks: &Grid<bool>,
    way: Terrain,
    width: i32,
    pitch: i32,
) {
    let all = Rect::of(blocks.size());
    let is_way = |at: IVec2| all.contains(at) && blocks[cell(at, 0).coord()];
    for at in all.cells().filter(|&at| is_way(at)) {
        // Towards the next block, and out of the level if it ends at the edge.
        let steps = [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y];
        let is_end = steps.iter().filter(|&&step| is_way(at + step)).count() == 1;
        let leads = |&step: &IVec2| {
            is_way(at + step) || (is_end && !all.contains(at + step) && is_way(at - step))
        };
        let shifts = steps
            .into_iter()
            .filter(leads)
            .flat_map(|step| (0..=pitch).map(move |cells| step * cells));
        for own in shifts
            .flat_map(|shift| Rect::new(at * pitch + shift, [width; 2]).cells())
            .map(|own| cell(own, 0))
        {
            let is_crossing = way == Terrain::Road
                && matches!(plan.terrain(own), Some(Terrain::River | Terrain::Bridge));
            plan.set(own, if is_crossing { Terrain::Bridge } else { way });
        }
    }
}

/// Thinning leaves a stub at each bump of a stroke. This takes away those of up to `longest` cells.
pub(super) fn without_spurs(mut lines: Grid<bool>, longest: usize) -> Grid<bool> {
    let beside = |lines: &Grid<bool>, at: Coord| -> Vec<Coord> {
        let sides = AROUND
            .iter()
            .step_by(2)
            .map(|&step| cell(place(at.into()) + IVec2::from(step), 0).coord());
        sides.filter(|&next| lines.get(next) == Some(&true)).collect()
    };
    for length in 1..=longest {
        for end in lines.size().coords() {
            let mut spur = vec![end];
            while lines[end] && spur.len() <= length {
                let mut onward = beside(&lines, spur[spur.len() - 1]);
                onward.retain(|own| !spur.contains(own));
                let [next] = onward[..] else { break };
                if beside(&lines, next).len() > 2 {
                    spur.iter().for_each(|&own| lines[own] = false);
                }
                spur.push(next);
            }
        }
    }
    lines
}

/// Hexagons have more neighbours, so three cells at a bend all touch. One of them is not needed.
pub(super) fn without_triangles(
    plan: &mut LevelPlan,
    layout: &Layout,
    way: Terrain,
    ground: Terrain,
) {
    for own in layout.cells().filter(|_| layout.tiling() == Tiling::Hex) {
        let is =
            |side| layout.neighbour(own, side).and_then(|next| plan.terrain(next)) == Some(way);
        let around: Vec<bool> = layout.tiling().ring().iter().map(|&side| is(side)).collect();
        let arcs = (0..around.len())
            .filter(|&side| around[side] && !around[(side + 1) % around.len()])
            .count();
        if plan.terrain(own) == Some(way)
            && arcs == 1
            && around.iter().filter(|&&is| is).count() > 1
        {
            plan.set(own, ground);
        }
    }
}
