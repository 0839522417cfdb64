//! The models that are not tiles, as props.

use indexmap::IndexMap;

use super::cell::KitCell;
use super::doubts::{Doubts, listed};
use super::model::Model;
use super::{BARE, rounded};
use crate::import::spec::{PropSpec, TilesetSpec};
use crate::look::Solidity;

/// What grows or lies in patches, and how much of the bare ground each kind gets.
const NATURE: [(&str, f64); 9] = [
    ("tree", 0.3),
    ("pine", 0.1),
    ("bush", 0.05),
    ("flower", 0.05),
    ("grass", 0.05),
    ("hill", 0.05),
    ("mountain", 0.04),
    ("rock", 0.03),
    ("stone", 0.03),
];
/// What all other kinds get together.
const OF_THE_REST: f64 = 0.05;
const CLUMP: u32 = 4;

pub(super) fn add(spec: &mut TilesetSpec, cell: &KitCell, models: &[&Model], notes: &mut Doubts) {
    let span = |model: &Model| (model.high - model.low) / cell.width;
    let widest = |model: &Model| span(model).with_y(0.0).max_element();
    let is_stacked = spec.layer_height.is_some();
    let is_a_wall = |model: &Model| widest(model) > 0.9 && span(model).x.min(span(model).z) < 0.4;
    let (left_out, fitting): (Vec<&Model>, Vec<&Model>) = models
        .iter()
        .partition(|model| widest(model) > if is_stacked { 0.8 } else { 1.2 } || is_a_wall(model));
    notes.add(left_out.iter().map(|model| model.name.as_str()), |names| {
        format!(
            "left out {names}: they neither fill one cell as tiles do, nor fit on one as props do"
        )
    });
    let on = format!("#{BARE}");
    if !spec.has(&on.as_str().into()) {
        return notes.add(fitting.iter().map(|model| model.name.as_str()), |names| {
            format!("left out {names}: there is no bare tile for props to stand on")
        });
    }
    let mut kinds = IndexMap::<String, Vec<&Model>>::new();
    for model in fitting {
        let words = model.words();
        let natural = words.iter().find(|word| nature(word).is_some());
        kinds
            .entry(natural.or(words.first()).unwrap_or(&model.name).clone())
            .or_default()
            .push(model);
    }
    let others = kinds.keys().filter(|kind| nature(kind).is_none()).count() as f64;
    for (kind, own) in &kinds {
        let part = |model: &&Model| {
            let middle = model.low.midpoint(model.high);
            let floor = if model.low.y <= 0.0 && model.high.y > 0.0 { 0.0 } else { model.low.y };
            let is_about_its_origin = (middle / cell.width).with_y(0.0).length() < 0.15;
            let origin =
                if is_about_its_origin { glam::Vec3::Y * floor } else { middle.with_y(floor) };
            model.part(cell.turn, origin).with_solid(if span(model).y < 0.11 {
                Solidity::Decor
            } else {
                Solidity::Obstacle
            })
        };
        let room = ((0.9 - own.iter().map(|model| widest(model)).fold(0.0, f32::max)) / 2.0)
            .clamp(0.0, 0.3);
        let chance = nature(kind).unwrap_or((OF_THE_REST / others * 1e4).round() / 1e4);
        let prop = PropSpec::new(on.as_str(), chance, own.iter().map(part))
            .with_jitter(rounded(room))
            .with_turn_step(cell.tiling.step())
            .with_clump(CLUMP);
        spec.props.0.insert(kind.clone(), prop);
    }
    notes.add(kinds.values().flatten().map(|model| model.name.as_str()), |_| {
        let kinds = listed(kinds.keys().map(String::as_str));
        format!("taken for props, and scattered on bare ground: {kinds}")
    });
}

fn nature(word: &str) -> Option<f64> {
    NATURE.iter().find(|(known, _)| word.starts_with(known)).map(|&(_, chance)| chance)
}
