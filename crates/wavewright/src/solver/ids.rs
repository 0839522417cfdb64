/// A cell of a [`Graph`](crate::solver::Graph), counted from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CellId(pub u32);

/// One of the things that a cell can become, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(pub u32);

/// A kind of neighbourhood, such as "to the right of", with rules of its own. Counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Axis(pub u8);

impl CellId {
    /// Its number, as an index.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl StateId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Axis {
    /// From a [`Lattice`](crate::solver::Lattice) cell to the one in the next column.
    pub const X: Self = Self(0);
    /// To the one in the next row.
    pub const Y: Self = Self(1);
    /// To the one in the next layer.
    pub const Z: Self = Self(2);

    /// Each axis has two directions, numbered side by side.
    pub(super) fn forward(self) -> usize {
        usize::from(self.0) * 2
    }

    pub(super) fn backward(self) -> usize {
        self.forward() + 1
    }
}
