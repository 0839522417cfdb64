//! Shares of the level that make it calm: mostly plain ground, large areas, and few lines that seldom fork.

use std::collections::BTreeMap;

use super::KitTile;
use super::doubts::Doubts;
use super::sockets::Sockets;
use super::stacking::Stacking;

pub(super) const OF_AIR: f64 = 380.0;
/// With so many tiles that have something built on them, a kit is a town's.
const TOWN: usize = 3;

/// Tiles of one role share its part of the level.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    /// The same class all round.
    Plain {
        class: usize,
        is_bare: bool,
    },
    Line {
        class: usize,
        course: Course,
    },
    /// Two kinds of line cross in it.
    Crossing,
    /// It leads from one area to another.
    Border {
        class: usize,
    },
    /// In a kit that stacks.
    Base,
    Storey,
    Roof,
    /// Plain, but of another ground than those around it.
    Block,
    Slope,
    Unreached,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Course {
    End,
    Straight,
    Bend,
    Hairpin,
    Fork,
    Star,
}

fn role(index: usize, tile: &KitTile, sockets: &Sockets, stacking: Option<&Stacking>) -> Role {
    let classes: Vec<usize> = sockets.of_tile(index).iter().map(|side| side.class).collect();
    let lines: Vec<usize> = (0..classes.len()).filter(|&at| sockets.is_line(classes[at])).collect();
    let areas = || classes.iter().copied().filter(|&class| !sockets.is_line(class));
    let other = areas()
        .filter(|&class| class != sockets.main)
        .min_by_key(|&class| sockets.is_uniform(class));
    match (stacking.map(|own| own.carries(index)), &lines[..]) {
        _ if tile.sides.iter().any(|side| side.is_slope()) => Role::Slope,
        (Some(true), _) => {
            if tile.is_ground {
                Role::Base
            } else {
                Role::Storey
            }
        }
        (Some(false), _) if !tile.is_ground => Role::Roof,
        _ if !sockets.reached_from(sockets.main).contains(&classes[0]) => Role::Unreached,
        (_, [])
            if sockets.is_uniform(classes[0])
                && classes.iter().all(|&class| class == classes[0]) =>
        {
            if tile.interior.is_bare && !sockets.is_true_to(index, tile) {
                Role::Block
            } else {
                Role::Plain { class: classes[0], is_bare: tile.interior.is_bare }
            }
        }
        (_, []) => Role::Border { class: other.unwrap_or(sockets.main) },
        (_, [first, ..])
            if lines.iter().any(|&at| classes[at] != classes[*first])
                || areas().min() != areas().max() =>
        {
            Role::Crossing
        }
        (_, [first, rest @ ..]) => {
            let course = match rest {
                [] => Course::End,
                [second] if 2 * (second - first) == classes.len() => Course::Straight,
                [second] if classes.len() == 6 && (second - first) % 2 == 1 => Course::Hairpin,
                [_] => Course::Bend,
                [_, _] => Course::Fork,
                _ => Course::Star,
            };
            Role::Line { class: classes[*first], course }
        }
    }
}

/// Each tile's, in parts of about a hundred.
pub(super) fn shares(
    tiles: &[KitTile],
    sockets: &Sockets,
    stacking: Option<&Stacking>,
    notes: &mut Doubts,
) -> Vec<f64> {
    let roles: Vec<Role> = tiles
        .iter()
        .enumerate()
        .map(|(index, tile)| role(index, tile, sockets, stacking))
        .collect();
    let mut counts = BTreeMap::<Role, usize>::new();
    roles.iter().for_each(|&role| *counts.entry(role).or_default() += 1);
    let reasons = [
        (Role::Slope, "they slope to ground of another height, which one layer cannot hold"),
        (
            Role::Unreached,
            "no tile leads to them from the plain ground. Merge their sockets with its to use them",
        ),
    ];
    for (wanted, reason) in reasons.into_iter().filter(|(role, _)| counts.contains_key(role)) {
        let names = tiles
            .iter()
            .zip(&roles)
            .filter(|(_, role)| **role == wanted)
            .map(|(tile, _)| tile.model.name.as_str());
        notes.add(names, |names| format!("weight 0 for {names}: {reason}"));
    }
    let count = |role| counts.get(&role).copied().unwrap_or(0);
    let is_town =
        stacking.is_some() || count(Role::Plain { class: sockets.main, is_bare: false }) >= TOWN;
    let share = |role: Role| match role {
        Role::Plain { class, is_bare } => {
            let built_on = if is_town { 0.4 } else { 0.03 };
            let of_area = if class == sockets.main && stacking.is_none() { 60.0 } else { 20.0 };
            of_area
                * if count(Role::Plain { class, is_bare: !is_bare }) == 0 {
                    1.0
                } else if is_bare {
                    1.0 - built_on
                } else {
                    built_on
                }
        }
        Role::Line { class, course } => {
            let is_street = is_town && sockets.is_walkable(class);
            match course {
                Course::End => 0.15,
                Course::Straight => {
                    if is_street {
                        14.0
                    } else {
                        3.0
                    }
                }
                Course::Bend => 2.0,
                Course::Hairpin => 0.03,
                Course::Fork => {
                    if is_street {
                        2.0
                    } else {
                        0.2
                    }
                }
                Course::Star => {
                    if is_street {
                        0.8
                    } else {
                        0.02
                    }
                }
            }
        }
        Role::Crossing => 0.2,
        Role::Border { .. } => 8.0,
        Role::Base => 40.0,
        Role::Storey => 15.0,
        Role::Roof => 20.0,
        Role::Block => 8.0,
        Role::Slope | Role::Unreached => 0.0,
    };
    roles.iter().map(|&role| share(role) / count(role) as f64).collect()
}
