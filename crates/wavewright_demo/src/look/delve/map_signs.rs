//! The signs on the map. Each has a shape of its own.

use bevy_egui::egui::{Color32, Painter, Pos2, Shape, Stroke, Vec2, vec2};

use super::signs::{LockSign, ink};
use crate::theme::{GOLD, INK, PAPER};

#[derive(Clone, Copy)]
pub enum Sign {
    /// These point along a way on the screen.
    Hero(Vec2),
    Gate(Vec2),
    Shortcut(Vec2),
    Lock(LockSign),
    Key(LockSign),
    Goal,
    Treasure,
    Spring,
}

impl Sign {
    pub const LEGEND: [(Self, &str); 8] = [
        (Self::Hero(Vec2::UP), "you"),
        (Self::Gate(Vec2::RIGHT), "gate"),
        (Self::Lock(LockSign::ALL[0]), "lock"),
        (Self::Key(LockSign::ALL[0]), "its key"),
        (Self::Shortcut(Vec2::RIGHT), "opens this way"),
        (Self::Goal, "goal"),
        (Self::Treasure, "treasure"),
        (Self::Spring, "spring"),
    ];

    /// It reaches about `size` from `at`.
    pub fn draw(self, painter: &Painter, at: Pos2, size: f32) {
        let edge = Stroke::new(1.2, PAPER);
        let fill = |corners: &[Vec2], colour: Color32| {
            painter.add(Shape::convex_polygon(
                corners.iter().map(|&own| at + own * size).collect(),
                colour,
                edge,
            ));
        };
        let bar = |from: Vec2, to: Vec2, width: f32, colour: Color32| {
            painter.line_segment(
                [at + from * size, at + to * size],
                Stroke::new(width * size, colour),
            );
        };
        let shape = |sign: LockSign, middle: Vec2, scale: f32| {
            let corners: Vec<Vec2> =
                sign.outline().map(|own| middle + vec2(own.x, -own.y) * scale).collect();
            fill(&corners, ink(sign.rgb));
        };
        match self {
            Self::Hero(way) => fill(
                &[way * 1.3, way.rot90() * 0.7 - way * 0.7, -way.rot90() * 0.7 - way * 0.7],
                Color32::WHITE,
            ),
            Self::Gate(way) => bar(way.rot90() * 0.9, -way.rot90() * 0.9, 0.45, INK),
            Self::Shortcut(way) => {
                for side in [way.rot90(), -way.rot90()] {
                    bar(way * 0.7, side * 0.9 - way * 0.3, 0.4, ink(0x8be08a));
                }
                bar(way * 0.7, -way * 1.1, 0.4, ink(0x8be08a));
            }
            Self::Lock(sign) => {
                let frame = bevy_egui::egui::Rect::from_center_size(at, Vec2::splat(2.3 * size));
                painter.rect(
                    frame,
                    2.0,
                    PAPER,
                    Stroke::new(1.5, INK),
                    bevy_egui::egui::StrokeKind::Inside,
                );
                shape(sign, vec2(0.0, 0.08), 0.72);
            }
            Self::Key(sign) => {
                for (width, colour) in [(0.62, PAPER), (0.34, ink(sign.rgb))] {
                    bar(Vec2::ZERO, vec2(0.0, 1.5), width, colour);
                    bar(vec2(0.0, 1.25), vec2(0.7, 1.25), width, colour);
                }
                shape(sign, vec2(0.0, -0.5), 0.8);
            }
            Self::Goal => {
                for step in [-1.0, 0.0, 1.0_f32] {
                    let half = 0.75 - 0.4 * step;
                    bar(vec2(-half, 0.7 * step), vec2(half, 0.7 * step), 0.45, GOLD);
                }
            }
            Self::Treasure => {
                fill(&[Vec2::UP, Vec2::RIGHT * 0.75, Vec2::DOWN, Vec2::LEFT * 0.75], GOLD)
            }
            Self::Spring => {
                bar(Vec2::UP * 0.9, Vec2::DOWN * 0.9, 0.5, ink(0xbdf0ff));
                bar(Vec2::LEFT * 0.9, Vec2::RIGHT * 0.9, 0.5, ink(0xbdf0ff));
            }
        }
    }
}
