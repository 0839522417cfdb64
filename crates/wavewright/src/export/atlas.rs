//! All of a tileset's sprites as one texture, for engines.

use glam::{UVec2, Vec2};
use indexmap::IndexMap;

use crate::base::{Coord, Picture, Rgba, Size};
use crate::look::artwork::{Gid, Sprite};
use crate::rules::TileModel;

/// The sprites of tiles that come from sheets, on one picture. Each has a rim of its own edge pixels,
/// so that no neighbour shows at any zoom.
#[derive(Clone, Debug)]
pub struct SpriteAtlas {
    picture: Picture,
    layers: usize,
    quads: Vec<Vec<SpriteQuad>>,
}

/// One sprite of a tile.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SpriteQuad {
    /// Sprites of later layers lie over those of earlier ones, whatever their cells.
    pub layer: usize,
    /// Flat about the middle of the tile's floor, and anticlockwise from above. They may reach beyond the cell.
    pub corners: [[f32; 3]; 4],
    /// Where those are on the picture, from 0 to 1.
    pub uvs: [[f32; 2]; 4],
    /// What the pixels are multiplied by, in sRGB.
    pub tint: [f32; 4],
}

impl SpriteAtlas {
    /// The picture.
    pub fn picture(&self) -> &Picture {
        &self.picture
    }

    /// How many layers of sprites there are.
    pub fn layers(&self) -> usize {
        self.layers
    }

    /// The sprites of the variant with this index.
    pub fn quads(&self, variant: usize) -> &[SpriteQuad] {
        self.quads.get(variant).map_or(&[], Vec::as_slice)
    }
}

impl TileModel {
    /// Whether all its tiles are sprites from sheets, and so it has an [atlas](Self::sprite_atlas).
    pub fn has_sheets(&self) -> bool {
        self.artwork().is_some()
    }

    /// `None` unless all its tiles are sprites from sheets: a map's, a mock-up's or a tileset's own.
    pub fn sprite_atlas(&self) -> Option<SpriteAtlas> {
        let artwork = self.artwork()?;
        let stacks: Vec<_> =
            self.variants().iter().map(|variant| variant.stack.as_ref()).collect::<Option<_>>()?;
        let stamps = stacks.iter().flat_map(|stack| artwork.stamps(stack));
        let sprites: IndexMap<u32, Sprite> =
            stamps.map(|(_, stamp)| (stamp.gid.tile(), stamp.sprite)).collect();
        let (picture, corners) = pack(&sprites);

        let (cell, extent) =
            (artwork.cell.as_vec2(), crate::look::artwork::span(picture.size()).as_vec2());
        let per_pixel = self.cell_width() / cell.x / Vec2::new(1.0, artwork.aspect());
        let quads_of = |stack| {
            let quads = artwork.stamps(stack).map(|(layer, stamp)| {
                let mut within = [Vec2::ZERO, Vec2::Y, Vec2::ONE, Vec2::X]
                    .map(|corner| corner * stamp.sprite.size.as_vec2());
                if stamp.gid.flip(Vec2::X).perp_dot(stamp.gid.flip(Vec2::Y)) < 0.0 {
                    within.reverse();
                }
                let place = |point| {
                    (stamp.place(point) + artwork.layers[layer].offset.as_vec2() - cell / 2.0)
                        * per_pixel
                };
                SpriteQuad {
                    layer,
                    corners: within.map(place).map(|at| [at.x, 0.0, at.y]),
                    uvs: within.map(|point| {
                        ((corners[&stamp.gid.tile()].as_vec2() + point) / extent).into()
                    }),
                    tint: artwork.layers[layer].tint,
                }
            });
            quads.collect()
        };
        Some(SpriteAtlas {
            quads: stacks.into_iter().map(quads_of).collect(),
            layers: artwork.layers.len(),
            picture,
        })
    }
}

/// In rows, the tallest first. Also gives where each went.
fn pack(sprites: &IndexMap<u32, Sprite>) -> (Picture, IndexMap<u32, UVec2>) {
    let mut order: Vec<_> = sprites.iter().collect();
    order.sort_by_key(|(_, sprite)| std::cmp::Reverse(sprite.size.y));
    let rimmed = || sprites.values().map(|sprite| sprite.size + 2);
    let width = rimmed()
        .map(|size| size.x)
        .fold(rimmed().map(|size| size.element_product()).sum::<u32>().isqrt(), u32::max)
        .max(1);
    let (mut corners, mut next, mut height) = (IndexMap::new(), UVec2::ZERO, 1);
    for (&id, sprite) in order {
        if next.x + sprite.size.x + 2 > width {
            next = UVec2::new(0, height);
        }
        corners.insert(id, next + 1);
        (next.x, height) = (next.x + sprite.size.x + 2, height.max(next.y + sprite.size.y + 2));
    }
    let mut picture = Picture::from_fn(Size::new(width, height), |_| Rgba::default());
    for (id, corner) in &corners {
        let (pixels, size) = (sprites[id].pixels(Gid(0)), sprites[id].size);
        for at in Size::new(size.x + 2, size.y + 2).coords() {
            let source = Coord::new(at.x.clamp(1, size.x) - 1, at.y.clamp(1, size.y) - 1);
            picture[Coord::new(corner.x + at.x - 1, corner.y + at.y - 1)] = pixels[source];
        }
    }
    (picture, corners)
}
