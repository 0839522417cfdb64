//! Lines, discs and letters on a picture. What falls outside it is left out.

use font8x8::{BASIC_FONTS, UnicodeFonts};
use glam::{IVec2, Vec2, Vec4};

use crate::base::{Coord, Picture, Rgba, Size};

/// The side of a letter at scale 1, in pixels.
pub(crate) const LETTER: i32 = 8;

pub(crate) struct Pen<'a>(pub &'a mut Picture);

impl Pen<'_> {
    fn dot(&mut self, at: IVec2, colour: Rgba) {
        let at = Coord::new(at.x as u32, at.y as u32);
        if let Some(below) = self.0.get(at) {
            let [over, under] = [colour, *below].map(|own| Vec4::from(own.0.map(f32::from)));
            let behind = under.w / 255.0 * (255.0 - over.w);
            let mixed = (over * over.w + under * behind) / (over.w + behind).max(1.0);
            self.0[at] =
                Rgba(mixed.with_w(over.w + behind).round().to_array().map(|own| own as u8));
        }
    }

    pub fn rect(&mut self, corner: IVec2, size: IVec2, colour: Rgba) {
        (0..size.y)
            .for_each(|y| (0..size.x).for_each(|x| self.dot(corner + IVec2::new(x, y), colour)));
    }

    /// With round ends, so that a line from a point to itself is a disc.
    pub fn line(&mut self, [from, to]: [Vec2; 2], radius: f32, colour: Rgba) {
        let (low, high) = ((from.min(to) - radius).as_ivec2(), (from.max(to) + radius).as_ivec2());
        for at in (low.y..=high.y).flat_map(|y| (low.x..=high.x).map(move |x| IVec2::new(x, y))) {
            let point = at.as_vec2() + 0.5;
            let share = ((point - from).dot(to - from) / from.distance_squared(to).max(1e-6))
                .clamp(0.0, 1.0);
            if point.distance_squared(from.lerp(to, share)) <= radius * radius {
                self.dot(at, colour);
            }
        }
    }

    pub fn text(&mut self, corner: IVec2, text: &str, scale: i32, colour: Rgba) {
        for (place, rows) in
            (0..).zip(text.chars().map(|letter| BASIC_FONTS.get(letter).unwrap_or_default()))
        {
            for (y, x) in (0..LETTER).flat_map(|y| (0..LETTER).map(move |x| (y, x))) {
                if rows[y as usize] >> x & 1 == 1 {
                    self.rect(
                        corner + IVec2::new(place * LETTER + x, y) * scale,
                        IVec2::splat(scale),
                        colour,
                    );
                }
            }
        }
    }

    pub fn picture(&mut self, corner: IVec2, picture: &Picture) {
        picture.iter().for_each(|(at, &colour)| {
            self.dot(corner + IVec2::new(at.x as i32, at.y as i32), colour)
        });
    }
}

/// No wider than `width`. Each pixel is the mean of those that it covers.
pub(crate) fn shrunk(picture: &Picture, width: u32) -> Picture {
    let from = picture.size();
    let width = width.min(from.width);
    let to = Size::new(width, (from.height * width / from.width).max(1));
    Picture::from_fn(to, |at| {
        let span = |along: u32, from: u32, to: u32| along * from / to..(along + 1) * from / to;
        let rows = span(at.y, from.height, to.height);
        let pixels = rows
            .flat_map(|y| span(at.x, from.width, to.width).map(move |x| picture[Coord::new(x, y)]));
        let weighted =
            |own: Rgba| (Vec4::from(own.0.map(f32::from)).with_w(1.0) * f32::from(own.0[3]), 1.0);
        let (sum, count) =
            pixels.map(weighted).fold((Vec4::ZERO, 0.0), |a, b| (a.0 + b.0, a.1 + b.1));
        Rgba((sum / sum.w.max(1.0)).with_w(sum.w / count).round().to_array().map(|own| own as u8))
    })
}
