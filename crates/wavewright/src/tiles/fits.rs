use super::Side;
use super::placement::CellShape;

/// Which variants may touch which. They are counted as in the list that this belongs to.
#[derive(Clone, Debug)]
pub(super) struct Fits {
    sides: &'static [Side],
    /// For each variant and then each side, the variants that may lie there.
    rows: Vec<Vec<u32>>,
}

impl Fits {
    pub fn new(shape: CellShape, variants: usize) -> Self {
        Self { sides: shape.sides(), rows: vec![Vec::new(); variants * shape.sides().len()] }
    }

    fn row(&self, variant: usize, side: Side) -> Option<usize> {
        Some(variant * self.sides.len() + self.sides.iter().position(|&own| own == side)?)
    }

    /// Lets `second` lie on `side` of `first`. Each pair is to be added once.
    pub fn add(&mut self, first: usize, side: Side, second: usize) {
        for (variant, side, other) in [(first, side, second), (second, side.opposite(), first)] {
            if let Some(row) = self.row(variant, side) {
                self.rows[row].push(other as u32);
            }
        }
    }

    /// What may lie on `side` of `variant`.
    pub fn beside(&self, variant: usize, side: Side) -> impl Iterator<Item = usize> {
        let row = self.row(variant, side).map_or(&[][..], |row| &self.rows[row]);
        row.iter().map(|&other| other as usize)
    }

    /// The same for a new list, made of the variants `kept` in that order.
    pub fn among(&self, kept: &[usize]) -> Self {
        let mut places = vec![None; self.rows.len() / self.sides.len()];
        (0..).zip(kept).for_each(|(place, &variant)| places[variant] = Some(place));
        let row =
            |variant, side| self.beside(variant, side).filter_map(|old| places[old]).collect();
        let rows =
            kept.iter().flat_map(|&variant| self.sides.iter().map(move |&side| row(variant, side)));
        Self { sides: self.sides, rows: rows.collect() }
    }
}
