//! Gives each planned cell one variant, so that all are likely there and few pairs are unseen.
//!
//! The solver cannot do this, since it knows only pairs that fit and pairs that do not. This is sequential
//! tree-reweighted message passing (Kolmogorov, 2006), which looks for the least sum of costs.

use super::seams::Seams;
use crate::base::Size;
use crate::space::Side;

/// The most variants that are weighed for one cell.
pub(super) const MOST_CHOICES: usize = 14;
pub(super) const PASSES: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub variant: usize,
    pub cost: f32,
}

type Costs = [f32; MOST_CHOICES];

pub(super) struct Drafting<'a> {
    size: Size,
    seams: &'a Seams,
    /// By cell. None is empty.
    choices: Vec<Vec<Choice>>,
    /// By cell and by side: what the neighbour there says of each choice.
    messages: Vec<[Costs; 4]>,
}

impl<'a> Drafting<'a> {
    pub fn new(size: Size, seams: &'a Seams, choices: Vec<Vec<Choice>>) -> Self {
        Self { size, seams, messages: vec![Default::default(); choices.len()], choices }
    }

    fn neighbour(&self, cell: usize, side: Side) -> Option<usize> {
        let width = self.size.width as usize;
        match side {
            Side::East => Some(cell + 1).filter(|next| next % width > 0),
            Side::West => (!cell.is_multiple_of(width)).then(|| cell - 1),
            Side::South => Some(cell + width).filter(|&next| next < self.choices.len()),
            _ => cell.checked_sub(width),
        }
    }

    fn seam(&self, own: usize, side: Side, next: usize) -> f32 {
        match side {
            Side::East | Side::South => self.seams.cost(own, side, next),
            _ => self.seams.cost(next, side.opposite(), own),
        }
    }

    /// The rows in the order of one pass, down and up again, each with the sides that it sends to.
    pub fn rows_of_a_pass(&self) -> impl Iterator<Item = (u32, [Side; 2])> + use<> {
        let rows = 0..self.size.height;
        let down = rows.clone().map(|row| (row, [Side::East, Side::South]));
        down.chain(rows.rev().map(|row| (row, [Side::West, Side::North])))
    }

    pub fn send(&mut self, (row, sides): (u32, [Side; 2])) {
        let width = self.size.width as usize;
        for step in 0..width {
            let column = if sides[0] == Side::East { step } else { width - 1 - step };
            self.send_from(row as usize * width + column, sides);
        }
    }

    fn send_from(&mut self, cell: usize, sides: [Side; 2]) {
        let mut belief = Costs::default();
        for (at, choice) in self.choices[cell].iter().enumerate() {
            // Each cell lies on two chains, its row and its column.
            belief[at] =
                (choice.cost + self.messages[cell].iter().map(|own| own[at]).sum::<f32>()) / 2.0;
        }
        for side in sides {
            let Some(next) = self.neighbour(cell, side).filter(|&at| self.choices[at].len() > 1)
            else {
                continue;
            };
            let mut message = [f32::MAX; MOST_CHOICES];
            for (at, own) in self.choices[cell].iter().enumerate() {
                let cost = belief[at] - self.messages[cell][side as usize][at];
                for (least, other) in message.iter_mut().zip(&self.choices[next]) {
                    if cost < *least {
                        *least = least.min(cost + self.seam(own.variant, side, other.variant));
                    }
                }
            }
            let floor = message.iter().copied().fold(f32::MAX, f32::min);
            self.messages[next][side.opposite() as usize] = message.map(|own| own - floor);
        }
    }

    /// The variant of each cell.
    pub fn finish(self) -> Vec<usize> {
        let mut chosen: Vec<usize> = Vec::with_capacity(self.choices.len());
        for (cell, choices) in self.choices.iter().enumerate() {
            let cost = |(at, choice): (usize, &Choice)| {
                let behind = [Side::West, Side::North].map(|side| {
                    let next = self.neighbour(cell, side);
                    next.map_or(0.0, |next| self.seam(choice.variant, side, chosen[next]))
                });
                let ahead =
                    [Side::East, Side::South].map(|side| self.messages[cell][side as usize][at]);
                (choice.variant, choice.cost + behind[0] + behind[1] + ahead[0] + ahead[1])
            };
            let best = choices.iter().enumerate().map(cost).min_by(|a, b| a.1.total_cmp(&b.1));
            chosen.push(best.map_or(0, |(variant, _)| variant));
        }
        chosen
    }
}
