//! Finds counts that cannot hold together, which the solver could only give up on.

use crate::rules::{Selection, TileModel};

/// Every combination of them is tried, so only the first few are compared.
const MOST_COMPARED: usize = 12;

/// The fewest and the most cells that some tiles may have.
struct Bounds {
    tiles: Selection,
    least: usize,
    most: usize,
}

#[derive(Default)]
pub(super) struct StatedBounds(Vec<Bounds>);

impl StatedBounds {
    pub fn add(&mut self, tiles: Selection, [least, most]: [usize; 2]) {
        if self.0.len() < MOST_COMPARED {
            self.0.push(Bounds { tiles, least, most });
        }
    }

    /// The tiles that are to fill half of so many `cells`, or more.
    pub fn needing_half_of(self, cells: usize) -> Vec<Selection> {
        self.0.into_iter().filter(|own| own.least >= cells / 2).map(|own| own.tiles).collect()
    }

    /// Why the last one cannot hold with some of those before it, in a level of so many `cells`.
    pub fn conflict(&self, model: &TileModel, cells: usize) -> Option<String> {
        let (last, earlier) = self.0.split_last()?;
        let variants = 0..model.variants().len();
        let percent = |count: usize| (count as f64 * 1e3 / cells as f64).round() / 10.0;
        for chosen in 1..1_u32 << earlier.len() {
            let picked = earlier.iter().enumerate().filter(|(place, _)| chosen >> place & 1 == 1);
            let group: Vec<&Bounds> = picked.map(|(_, own)| own).chain([last]).collect();
            let least = group.iter().fold(0, |sum, own| own.least.saturating_add(sum));
            let most = group.iter().fold(0, |sum, own| own.most.saturating_add(sum));
            let times_counted = |at| group.iter().filter(|own| own.tiles.contains(at)).count();
            if least > cells && variants.clone().all(|at| times_counted(at) <= 1) {
                return Some(format!(
                    "counts of different tiles need at least {}% of the cells between them",
                    percent(least)
                ));
            }
            if most < cells && variants.clone().all(|at| times_counted(at) >= 1) {
                return Some(format!(
                    "counts of all the tiles allow at most {}% of the cells between them",
                    percent(most)
                ));
            }
        }
        None
    }
}
