//! The example's objects in a planned level: those that stand for a marker go there, and none is in a way.

use super::roles::says;
use crate::level::object_placing::Placement;
use crate::look::artwork::Artwork;
use crate::plan::{Furnishing, LevelPlan, MarkerKind};

/// An object stands for a kind of marker if its name or its class has one of these words.
const NAMES: [(MarkerKind, &[&str]); 5] = [
    (MarkerKind::Enemy, &["enemy", "mob", "monster"]),
    (MarkerKind::Start, &["start", "player", "spawn", "hero"]),
    (MarkerKind::Goal, &["goal", "exit", "finish"]),
    (MarkerKind::Key, &["key"]),
    (MarkerKind::Treasure, &["treasure", "chest", "coin", "gem", "item", "pickup"]),
];

/// `placed` is where they would be without the plan.
pub(in crate::level) fn follow_plan(
    plan: &LevelPlan,
    artwork: &Artwork,
    placed: &mut Vec<Placement>,
) {
    let kind_of = |object: usize| {
        let own = &artwork.objects[object];
        NAMES
            .into_iter()
            .find(|(_, words)| says(&own.name, words) || says(&own.class, words))
            .map(|own| own.0)
    };
    let kinds: Vec<Option<MarkerKind>> = (0..artwork.objects.len()).map(kind_of).collect();
    placed.retain(|own| {
        let is_marked =
            kinds[own.object].clone().is_some_and(|kind| plan.markers_of(kind).next().is_some());
        let is_in_the_way = plan.furnishing(own.cell) == Some(Furnishing::Clear)
            || artwork.objects[own.object].is_blocker();
        own.repeats_tiles || !(is_marked || is_in_the_way)
    });
    for (number, marker) in plan.markers.iter().enumerate() {
        let alike: Vec<usize> =
            (0..kinds.len()).filter(|&own| kinds[own].as_ref() == Some(&marker.kind)).collect();
        if let Some(&object) = alike.get(number % alike.len().max(1)) {
            placed.push(Placement { object, cell: marker.cell, cover: None, repeats_tiles: false });
        }
    }
}
