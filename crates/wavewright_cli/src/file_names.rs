//! File names for tiles, which may be called anything.

use std::collections::HashSet;

/// Leaves room for a number and an extension within any system's limit.
const MOST_BYTES: usize = 120;

/// Names that are legal on Windows too, and differ in more than their case. A name that needs no
/// change is never given to another tile.
pub fn file_stems(names: &[&str]) -> Vec<String> {
    let mut taken = HashSet::new();
    let is_kept: Vec<bool> = names
        .iter()
        .map(|&name| legal(name) == name && taken.insert(name.to_lowercase()))
        .collect();
    let stem = |(name, is_kept): (&&str, bool)| {
        let (plain, mut number) = (legal(name), 1);
        let mut stem = plain.clone();
        while !is_kept && !taken.insert(stem.to_lowercase()) {
            number += 1;
            stem = format!("{plain}-{number}");
        }
        stem
    };
    names.iter().zip(is_kept).map(stem).collect()
}

fn legal(name: &str) -> String {
    let name = name[..name.floor_char_boundary(MOST_BYTES)]
        .replace(|letter: char| letter.is_control() || "<>:\"/\\|?*".contains(letter), "-");
    let first = name.split('.').next().unwrap_or_default().trim_end().to_uppercase();
    let port = first.strip_prefix("COM").or(first.strip_prefix("LPT"));
    let is_device = ["CON", "PRN", "AUX", "NUL"].contains(&&*first)
        || port.is_some_and(|rest| rest.chars().count() == 1 && rest.chars().all(char::is_numeric));
    if is_device || first.is_empty() { format!("_{name}") } else { name }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_legal_and_differ_in_more_than_case() {
        let names =
            ["wall/a", "wall-a", "Wall-A", "wall-a-2", "what?", "con", "COM1.x", "..", "comb"];
        let stems = [
            "wall-a-3", "wall-a", "Wall-A-4", "wall-a-2", "what-", "_con", "_COM1.x", "_..", "comb",
        ];
        assert_eq!(file_stems(&names), stems);
    }
}
