//! Draws stacks as Tiled does.

use glam::{IVec2, UVec2};

use super::{Artwork, Gid, Sprite, Stack, span};
use crate::base::{Coord, Picture, Rgba, Size};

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
        let mut canvas = Picture::from_fn(Size::new(self.cell.x, self.cell.y), |_| Rgba::default());
        for (layer, stamp) in self.stamps(stack) {
            lay(
                &mut canvas,
                &stamp.sprite.pixels(stamp.gid),
                stamp.corner,
                self.layers[layer].tint,
            );
        }
        canvas
    }

    /// What the layers' offsets add before the cells, and after them.
    fn margins(&self) -> [IVec2; 2] {
        let offsets = || self.layers.iter().map(|layer| layer.offset);
        [-offsets().fold(IVec2::ZERO, IVec2::min), offsets().fold(IVec2::ZERO, IVec2::max)]
    }

    pub fn picture_size(&self, cells: Size) -> Size {
        let size = match self.hex_pitch {
            None => span(cells) * self.cell,
            Some(pitch) => UVec2::new(
                cells.width * self.cell.x + if cells.height > 1 { self.cell.x / 2 } else { 0 },
                (cells.height - 1) * pitch + self.cell.y,
            ),
        };
        let size = size + self.margins().iter().sum::<IVec2>().as_uvec2();
        Size::new(size.x, size.y)
    }

    /// `stack_at` gives nothing for a cell that stays clear.
    pub fn paint<'a>(&self, cells: Size, stack_at: impl Fn(Coord) -> Option<&'a Stack>) -> Picture {
        let mut canvas = Picture::from_fn(self.picture_size(cells), |_| Rgba::default());
        let mut known = std::collections::HashMap::new();
        for (index, layer) in
            self.layers.iter().enumerate().filter(|(_, layer)| layer.tint[3] > 0.0)
        {
            for at in cells.coords() {
                let [x, y] = [(at.x, cells.width, 0), (at.y, cells.height, 1)].map(
                    |(along, length, axis)| {
                        if self.draws_backwards[axis] { length - 1 - along } else { along }
                    },
                );
                let gid = stack_at(Coord::new(x, y)).map_or(Gid(0), |stack| stack.in_layer(index));
                let drawn = known.entry(gid).or_insert_with(|| {
                    self.stamp(gid).map(|stamp| (stamp.sprite.pixels(gid), stamp.corner))
                });
                if let Some((pixels, corner)) = drawn {
                    let cell = match self.hex_pitch {
                        None => UVec2::new(x, y) * self.cell,
                        Some(pitch) => {
                            UVec2::new(x * self.cell.x + y % 2 * (self.cell.x / 2), y * pitch)
                        }
                    };
                    lay(
                        &mut canvas,
                        pixels,
                        cell.as_ivec2() + *corner + layer.offset + self.margins()[0],
                        layer.tint,
                    );
                }
            }
        }
        canvas
    }
}

fn lay(canvas: &mut Picture, pixels: &Picture, corner: IVec2, tint: [f32; 4]) {
    for (at, &pixel) in pixels.iter().filter(|(_, pixel)| pixel.0[3] > 0) {
        let target = corner + UVec2::new(at.x, at.y).as_ivec2();
        let target = Coord::new(target.x as u32, target.y as u32);
        if let Some(&under) = canvas.get(target) {
            canvas[target] = if pixel.0[3] == u8::MAX && tint == [1.0; 4] {
                pixel
            } else {
                over(pixel, tint, under)
            };
        }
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
