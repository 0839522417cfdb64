use indexmap::IndexMap;

use super::faces::Faces;
use crate::base::slips;
use crate::rules::RuleWarning;

#[derive(Default)]
struct Uses<'a> {
    tiles: Vec<&'a str>,
    times: usize,
}

/// A misspelt socket still fits itself on a turned tile, so the rules alone do not give it away.
/// What does is that only one tile has it, and that it is nearly a commoner name.
pub(super) fn find_misspellings<'a>(
    tiles: impl Iterator<Item = (&'a str, &'a Faces<'a>)>,
) -> Vec<RuleWarning> {
    let mut names: IndexMap<&str, Uses> = IndexMap::new();
    for (tile, faces) in tiles {
        for name in faces.names() {
            let uses = names.entry(name).or_default();
            uses.times += 1;
            uses.tiles.extend((uses.tiles.last() != Some(&tile)).then_some(tile));
        }
    }
    let warning = |(place, (&name, uses)): (usize, (&&str, &Uses))| {
        let [tile] = uses.tiles[..] else { return None };
        // Of two names that are as rare, the first is taken to be right.
        let is_commoner = |other: usize, more: &Uses| {
            (more.tiles.len(), more.times, place) > (1, uses.times, other)
        };
        let others =
            names.iter().enumerate().filter(|&(other, (_, more))| is_commoner(other, more));
        let likely = others
            .map(|(_, (&other, _))| other)
            .filter(|other| is_slip(name, other))
            .min_by_key(|other| slips(name, other))?;
        Some(RuleWarning::new(
            tile,
            format!("is the only one with the socket \"{name}\": did you mean \"{likely}\"?"),
        ))
    };
    names.iter().enumerate().filter_map(warning).collect()
}

/// Short names, and those told apart by a number or a last letter as in "wall_a", differ on purpose.
fn is_slip(name: &str, other: &str) -> bool {
    fn stem(name: &str) -> &str {
        let lettered = name.rsplit_once(['_', '-', ' ']).filter(|(_, suffix)| suffix.len() == 1);
        lettered.map_or(name, |(stem, _)| stem).trim_end_matches(|last: char| last.is_ascii_digit())
    }
    let allowed = (name.len().max(other.len()) / 4).min(2);
    stem(name) != stem(other)
        && name.len().abs_diff(other.len()) <= allowed
        && slips(name, other) <= allowed
}
