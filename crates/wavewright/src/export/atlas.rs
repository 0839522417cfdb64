//! All of a tileset's sprites as one texture, for engines.

use std::sync::Arc;
use std::time::Duration;

use glam::{UVec2, Vec2};
use indexmap::IndexMap;

use crate::base::{Coord, Picture, Rgba, Size};
use crate::level::LevelObject;
use crate::look::artwork::{Artwork, Gid, Layer, Sprite, span};
use crate::rules::TileModel;
use crate::space::Layout;
const MOST_FRAMES: usize = 64;

/// The sprites of tiles that come from sheets, on one picture. Each has a rim of its own edge pixels,
/// so that no neighbour shows at any zoom.
#[derive(Clone, Debug)]
pub struct SpriteAtlas {
    picture: Picture,
    layers: usize,
    quads: Vec<Vec<SpriteQuad>>,
    /// By tile: the corners of its sprite on the picture, and the index of its animation.
    sprites: IndexMap<u32, ([[f32; 2]; 4], Option<usize>)>,
    animations: Vec<Vec<SpriteFrame>>,
    parallaxes: Vec<[f32; 2]>,
}

/// One picture of an animated sprite.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SpriteFrame {
    /// What is added to the sprite's [`uvs`](SpriteQuad::uvs).
    pub shift: [f32; 2],
    /// How long it shows.
    pub duration: Duration,
}

/// An image layer of a map.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Backdrop {
    /// The layer's name.
    pub name: String,
    /// What it shows.
    pub picture: Arc<Picture>,
    /// Its top left, in the level.
    pub corner: [f32; 3],
    /// Towards the east and the south.
    pub size: [f32; 2],
    /// Whether it repeats in each of those directions.
    pub repeats: [bool; 2],
    /// As [`SpriteAtlas::parallax`].
    pub parallax: [f32; 2],
    /// What the pixels are multiplied by, in sRGB.
    pub tint: [f32; 4],
    /// How many layers of sprites lie under it.
    pub layers_below: usize,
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
    /// Which of the [animations](SpriteAtlas::frames) it plays, if any.
    pub animation: Option<usize>,
}

impl SpriteAtlas {
    /// The pictures of an animation, which loops.
    pub fn frames(&self, animation: usize) -> &[SpriteFrame] {
        self.animations.get(animation).map_or(&[], Vec::as_slice)
    }

    /// How much of the camera's movement a layer seems to make, across and down. 1 is as the level does.
    pub fn parallax(&self, layer: usize) -> [f32; 2] {
        self.parallaxes.get(layer).copied().unwrap_or([1.0; 2])
    }

    /// The sprite of an object that has one and is visible, about its [position](LevelObject::position). Its
    /// `layer` is the number of layers that lie under it.
    pub fn quad_of(&self, object: &LevelObject) -> Option<SpriteQuad> {
        let (artwork, source) = (object.artwork(), object.source());
        let look = Some(&artwork.object_layers[source.layer])
            .filter(|own| source.is_visible && own.tint[3] > 0.0)?;
        let &([first, _, last, _], animation) = self.sprites.get(&source.gid.tile())?;
        let corners: [[f32; 3]; 4] = object.outline().try_into().ok()?;
        let uv = |corner: Vec2| {
            (Vec2::from(first)
                + (source.gid.unflip(corner - 0.5) + 0.5) * (Vec2::from(last) - Vec2::from(first)))
            .into()
        };
        Some(SpriteQuad {
            layer: layers_below(artwork, look),
            corners: corners.map(|corner| {
                (glam::Vec3::from(corner) - glam::Vec3::from(object.position())).into()
            }),
            uvs: CORNERS.map(uv),
            tint: look.tint,
            animation,
        })
    }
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
        let gids = stacks
            .iter()
            .flat_map(|stack| artwork.stamps(stack))
            .map(|(_, stamp)| stamp.gid)
            .chain(artwork.objects.iter().map(|own| own.gid));
        let shown: IndexMap<u32, Vec<(Sprite, Duration)>> =
            gids.filter_map(|gid| Some((gid.tile(), frames_of(artwork, gid)?))).collect();
        let all: Vec<&Sprite> = shown.values().flatten().map(|(sprite, _)| sprite).collect();
        let (picture, corners) = pack(&all);
        let (extent, mut corners) = (span(picture.size()).as_vec2(), &corners[..]);
        let (mut sprites, mut animations) = (IndexMap::new(), Vec::new());
        for (&tile, frames) in &shown {
            let own: Vec<Vec2> = corners
                .split_off(..frames.len())?
                .iter()
                .map(|corner| corner.as_vec2() / extent)
                .collect();
            let uvs = CORNERS
                .map(|corner| (own[0] + corner * frames[0].0.size.as_vec2() / extent).into());
            sprites.insert(tile, (uvs, (frames.len() > 1).then_some(animations.len())));
            let frame = |(corner, &(_, duration)): (&Vec2, &(Sprite, Duration))| SpriteFrame {
                shift: (corner - own[0]).into(),
                duration,
            };
            animations
                .extend((frames.len() > 1).then(|| own.iter().zip(frames).map(frame).collect()));
        }

