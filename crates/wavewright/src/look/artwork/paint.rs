//! Draws stacks as Tiled does.

use std::collections::HashMap;

use glam::{IVec2, Mat2, UVec2, Vec2};

use super::{Artwork, ExampleObject, Gid, ImageLayer, Layer, Sprite, Stack, Stamp, span};
use crate::base::{Coord, Picture, Rgba, Size};
use crate::space::place_of;

/// One layer of any kind.
enum Drawn<'a> {
    Tiles(usize),
    Objects(usize),
    Image(&'a ImageLayer),
}

impl Stamp {
    /// Flipped, and as large as it is drawn.
    pub fn pixels(&self) -> Picture {
        let own = self.sprite.pixels(self.gid);
        if span(own.size()) == self.size {
            return own;
        }
        Picture::from_fn(Size::new(self.size.x, self.size.y), |at| {
            let source = (2 * UVec2::new(at.x, at.y) + 1) * span(own.size()) / (2 * self.size);
            own[Coord::new(source.x, source.y)]
        })
    }
}
impl Sprite {
    /// Its pixels, as `gid` flips them.
    pub fn pixels(&self, gid: Gid) -> Picture {
        let (own, size) = (self.size.as_vec2(), gid.flip(self.size.as_vec2()).abs());
        Picture::from_fn(Size::new(size.x as u32, size.y as u32), |at| {
            let shown = UVec2::new(at.x, at.y).as_vec2() + 0.5 - size / 2.0;
            let source = (gid.unflip(shown) + own / 2.0).as_uvec2() + self.corner;
            self.picture[Coord::new(source.x, source.y)]
        })
    }
}

/// A whole picture, as `gid` flips it.
pub(crate) fn flipped(picture: &Picture, gid: Gid) -> Picture {
    Sprite { picture: picture.clone().into(), corner: UVec2::ZERO, size: span(picture.size()) }
        .pixels(gid)
}

impl Artwork {
    /// The layers of one cell over each other, without what hangs over its edges.
    pub fn cell_picture(&self, stack: &Stack) -> Picture {
        let mut canvas =
            Picture::from_fn(Size::new(self.cells.size.x, self.cells.size.y), |_| Rgba::default());
        for (layer, stamp) in self.stamps(stack) {
            lay(&mut canvas, &stamp.pixels(), stamp.corner, self.layers[layer].tint);
        }
        canvas
    }

    /// What the layers' offsets add before the cells, and after them.
    fn margins(&self) -> [IVec2; 2] {
        let offsets = || self.layers.iter().map(|layer| layer.offset);
        [-offsets().fold(IVec2::ZERO, IVec2::min), offsets().fold(IVec2::ZERO, IVec2::max)]
    }

    pub fn picture_size(&self, cells: Size) -> Size {
        let size = self.cells.frame(cells).1 + self.margins().iter().sum::<IVec2>().as_uvec2();
        Size::new(size.x, size.y)
    }

    /// The top left of a cell in the picture of so many `cells`.
    pub fn corner_in_picture(&self, cells: Size, at: Coord) -> IVec2 {
        self.cells.frame(cells).0 + self.cells.corner(place_of(at)) + self.margins()[0]
    }

