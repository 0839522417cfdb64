//! The ways from one room to the next.

use glam::IVec2;

use super::Measures;
use super::shapes::Shape;
use crate::plans::rect::Rect;
use crate::space::Side;

/// What two bends cost, beside the cost of doors that are off the middle of their walls.
const BENDS: i32 = 5;

#[derive(Clone, Debug)]
pub(super) struct PlacedRoom {
    pub corner: IVec2,
    pub shape: Shape,
}

impl PlacedRoom {
    pub fn rect(&self) -> Rect {
        Rect::new(self.corner, self.shape.size)
    }

    pub fn is_floor(&self, at: IVec2) -> bool {
        self.shape.is_floor(at - self.corner)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Corridor {
    /// One if it is straight, and otherwise three.
    pub legs: Vec<Rect>,
    /// The floor of each room that it opens onto.
    pub mouths: [Rect; 2],
    pub door: Rect,
    pub facing: Side,
    pub cost: i32,
}

/// Every corridor that leads from the first room to the second, the best first.
pub(super) fn between(rooms: [&PlacedRoom; 2], measures: Measures) -> Vec<Corridor> {
    let Measures { corridor: width, wall, step, .. } = measures;
    let mut all = Vec::new();
    for (axis, is_forwards) in [(0, true), (0, false), (1, true), (1, false)] {
        let [low, high] = if is_forwards { rooms } else { [rooms[1], rooms[0]] };
        let (from, to) = (low.rect().end()[axis], high.corner[axis]);
        if to - from < wall {
            continue;
        }
        let rect = |along: [i32; 2], across: [i32; 2]| {
            let turned = |own: IVec2| if axis == 0 { own } else { IVec2::new(own.y, own.x) };
            let corner = IVec2::new(along[0], across[0]);
            Rect::new(turned(corner), turned(IVec2::new(along[1], across[1]) - corner))
        };
        let band = |along: [i32; 2], first: i32| rect(along, [first, first + width]);
        let entries = high.shape.exits(axis, false, measures);
        for (exit, exit_cost) in low.shape.exits(axis, true, measures) {
            for &(entry, entry_cost) in &entries {
                let (exit, entry) = (exit + low.corner[1 - axis], entry + high.corner[1 - axis]);
                let middle = (from + to - width) / 2;
                let (legs, cost) = match (exit - entry).abs() {
                    0 => (vec![band([from, to], exit)], 0),
                    offset if offset > width.max(step) && to - from >= 2 * wall + width => {
                        let across = rect(
                            [middle, middle + width],
                            [exit.min(entry), exit.max(entry) + width],
                        );
                        (
                            vec![
                                band([from, middle], exit),
                                across,
                                band([middle + width, to], entry),
                            ],
                            BENDS,
                        )
                    }
                    _ => continue,
                };
                let mut mouths = [band([from - 1, from], exit), band([to, to + 1], entry)];
                mouths.rotate_left(usize::from(!is_forwards));
                all.push(Corridor {
                    legs,
                    mouths,
                    door: if is_forwards {
                        band([from + 1, from + 2], exit)
                    } else {
                        band([to - 2, to - 1], entry)
                    },
                    facing: [[Side::West, Side::East], [Side::North, Side::South]][axis]
                        [usize::from(is_forwards)],
                    cost: cost + exit_cost + entry_cost + (to - from) / 3,
                });
            }
        }
    }
    all.sort_by_key(|corridor| corridor.cost);
    all
}