        // A cell's bend undoes this, so that sprites keep their proportions.
        let cell = artwork.cells.size.as_vec2();
        let per_pixel =
            self.shape().of_tiles().inverse() * (self.cell_width() / artwork.cells.width());
        let quads_of = |stack| {
            let quads = artwork.stamps(stack).map(|(layer, stamp)| {
                let (mut within, (mut uvs, animation)) = (
                    CORNERS.map(|corner| corner * stamp.sprite.size.as_vec2()),
                    sprites[&stamp.gid.tile()],
                );
                if stamp.gid.flip(Vec2::X).perp_dot(stamp.gid.flip(Vec2::Y)) < 0.0 {
                    within.reverse();
                    uvs.reverse();
                }
                let place = |point| {
                    per_pixel
                        * (stamp.place(point) + artwork.layers[layer].offset.as_vec2() - cell / 2.0)
                };
                SpriteQuad {
                    layer,
                    corners: within.map(place).map(|at| [at.x, 0.0, at.y]),
                    uvs,
                    tint: artwork.layers[layer].tint,
                    animation,
                }
            });
            quads.collect()
        };
        Some(SpriteAtlas {
            quads: stacks.into_iter().map(quads_of).collect(),
            layers: artwork.layers.len(),
            parallaxes: artwork.layers.iter().map(|layer| layer.parallax.into()).collect(),
            picture,
            sprites,
            animations,
        })
    }

    /// The visible image layers of its example, from the top left of a level with this layout.
    pub fn backdrops(&self, layout: &Layout) -> Vec<Backdrop> {
        let Some(artwork) = self.artwork() else { return Vec::new() };
        let (cells, [x, y, z]) = (artwork.cells, layout.centre([0, 0]));
        let per_pixel = self.cell_width() / cells.width();
        let backdrop = |own: &crate::look::artwork::ImageLayer| {
            let corner = ((own.look.offset - cells.frame(layout.size()).0).as_vec2()
                - cells.size.as_vec2() / 2.0)
                * per_pixel;
            Backdrop {
                name: own.look.name.clone(),
                picture: own.picture.clone(),
                corner: [x + corner.x, y, z + corner.y],
                size: (span(own.picture.size()).as_vec2() * per_pixel).into(),
                repeats: own.repeats,
                parallax: own.look.parallax.into(),
                tint: own.look.tint,
                layers_below: layers_below(artwork, &own.look),
            }
        };
        artwork.image_layers.iter().filter(|own| own.look.tint[3] > 0.0).map(backdrop).collect()
    }
}

/// Anticlockwise from above.
const CORNERS: [Vec2; 4] = [Vec2::ZERO, Vec2::Y, Vec2::ONE, Vec2::X];

fn layers_below(artwork: &Artwork, layer: &Layer) -> usize {
    artwork.layers.iter().filter(|own| own.rank < layer.rank).count()
}

/// One, if it is not animated. All have the size of the first.
fn frames_of(artwork: &Artwork, gid: Gid) -> Option<Vec<(Sprite, Duration)>> {
    let (first, (sheet, _)) = (artwork.stamp(gid)?.sprite, artwork.find(gid)?);
    let frames = artwork.tile(gid).into_iter().flat_map(|tile| &tile.frames);
    let frames = frames.filter_map(|frame| {
        Some((sheet.sprite(frame.tile)?, Duration::from_millis(frame.milliseconds.into())))
    });
    let frames: Vec<_> =
        frames.filter(|(sprite, _)| sprite.size == first.size).take(MOST_FRAMES).collect();
    Some(if frames.len() > 1 { frames } else { vec![(first, Duration::ZERO)] })
}
/// In rows, the tallest first. Also gives where each went.
fn pack(sprites: &[&Sprite]) -> (Picture, Vec<UVec2>) {
    let mut order: Vec<_> = sprites.iter().enumerate().collect();
    order.sort_by_key(|(_, sprite)| std::cmp::Reverse(sprite.size.y));
    let rimmed = || sprites.iter().map(|sprite| sprite.size + 2);
    let area: u64 = rimmed().map(|size| size.as_u64vec2().element_product()).sum();
    let width = rimmed().map(|size| size.x).fold(area.isqrt() as u32, u32::max).max(1);
    let (mut corners, mut next, mut height) = (vec![UVec2::ZERO; sprites.len()], UVec2::ZERO, 1);
    for (index, sprite) in order {
        if next.x + sprite.size.x + 2 > width {
            next = UVec2::new(0, height);
        }
        corners[index] = next + 1;
        (next.x, height) = (next.x + sprite.size.x + 2, height.max(next.y + sprite.size.y + 2));
    }
    let mut picture = Picture::from_fn(Size::new(width, height), |_| Rgba::default());
    for (sprite, corner) in sprites.iter().zip(&corners) {
        let (pixels, size) = (sprite.pixels(Gid(0)), sprite.size);
        for at in Size::new(size.x + 2, size.y + 2).coords() {
            let source = Coord::new(at.x.clamp(1, size.x) - 1, at.y.clamp(1, size.y) - 1);
            picture[Coord::new(corner.x + at.x - 1, corner.y + at.y - 1)] = pixels[source];
        }
    }
    (picture, corners)
}
