//! Bridges for an example that shows none, but whose sheet has a tile for one. That is laid over the river,
//! from the end of one road to the end of the other.

use std::sync::Arc;

use super::roles::says;
use crate::base::{Coord, Grid};
use crate::look::artwork::{Artwork, Gid, Stack};
use crate::plan::Terrain;
use crate::rules::{Role, TileModel, TileVariant, Tileset};
use crate::space::Side;

fn name(below: &str, way: Side) -> String {
    format!("{below} with a bridge {}", if way == Side::East { "across" } else { "down" })
}

/// It runs from left to right.
fn deck(artwork: &Artwork) -> Option<Gid> {
    artwork.sheets.iter().find_map(|sheet| {
        let is_deck = |tags: &[String], class: &str| {
            says(class, &["bridge"]) || tags.iter().any(|tag| says(tag, &["bridge"]))
        };
        let (id, _) = sheet.tiles.iter().find(|(_, tile)| is_deck(&tile.tags, &tile.class))?;
        Some(Gid(sheet.first_id.checked_add(*id)?))
    })
}

/// Adds a copy of each tile of road and of water, with the bridge on it each way.
pub(super) fn add(tileset: &mut Tileset) -> Option<()> {
    let is_wet = |own: &TileVariant| own.has_role(Role::River) || own.has_role(Role::Water);
    let has_a_bridge = tileset.variants.iter().any(|own| own.has_role(Role::Road) && is_wet(own));
    let artwork = tileset.artwork.clone().filter(|_| tileset.shapes.is_some() && !has_a_bridge)?;
    let (deck, top) = (deck(&artwork)?, artwork.layers.len().checked_sub(1)?);
    let originals = tileset.variants.clone();
    for (at, original) in
        originals.iter().enumerate().filter(|(_, own)| is_wet(own) || own.has_role(Role::Road))
    {
        let Some(below) = &original.stack else { continue };
        let tags = [Role::Road.tag(), Role::River.tag()];
        for (way, gid) in [(Side::East, deck), (Side::South, deck.transposed())] {
            let stack = Stack::new((0..top).map(|layer| below.in_layer(layer)).chain([gid]));
            let cover = |own: &mut TileVariant| {
                own.walk = own.walk.union([way, way.opposite()].into_iter().collect());
                (own.sprite, own.stack) =
                    (Some(Arc::new(artwork.cell_picture(&stack))), Some(stack));
                own.barriers = [].into();
            };
            tileset.add_copy(at, &name(original.placed.tile(), way), &tags, [cover]);
        }
    }
    Some(())
}

/// Lays a bridge along the middle of each crossing of `terrain`, whose cells `draft` has as water.
pub(super) fn lay(model: &TileModel, terrain: &Grid<Terrain>, draft: &mut [usize]) {
    let is = |at: Coord, [x, y]: [i32; 2], steps: i32, wanted| {
        terrain.get(Coord::new(
            at.x.wrapping_add_signed(x * steps),
            at.y.wrapping_add_signed(y * steps),
        )) == Some(&wanted)
    };
    let run = |at, step, way: i32| {
        (1..).take_while(|&steps| is(at, step, way * steps, Terrain::Bridge)).count() as i32
    };
    for (at, _) in terrain.iter().filter(|(_, own)| **own == Terrain::Bridge) {
        for (way, along, across) in [(Side::East, [1, 0], [0, 1]), (Side::South, [0, 1], [1, 0])] {
            let is_middle = (0..=1).contains(&(run(at, across, 1) - run(at, across, -1)));
            if !(is_middle && is(at, along, -1, Terrain::Road)) {
                continue;
            }
            let (first, stride) = (
                (at.y * terrain.size().width + at.x) as i32,
                along[0] + along[1] * terrain.size().width as i32,
            );
            let last = run(at, along, 1);
            for steps in -1..=last + i32::from(is(at, along, last + 1, Terrain::Road)) {
                let cell = &mut draft[(first + steps * stride) as usize];
                let name = name(model.variants()[*cell].placed.tile(), way);
                *cell = model
                    .variants()
                    .iter()
                    .position(|own| own.placed.tile() == name)
                    .unwrap_or(*cell);
            }
        }
    }
}
