//! Imports a kit again, and keeps what the designer has done since.

use std::collections::BTreeMap;

use super::doubts::{Doubts, listed};
use crate::import::spec::{Part, TileSpec, TilesetSpec, mate};

fn sockets(tile: &TileSpec) -> impl Iterator<Item = &String> {
    tile.sides.iter().chain(&tile.top).chain(&tile.bottom)
}

/// `fresh` is what the whole kit gives now. The notes become those about its new models.
pub(super) fn add_new_models(
    mut earlier: TilesetSpec,
    fresh: &TilesetSpec,
    notes: &mut Doubts,
) -> TilesetSpec {
    let known = std::mem::replace(&mut earlier.imported, fresh.imported.clone())
        .map(|own| own.models)
        .unwrap_or_default();
    let all = fresh.imported.iter().flat_map(|own| &own.models);
    let new: Vec<&str> = all
        .filter(|name| !known.contains(name) && earlier.tile(name).is_none())
        .map(String::as_str)
        .collect();
    notes.keep_those_about(&new);
    notes.add_about_the_kit(if new.is_empty() {
        "there is no new model".to_owned()
    } else {
        format!("new: {}", listed(new.iter().copied()))
    });

    // A socket becomes what the designer has made of it on most of the old tiles.
    let mut votes = BTreeMap::<String, BTreeMap<String, usize>>::new();
    for (own, edited) in
        fresh.tiles.0.iter().filter_map(|(name, own)| Some((own, earlier.tile(name)?)))
    {
        for (found, wanted) in sockets(own).zip(sockets(edited)) {
            for (found, wanted) in [(found.clone(), wanted.clone()), (mate(found), mate(wanted))] {
                *votes.entry(found).or_default().entry(wanted).or_default() += 1;
            }
        }
    }
    let taken: Vec<String> =
        [false, true].into_iter().flat_map(|is_vertical| earlier.sockets(is_vertical)).collect();
    for (name, tile) in fresh.tiles.0.iter().filter(|(name, _)| new.contains(&name.as_str())) {
        let mut tile = tile.clone();
        for socket in tile.sockets_mut() {
            let voted =
                votes.get(socket).and_then(|own| own.iter().max_by_key(|(_, count)| **count));
            if let Some((wanted, _)) = voted {
                socket.clone_from(wanted);
                continue;
            }
            let is_walkable =
                fresh.walkable.iter().any(|own| own == socket.trim_end_matches(['<', '>']));
            while taken.contains(socket) {
                socket.insert_str(0, "new ");
            }
            let plain = socket.trim_end_matches(['<', '>']).to_owned();
            earlier
                .walkable
                .extend((is_walkable && !earlier.walkable.contains(&plain)).then_some(plain));
        }
        earlier.tiles.0.insert(name.clone(), tile);
    }
    for (kind, prop) in &fresh.props.0 {
        let parts: Vec<Part> = prop
            .one_of
            .iter()
            .filter(|part| new.iter().any(|name| part.is_of_model(name)))
            .cloned()
            .collect();
        if !parts.is_empty() && (earlier.props.0.contains_key(kind) || earlier.has(&prop.on)) {
            let none_yet = || crate::import::spec::PropSpec { one_of: Vec::new(), ..prop.clone() };
            earlier.props.0.entry(kind.clone()).or_insert_with(none_yet).one_of.extend(parts);
        }
    }
    earlier
}
