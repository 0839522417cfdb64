//! Custom properties, and what they and names say about walking.

use crate::base::words;
use std::path::Path;

use crate::files::{Element, named_file, spell};
use crate::look::artwork::Walking;

/// As properties, and as words in the name of a layer or a class.
const FLOOR: [&str; 2] = ["walkable", "passable"];
const OBSTACLE: [&str; 16] = [
    "solid",
    "solids",
    "blocked",
    "blocker",
    "blockers",
    "blocking",
    "collides",
    "collide",
    "collision",
    "collisions",
    "collider",
    "colliders",
    "collidable",
    "obstacle",
    "obstacles",
    "impassable",
];
const NEGATIONS: [&str; 4] = ["no", "non", "not", "without"];

/// The names and the values. The members of a class are named like `physics.solid`.
pub(crate) fn of(owner: &Element) -> Vec<(String, String)> {
    let mut all = Vec::new();
    for property in owner.all("properties").flat_map(|list| list.all("property")) {
        let name = property.text("name").unwrap_or_default();
        if property.text("type") == Some("class") {
            all.extend(
                of(property).into_iter().map(|(member, value)| (format!("{name}.{member}"), value)),
            );
        } else {
            all.push((
                name.to_owned(),
                property.text("value").unwrap_or(property.content.trim()).to_owned(),
            ));
        }
    }
    all
}

/// Tiled has called it both.
pub(crate) fn class_of(owner: &Element) -> &str {
    owner.text("class").or(owner.text("type")).unwrap_or_default()
}

/// A property that is true is a tag of its name, and any but a false one is the tag `name=value`.
pub(crate) fn tags(properties: &[(String, String)]) -> impl Iterator<Item = String> {
    properties.iter().filter_map(|(name, value)| match &*value.to_lowercase() {
        "false" => None,
        "true" | "" => Some(name.clone()),
        _ => Some(format!("{name}={value}")),
    })
}

pub(crate) fn walking_by_properties(properties: &[(String, String)]) -> Option<Walking> {
    let said = properties.iter().filter_map(|(name, value)| {
        let member = words(name.rsplit('.').next()?);
        let word = match &member[..] {
            [word] => word,
            [first, word] if first == "is" || first == "has" => word,
            _ => return None,
        };
        let is_on =
            !["false", "no", "off", "none"].iter().any(|own| value.eq_ignore_ascii_case(own))
                && value.parse() != Ok(0.0);
        match (FLOOR.contains(&word.as_str()), OBSTACLE.contains(&word.as_str()), is_on) {
            (true, _, true) => Some(Walking::Floor),
            (true, _, false) | (_, true, true) => Some(Walking::Obstacle),
            (_, true, false) => Some(Walking::NoObstacle),
            _ => None,
        }
    });
    // Where they disagree, it is safer to keep out.
    said.max_by_key(|&own| {
        [Walking::NoObstacle, Walking::Floor, Walking::Obstacle]
            .iter()
            .position(|&kind| kind == own)
    })
}

/// For a layer such as "Collisions", or a class such as "Solid".
pub(crate) fn walking_by_name(name: &str) -> Option<Walking> {
    let words = words(name);
    let has = |list: &[&str]| words.iter().any(|word| list.contains(&word.as_str()));
    match (has(&FLOOR), has(&OBSTACLE), has(&NEGATIONS)) {
        (true, _, false) => Some(Walking::Floor),
        (true, _, true) | (_, true, false) => Some(Walking::Obstacle),
        (_, true, true) => Some(Walking::NoObstacle),
        _ => None,
    }
}

/// Has every property of the type `file` name its file as it would be read, and no longer from `folder`.
pub(crate) fn resolve_files(element: &mut Element, folder: &Path) {
    element.visit(&mut |own| {
        if own.name == "property"
            && own.text("type") == Some("file")
            && let Some(file) = own
                .text("value")
                .filter(|name| !name.is_empty() && !name.contains("://"))
                .and_then(|name| named_file(folder, name).ok())
        {
            own.set("value", spell(&file));
        }
    });
}
