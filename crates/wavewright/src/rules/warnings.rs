//! Explains a tileset's rules before any run.

use std::fmt;

use super::{Fits, TileVariant};
use crate::space::Side;

/// Something in the rules that is probably not meant, such as what keeps a tile out of the results.
/// It prints as a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleWarning {
    tile: String,
    complaint: String,
}

impl RuleWarning {
    pub(crate) fn new(tile: &str, complaint: String) -> Self {
        Self { tile: tile.to_owned(), complaint }
    }

    pub(crate) fn open_end(tile: &str, side: Side) -> Self {
        let complaint = format!(
            "can lead out through the level's {side}, which no Border closes: add one with \
             `sides: [Up, Down]`"
        );
        Self::new(tile, complaint)
    }

    /// The tile that it concerns.
    pub fn tile(&self) -> &str {
        &self.tile
    }
}

impl fmt::Display for RuleWarning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "tile \"{}\" {}", self.tile, self.complaint)
    }
}

/// The share of an example that may be kept to the edge without a warning.
const MOST_STRANDED: f64 = 0.3;

pub(crate) fn find_warnings(variants: &[TileVariant], fits: &Fits) -> Vec<RuleWarning> {
    strike_out(variants, fits).0
}

/// Strikes out each variant with a side that nothing fits, and then those that depended on it. The
/// first variant of each tile to go gives that tile's warning.
fn strike_out(variants: &[TileVariant], fits: &Fits) -> (Vec<RuleWarning>, Vec<usize>) {
    let sides = variants[0].shape.sides();
    let support_of = |variant: usize, side: Side| match fits.beside(variant, side).count() {
        0 if variants[variant].rests_on_the_edge.contains(side) => usize::MAX,
        count => count,
    };
    let mut support: Vec<Vec<usize>> = (0..variants.len())
        .map(|variant| sides.iter().map(|&side| support_of(variant, side)).collect())
        .collect();
    let mut struck: Vec<usize> =
        (0..variants.len()).filter(|&variant| support[variant].contains(&0)).collect();
    let mut warnings: Vec<RuleWarning> = Vec::new();
    let (mut next, mut warned) = (0, std::collections::HashSet::new());
    while let Some(&variant) = struck.get(next) {
        next += 1;
        let tile = variants[variant].placed.tile();
        if warned.insert(tile) {
            let bare = (sides.iter().zip(&support[variant]))
                .filter_map(|(&side, &left)| (left == 0).then_some(side))
                .min_by_key(|&side| support_of(variant, side));
            warnings.extend(bare.map(|side| warn(variants, fits, variant, side)));
        }
        for (index, &side) in sides.iter().enumerate() {
            for other in fits.beside(variant, side) {
                let was_sound = !support[other].contains(&0);
                support[other][index ^ 1] -= 1;
                struck.extend((was_sound && support[other][index ^ 1] == 0).then_some(other));
            }
        }
    }
    (warnings, struck)
}

/// An example's own edge always strands some variants, so this warns only if they are much of it.
pub(crate) fn mostly_stranded(variants: &[TileVariant], fits: &Fits) -> Option<RuleWarning> {
    let (_, struck) = strike_out(variants, fits);
    let weight = |variant: &usize| variants[*variant].weight;
    let share = struck.iter().map(weight).sum::<f64>()
        / variants.iter().map(|variant| variant.weight).sum::<f64>();
    let commonest = struck
        .iter()
        .max_by(|a, b| weight(a).total_cmp(&weight(b)))
        .filter(|_| share > MOST_STRANDED)?;
    let complaint = format!(
        "can never appear away from the edge, like {:.0}% of the example, which shows no way to go on from those tiles. Draw things whole, with a margin of plain ground around them, or lower N",
        share * 100.0
    );
    Some(RuleWarning::new(variants[*commonest].placed.tile(), complaint))
}

fn warn(variants: &[TileVariant], fits: &Fits, variant: usize, side: Side) -> RuleWarning {
    let placed = &variants[variant].placed;
    let named = format!("the {side} side of its variant {}", placed.variant());
    let cause = match fits.beside(variant, side).next() {
        None => format!("nothing fits {named}"),
        Some(other) => format!(
            "{named} fits only tiles that cannot either, such as \"{}\"",
            variants[other].placed.tile()
        ),
    };
    RuleWarning::new(placed.tile(), format!("can never appear away from the edge: {cause}"))
}
