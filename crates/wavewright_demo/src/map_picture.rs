//! A level from above with its routes and guards, drawn without a renderer.

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::wavewright::Picture;
use bevy_wavewright::wavewright::paths::Level;

const LONGEST_SIDE: u32 = 1400;
const FLOOR: Rgba = Rgba::hex(0xf2e8d5);
const WALL: Rgba = Rgba::hex(0x5d6788);
const GUARD: Rgba = Rgba::hex(0x23283a);
/// In cells.
const GUARD_RADIUS: f32 = 0.6;

pub fn map_picture(level: &Level, routes: &[WorldRoute], guards: &[Vec3]) -> Picture {
    let cells = level.size();
    let scale = (LONGEST_SIDE / cells.width.max(cells.height)).max(1);
    let mut picture =
        Picture::from_fn(Size::new(cells.width * scale, cells.height * scale), |at| {
            if level.obstacles()[Coord::new(at.x / scale, at.y / scale)] { WALL } else { FLOOR }
        });
    let (corner, scale) = (cell_to_local(cells, Vec2::ZERO), scale as f32);
    let mut dab = |point: Vec3, radius: f32, colour| {
        disc(&mut picture, (point - corner).xz() * scale, radius * scale, colour)
    };

    let lines = RouteLines::default();
    for (index, route) in routes.iter().enumerate() {
        let colour = Rgba(lines.colour(index).to_srgba().to_u8_array());
        for pixel in 0..=(route.length() * scale) as u32 {
            dab(route.point_at(pixel as f32 / scale), lines.width * 0.6, colour);
        }
    }
    guards.iter().for_each(|&guard| dab(guard, GUARD_RADIUS, GUARD));
    picture
}

/// With a soft edge, a pixel wide.
fn disc(picture: &mut Picture, centre: Vec2, radius: f32, colour: Rgba) {
    let last = UVec2::new(picture.size().width, picture.size().height) - 1;
    let [low, high] = [-radius - 1.0, radius + 1.0].map(|by| (centre + by).as_uvec2().min(last));
    for at in (low.y..=high.y).flat_map(|y| (low.x..=high.x).map(move |x| Coord::new(x, y))) {
        let cover = (radius + 0.5 - centre.distance(UVec2::new(at.x, at.y).as_vec2() + 0.5))
            .clamp(0.0, 1.0);
        let [under, over] = [picture[at], colour].map(|colour| Srgba::from_u8_array(colour.0));
        picture[at] = Rgba(under.mix(&over, cover).to_u8_array());
    }
}
