use crate::base::Size;
use crate::level::TilePlan;
use crate::solver::StateId;
use crate::space::WorldCell;

/// A rectangle of an endless level, in all its layers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Area {
    pub low: [i64; 2],
    /// The first column and row beyond it.
    pub high: [i64; 2],
}

impl Area {
    pub fn new(low: [i64; 2], size: Size) -> Self {
        Self { low, high: [low[0] + i64::from(size.width), low[1] + i64::from(size.height)] }
    }

    pub fn around(cells: impl Iterator<Item = WorldCell>) -> Option<Self> {
        cells.map(|cell| Self::new([cell.x, cell.y], Size::new(1, 1))).reduce(|a, b| Self {
            low: [0, 1].map(|axis| a.low[axis].min(b.low[axis])),
            high: [0, 1].map(|axis| a.high[axis].max(b.high[axis])),
        })
    }

    pub fn size(self) -> Size {
        let side =
            |axis: usize| (self.high[axis] - self.low[axis]).clamp(0, u32::MAX.into()) as u32;
        Size::new(side(0), side(1))
    }

    pub fn grown(self, by: i64) -> Self {
        Self { low: self.low.map(|along| along - by), high: self.high.map(|along| along + by) }
    }

    pub fn contains(self, cell: WorldCell) -> bool {
        (self.low[0]..self.high[0]).contains(&cell.x)
            && (self.low[1]..self.high[1]).contains(&cell.y)
    }

    /// The columns and rows of the squares that it touches, in a grid of them that has a corner at `offset`.
    pub fn squares(self, side: i64, offset: i64) -> impl Iterator<Item = [i64; 2]> {
        let span = move |axis: usize| {
            (self.low[axis] - offset).div_euclid(side)
                ..=(self.high[axis] - 1 - offset).div_euclid(side)
        };
        span(1).flat_map(move |row| span(0).map(move |column| [column, row]))
    }

    /// `plan`, for a window on this area.
    pub fn plan(self, plan: &TilePlan) -> TilePlan {
        TilePlan { size: self.size(), corner: Some(self.low), ..plan.clone() }
    }

    /// Copies the states where it overlaps `other`. Each lists its cells as a layout does.
    pub fn copy_to(self, states: &[StateId], other: Self, others: &mut [StateId]) {
        let low = [0, 1].map(|axis| self.low[axis].max(other.low[axis]));
        let high = [0, 1].map(|axis| self.high[axis].min(other.high[axis]));
        let Ok(length @ 1..) = usize::try_from(high[0] - low[0]) else { return };
        for layer in 0..states.len() / self.size().area() {
            for row in low[1]..high[1] {
                let start = |area: Self| {
                    let size = area.size();
                    layer * size.area()
                        + (row - area.low[1]) as usize * size.width as usize
                        + (low[0] - area.low[0]) as usize
                };
                others[start(other)..][..length].copy_from_slice(&states[start(self)..][..length]);
            }
        }
    }
}