    /// `stack_at` gives nothing for a cell that stays clear. Of the `objects`, those with a sprite are drawn.
    pub fn paint<'a>(
        &self,
        cells: Size,
        stack_at: impl Fn(Coord) -> Option<&'a Stack>,
        objects: &[(&ExampleObject, Coord)],
    ) -> Picture {
        let mut canvas = Picture::from_fn(self.picture_size(cells), |_| Rgba::default());
        let mut layers: Vec<(&Layer, Drawn)> = (self.layers.iter().zip((0..).map(Drawn::Tiles)))
            .chain(self.object_layers.iter().zip((0..).map(Drawn::Objects)))
            .chain(self.image_layers.iter().map(|own| (&own.look, Drawn::Image(own))))
            .filter(|(layer, _)| layer.tint[3] > 0.0)
            .collect();
        layers.sort_by_key(|(layer, _)| layer.rank);
        let (order, mut known) = (self.cells.drawing_order(cells), HashMap::new());
        let origin = self.corner_in_picture(cells, Coord::new(0, 0));
        let corner_of = |at: Coord| origin + self.cells.corner(place_of(at));
        for (layer, drawn) in layers {
            match drawn {
                Drawn::Tiles(index) => {
                    for &at in &order {
                        let gid = stack_at(at).map_or(Gid(0), |stack| stack.in_layer(index));
                        let drawn = known.entry(gid).or_insert_with(|| {
                            self.stamp(gid).map(|stamp| (stamp.pixels(), stamp.corner))
                        });
                        if let Some((pixels, corner)) = drawn {
                            lay(
                                &mut canvas,
                                pixels,
                                corner_of(at) + *corner + layer.offset,
                                layer.tint,
                            );
                        }
                    }
                }
                Drawn::Objects(index) => {
                    let own = objects
                        .iter()
                        .filter(|(object, _)| object.layer == index && object.is_visible);
                    let mut own: Vec<_> = own
                        .map(|&(object, at)| {
                            (
                                object,
                                (corner_of(at) + layer.offset).as_vec2()
                                    + object.origin(self.cells),
                            )
                        })
                        .collect();
                    own.sort_by(|a, b| a.1.y.total_cmp(&b.1.y));
                    for (object, origin) in own {
                        self.paint_object(&mut canvas, object, origin, layer.tint);
                    }
                }
                Drawn::Image(image) => paint_image(&mut canvas, image, self.margins()[0]),
            }
        }
        canvas
    }

    fn paint_object(
        &self,
        canvas: &mut Picture,
        object: &ExampleObject,
        origin: Vec2,
        tint: [f32; 4],
    ) {
        let (Some(stamp), &[first, below, _, right]) =
            (self.stamp(object.gid), &object.outline[..])
        else {
            return;
        };
        let (pixels, to_sprite) = (
            stamp.sprite.pixels(object.gid),
            Mat2::from_cols(right - first, below - first).inverse(),
        );
        let corners = || object.outline.iter().map(|&corner| origin + corner);
        let low = corners().fold(Vec2::MAX, Vec2::min).as_uvec2();
        let high = corners().fold(Vec2::MIN, Vec2::max).ceil().as_uvec2().min(span(canvas.size()));
        for (x, y) in (low.y..high.y).flat_map(|y| (low.x..high.x).map(move |x| (x, y))) {
            let within = to_sprite * (UVec2::new(x, y).as_vec2() + 0.5 - origin - first);
            let source = (within * span(pixels.size()).as_vec2()).as_uvec2();
            if let Some(&pixel) = pixels.get(Coord::new(source.x, source.y))
                && within.cmpge(Vec2::ZERO).all()
            {
                blend(&mut canvas[Coord::new(x, y)], pixel, tint);
            }
        }
    }
}

fn paint_image(canvas: &mut Picture, layer: &ImageLayer, margin: IVec2) {
    let size = span(layer.picture.size()).as_ivec2();
    for at in canvas.size().coords() {
        let within = UVec2::new(at.x, at.y).as_ivec2() - layer.look.offset - margin;
        let source = IVec2::select(layer.repeats.into(), within.rem_euclid(size), within);
        if let Some(&pixel) = layer.picture.get(Coord::new(source.x as u32, source.y as u32)) {
            blend(&mut canvas[at], pixel, layer.look.tint);
        }
    }
}
fn lay(canvas: &mut Picture, pixels: &Picture, corner: IVec2, tint: [f32; 4]) {
    for (at, &pixel) in pixels.iter() {
        let target = corner + UVec2::new(at.x, at.y).as_ivec2();
        let target = Coord::new(target.x as u32, target.y as u32);
        if canvas.size().contains(target) {
            blend(&mut canvas[target], pixel, tint);
        }
    }
}

fn blend(under: &mut Rgba, pixel: Rgba, tint: [f32; 4]) {
    match pixel.0[3] {
        0 => {}
        u8::MAX if tint == [1.0; 4] => *under = pixel,
        _ => *under = over(pixel, tint, *under),
    }
}
fn over(top: Rgba, tint: [f32; 4], under: Rgba) -> Rgba {
    let [top, under] = [top, under].map(|pixel| pixel.0.map(f32::from));
    let cover = top[3] / 255.0 * tint[3];
    let through = under[3] / 255.0 * (1.0 - cover);
    let mix = |channel: usize| {
        (top[channel] * tint[channel] * cover + under[channel] * through) / (cover + through)
    };
    Rgba([mix(0), mix(1), mix(2), (cover + through) * 255.0].map(|value| value.round() as u8))
}
