//! Which variants are each other's mirror images.

use std::collections::HashMap;

use super::{TileModel, TileVariant};
use crate::look::artwork::{Gid, flipped};
use crate::space::{Side, Tiling, View};

#[derive(PartialEq, Eq, Hash)]
enum Kind<'a> {
    Variant(&'a str, u8, Option<crate::space::BigPart>),
    Sprite(Vec<crate::base::Rgba>),
    OpenAt(crate::space::Sides),
}

impl TileModel {
    /// Sorts square tiles into numbered classes, for a mirror that swaps `side` with its opposite.
    /// It gives two numbers for each variant: its own class, and the class of its mirror images.
    /// All are under twice the number of variants.
    pub fn mirror_classes(&self, side: Side) -> Vec<[usize; 2]> {
        kinds(self.variants(), usize::from(matches!(side, Side::North | Side::South)))
    }
}

fn kinds(variants: &[TileVariant], axis: usize) -> Vec<[usize; 2]> {
    let mirror = View::of(Tiling::Square, [4, 6][axis]);
    let pixels = |variant: &TileVariant, gid| {
        variant.sprite().map(|sprite| flipped(sprite, gid).values().to_vec())
    };
    let drawn: std::collections::HashSet<_> = variants
        .iter()
        .filter(|own| own.mirror_images[axis].is_none())
        .filter_map(|own| pixels(own, Gid(1)))
        .collect();
    let mut numbers = HashMap::new();
    let mut number = |kind| {
        let next = numbers.len();
        *numbers.entry(kind).or_insert(next)
    };
    let mut kinds = Vec::new();
    for own in variants {
        let (tile, part) = (own.placed().tile(), own.part());
        let sprites = pixels(own, Gid(1))
            .zip(pixels(own, Gid(1).seen_in(mirror)))
            .filter(|(_, mirrored)| drawn.contains(mirrored));
        let pair = match (own.mirror_images[axis], sprites) {
            (Some(image), _) => [
                Kind::Variant(tile, own.placed().variant(), part),
                Kind::Variant(tile, image, part.map(|part| part.mirrored(axis))),
            ],
            (None, Some((sprite, mirrored))) => [Kind::Sprite(sprite), Kind::Sprite(mirrored)],
            (None, None) => [Kind::OpenAt(own.walk), Kind::OpenAt(mirror.sides(own.walk))],
        };
        kinds.push(pair.map(&mut number));
    }
    kinds
}
