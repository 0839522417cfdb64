use glam::IVec2;
use serde::{Deserialize, Serialize};

use super::shapes::Shape;
use crate::base::InputError;
use crate::plans::rect::Rect;

const LARGEST: usize = 200;

/// A hand-drawn room for a [`Dungeon`](super::Dungeon). The tiles fill it as they do any other.
///
/// ```
/// # use wavewright::tiles::plans::*;
/// let throne_room = RoomTemplate::new([
///     "####+####",
///     "##.....##",
///     "#.......#",
///     "+.......+",
///     "#.......#",
///     "##.....##",
///     "####+####",
/// ]);
/// let dungeon = Dungeon::default().with_template(throne_room.with_tag("goal"));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[cfg_attr(feature = "reflect", type_path = "wavewright::tiles::plans")]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct RoomTemplate {
    /// `.` is floor and `#` is wall. A wall runs all round, and has a `+` wherever a door may be.
    pub rows: Vec<String>,
    /// It is used for the rooms that have one of these tags. Without any, it is used for some of the plain rooms.
    #[serde(default)]
    pub tags: Vec<String>,
}

impl RoomTemplate {
    /// One with no tags.
    pub fn new(rows: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { rows: rows.into_iter().map(Into::into).collect(), tags: Vec::new() }
    }

    /// Adds a tag.
    #[must_use]
    pub fn with_tag(mut self, tag: impl Into<String>) -> Self {
        self.tags.push(tag.into());
        self
    }

    /// `index` is its place in the dungeon's list.
    pub(super) fn read(&self, index: usize) -> Result<(Shape, Vec<String>), InputError> {
        let error =
            |cause: String| Err(InputError::new(format!("room template {}: {cause}", index + 1)));
        let rows: Vec<Vec<char>> = self.rows.iter().map(|row| row.chars().collect()).collect();
        let size = [rows.first().map_or(0, Vec::len), rows.len()];
        if !size.iter().all(|side| (3..=LARGEST).contains(side)) {
            return error(format!("it must have from 3 to {LARGEST} rows and columns"));
        }
        if let Some(row) = rows.iter().position(|row| row.len() != size[0]) {
            return error(format!("row {} is not as long as the first", row + 1));
        }
        let inside = Rect::new([0, 0], IVec2::from(size.map(|side| side as i32)) - 2);
        let letter = |at: IVec2| rows[(at.y + 1) as usize][(at.x + 1) as usize];
        let (mut shape, mut doors) = (Shape::plain(inside.size), Vec::new());
        for at in inside.grown(1).cells() {
            let place = format!("row {}, column {}", at.y + 2, at.x + 2);
            let within = at.clamp(IVec2::ZERO, inside.size - 1);
            match (letter(at), inside.contains(at)) {
                ('#', true) => shape.walls.push(Rect::new(at, [1, 1])),
                ('#', false) | ('.', true) => {}
                ('+', false) if letter(within) == '.' && (within - at).length_squared() == 1 => {
                    doors.push(at)
                }
                ('+', _) => {
                    return error(format!(
                        "the door at {place} must be in the outer wall, beside floor"
                    ));
                }
                ('.', false) => {
                    return error(format!("the floor at {place} has no wall around it"));
                }
                (other, _) => {
                    return error(format!(
                        "{place} is \"{other}\", but must be \".\", \"#\" or \"+\""
                    ));
                }
            }
        }
        if doors.is_empty() {
            return error("it has no door. Put a \"+\" in its outer wall".to_owned());
        }
        Ok((Shape { doors: Some(doors), ..shape }, self.tags.clone()))
    }
}
