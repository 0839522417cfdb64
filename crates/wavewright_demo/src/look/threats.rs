//! Arrowheads around the middle of the window point to threats that are out of view.

use bevy::prelude::*;
use bevy_egui::egui::{Color32, Shape, Stroke, vec2};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};

use super::hud::backdrop;
use super::marks::{ALERT, is_among_last};
use crate::game::bout::Bout;
use crate::game::fighter::{Fighter, Stance};
use crate::game::player::PlayerSighting;
use crate::game::senses::Senses;
use crate::theme::{GOLD, PAPER};

const SHOWN_WITHIN: f32 = 14.0;
/// As shares of the window.
const RING: Vec2 = Vec2::new(0.3, 0.36);

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show);
}

fn show(
    mut contexts: EguiContexts,
    camera: Single<(&Camera, &Transform)>,
    enemies: Query<(&Senses, &Fighter, &Transform)>,
    (sighting, bout): (Res<PlayerSighting>, Option<Res<Bout>>),
) -> Result {
    let context = contexts.ctx_mut()?;
    let (painter, window, (camera, eye)) = (backdrop(context), context.content_rect(), *camera);
    for (senses, fighter, place) in &enemies {
        let point = camera.world_to_ndc(&GlobalTransform::from(*eye), place.translation + Vec3::Y);
        if point.is_some_and(|point| {
            point.xy().abs().max_element() < 0.95 && (0.0..=1.0).contains(&point.z)
        }) {
            continue;
        }
        let way = place.translation - sighting.place.translation;
        let (size, colour) = match fighter.stance {
            Stance::WindUp | Stance::Aim => {
                (16.0 + 12.0 * fighter.progress(), Color32::from_rgb(0xff, 0xa0, 0x1e))
            }
            _ if senses.is_alerted() && way.length() < SHOWN_WITHIN => (12.0, ALERT),
            _ if !senses.is_alerted() && senses.suspicion > 0.05 => {
                (6.0 + 10.0 * senses.suspicion, GOLD)
            }
            _ if is_among_last(bout.as_deref()) => (9.0, Color32::WHITE),
            _ => continue,
        };
        let ahead = eye.forward().with_y(0.0).normalize_or(Vec3::NEG_Z);
        let out = vec2(way.dot(ahead.cross(Vec3::Y)), -way.dot(ahead)).normalized();
        let middle = window.center() + out * window.size() * vec2(RING.x, RING.y);
        let corners = [out, out.rot90() * 0.75 - out * 0.4, -out.rot90() * 0.75 - out * 0.4]
            .map(|corner| middle + corner * size);
        painter.add(Shape::convex_polygon(corners.to_vec(), colour, Stroke::new(1.5, PAPER)));
    }
    Ok(())
}
