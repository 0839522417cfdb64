//! The shapes and colours that stand for locks, kinds of room and charms, in the world and on the map.

use std::f32::consts::TAU;

use bevy::prelude::*;
use bevy_egui::egui::Color32;

use crate::game::delve::room_kind::{Charm, RoomKind};
use crate::look::shape_mesh::ShapeMesh;

/// A lock and its key have a shape as well as a colour, so that either tells.
#[derive(Clone, Copy)]
pub struct LockSign {
    pub name: &'static str,
    pub rgb: u32,
    corners: u8,
}

impl LockSign {
    pub const ALL: [Self; 2] = [
        Self { name: "red triangle", rgb: 0xff5a52, corners: 3 },
        Self { name: "blue circle", rgb: 0x58b0ff, corners: 16 },
    ];

    /// A floor has at most two locks, which the plan calls red and blue.
    pub fn of(lock: &str) -> Self {
        Self::ALL[usize::from(lock != "red")]
    }

    /// Anticlockwise from the top, about 1 from its middle.
    pub fn outline(self) -> impl DoubleEndedIterator<Item = Vec2> + Clone {
        let radius = if self.corners == 3 { 1.25 } else { 0.95 };
        (0..self.corners).map(move |corner| {
            Vec2::from_angle(TAU * (0.25 + f32::from(corner) / f32::from(self.corners))) * radius
        })
    }
}

/// A convex `outline` in the XY plane, made as thick as 0.3 of its size.
pub fn add_plate(
    mesh: &mut ShapeMesh,
    outline: impl Iterator<Item = Vec2>,
    place: Transform,
    rgb: u32,
) {
    let outline: Vec<Vec2> = outline.collect();
    let ring = |z: f32| outline.iter().map(|corner| place * corner.extend(z)).collect::<Vec<_>>();
    let (front, mut back) = (ring(0.15), ring(-0.15));
    for (at, next) in (0..front.len()).map(|at| (at, (at + 1) % front.len())) {
        mesh.face(&[front[at], back[at], back[next], front[next]], rgb);
    }
    back.reverse();
    mesh.face(&front, rgb).face(&back, rgb);
}

pub fn ink(rgb: u32) -> Color32 {
    let [_, red, green, blue] = rgb.to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

/// That of its floor, but dark enough to draw on.
pub fn room_colour(kind: RoomKind) -> Color32 {
    ink(match kind {
        RoomKind::Gatehouse => 0x6c6a78,
        RoomKind::Barracks => 0x8a5a38,
        RoomKind::Store => 0x7d7040,
        RoomKind::Shrine => 0x4a8a9c,
        RoomKind::Library => 0x35785a,
        RoomKind::Hall => 0x984c48,
        RoomKind::Vault => 0x64489c,
        RoomKind::Stairhead => 0x4c5c94,
        RoomKind::ThroneRoom => 0x8c2c48,
    })
}

/// As in "a candle, for a shrine".
pub fn charm_text(charm: Charm) -> String {
    let room = charm.room().traits().title.to_lowercase();
    let article = if charm.room() == RoomKind::Barracks { "" } else { "a " };
    format!("a {}, for {article}{room}", charm.name())
}
