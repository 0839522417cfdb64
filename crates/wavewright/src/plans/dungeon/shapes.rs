//! The outline of one room.

use glam::IVec2;

use super::Measures;
use crate::level::planning::Random;
use crate::plans::rect::Rect;

#[derive(Clone, Debug)]
pub(super) struct Shape {
    pub size: IVec2,
    /// What is cut out of its box.
    pub walls: Vec<Rect>,
    /// For a hand-drawn one: the cells just outside its box where corridors may begin.
    pub doors: Option<Vec<IVec2>>,
}

impl Shape {
    pub fn plain(size: IVec2) -> Self {
        Self { size, walls: Vec::new(), doors: None }
    }

    /// One of the outlines that a room of this size has space for.
    pub fn any(size: IVec2, measures: Measures, random: &mut Random) -> Self {
        let Measures { corridor, step, pillar, .. } = measures;
        let corner = |cut: IVec2, which: i32| {
            Rect::new((size - cut) * IVec2::new(which % 2, which / 2), cut)
        };
        // What is left between two cuts must be able to hold a door.
        let spare = size - (corridor + 2).max(3);
        let mut cut = |most: IVec2| {
            IVec2::from(most.to_array().map(|most| random.between(step.max(most / 2), most)))
        };
        let [large, small] =
            [cut(spare.min(size / 2)), cut((spare / 2).min(size / 4).max(IVec2::splat(step)))];
        let aisle = corridor.max(2) + 1;
        let core = size - 2 * aisle;
        let [one, side] = [random.between(0, 3), random.between(0, 3)];
        let mut outlines = vec![Vec::new()];
        if spare.min_element() >= step.max(3) && size.min_element() >= 7 {
            outlines.push(vec![corner(large, one)]);
        }
        if spare.min_element() >= 2 * step {
            outlines.push((0..4).map(|which| corner(small, which)).collect());
            outlines.push(
                [[0, 1], [2, 3], [0, 2], [1, 3]][side as usize]
                    .map(|which| corner(small, which))
                    .into(),
            );
        }
        if step == 1 && spare.min_element() >= 4 {
            let round = |which| [IVec2::new(2, 1), IVec2::new(1, 2)].map(|cut| corner(cut, which));
            outlines.push((0..4).flat_map(round).collect());
        }
        if core.min_element() >= pillar {
            // Its size has the room's parity, so that it stands in the middle.
            let block = pillar + (core - pillar) % 2;
            outlines.push(vec![Rect::new((size - block) / 2, block)]);
            let long = usize::from(size.y > size.x);
            if core[long] >= 2 * pillar + aisle {
                let mut own = block;
                own[long] = pillar;
                let at = |along: i32| {
                    let mut corner = (size - own) / 2;
                    corner[long] = along;
                    Rect::new(corner, own)
                };
                outlines.push(vec![at(aisle), at(size[long] - aisle - pillar)]);
            }
        }
        Self { walls: random.pick(&outlines).unwrap_or_default(), ..Self::plain(size) }
    }

    pub fn is_floor(&self, at: IVec2) -> bool {
        Rect::new([0, 0], self.size).contains(at)
            && !self.walls.iter().any(|wall| wall.contains(at))
    }

    /// Where a corridor can leave it along `axis`, forwards or back. Each is the first cell of the corridor's
    /// width, with what it costs to be that far from the middle of its wall.
    pub fn exits(&self, axis: usize, is_forwards: bool, measures: Measures) -> Vec<(i32, i32)> {
        let (across, width) = (1 - axis, measures.corridor);
        let at = |along: i32, beyond: i32| {
            let mut at =
                IVec2::splat(if is_forwards { self.size[axis] - 1 + beyond } else { -beyond });
            at[across] = along;
            at
        };
        let is_floor = |along| self.is_floor(at(along, 0));
        let exit = |first: i32| {
            let before = (1..).take_while(|back| is_floor(first - back)).count() as i32;
            let after = (width..).take_while(|on| is_floor(first + on)).count() as i32;
            let is_wanted = match &self.doors {
                Some(doors) => (first..first + width).any(|along| doors.contains(&at(along, 1))),
                None => [before, after].iter().all(|&left| left == 0 || left >= measures.step),
            };
            let cost = (before - after).abs() + if before.min(after) == 0 { 8 } else { 0 };
            (is_wanted && (first..first + width).all(is_floor)).then_some((first, cost))
        };
        (0..self.size[across]).filter_map(exit).collect()
    }
}
