//! Over each enemy: a question mark that fills while it grows suspicious, an exclamation mark once
//! it is alerted, its health once it is hurt, and its name while it is near.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, FontId, pos2, vec2};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};

use super::hud::{backdrop, plate};
use crate::game::character::Character;
use crate::game::fighter::Fighter;
use crate::game::senses::Senses;
use crate::theme::{GOLD, INK, PAPER};

const HEIGHT: f32 = 2.7;
const NAMED_WITHIN: f32 = 17.0;
const RADIUS: f32 = 11.0;
const ALERT: Color32 = Color32::from_rgb(0xe8, 0x4f, 0x45);
/// With this few left, each is pointed out, so that a bout does not end in a search.
const LAST_FEW: usize = 2;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show);
}

fn show(
    mut contexts: EguiContexts,
    camera: Single<(&Camera, &Transform)>,
    enemies: Query<(&Senses, &Fighter, &Transform, Option<&Character>)>,
) -> Result {
    let (painter, (camera, eye)) = (backdrop(contexts.ctx_mut()?), *camera);
    for (senses, fighter, place, character) in &enemies {
        let Ok(point) = camera
            .world_to_viewport(&GlobalTransform::from(*eye), place.translation + Vec3::Y * HEIGHT)
        else {
            continue;
        };
        let foot = pos2(point.x, point.y);
        if fighter.health_share() < 1.0 {
            let bar = egui::Rect::from_center_size(foot, vec2(44.0, 4.0));
            painter.rect_filled(bar.expand(1.5), 3.0, PAPER);
            painter.rect_filled(
                bar.with_max_x(bar.min.x + bar.width() * fighter.health_share()),
                2.0,
                ALERT,
            );
        }
        let middle = foot - vec2(0.0, RADIUS + 6.0);
        // Those who have noticed nothing may be out of sight.
        if let Some(character) = character.filter(|_| {
            (senses.sees || senses.is_alerted())
                && eye.translation.distance(place.translation) < NAMED_WITHIN
        }) {
            plate(
                &painter,
                middle - vec2(0.0, RADIUS + 4.0),
                Align2::CENTER_BOTTOM,
                &character.name,
                11.0,
                INK,
            );
        }
        let (sign, fill, colour) = match senses.suspicion {
            _ if senses.is_alerted() => ("!", 1.0, ALERT),
            suspicion @ 0.05.. => ("?", suspicion, GOLD),
            _ if character.is_some() && enemies.count() <= LAST_FEW => ("", 0.4, Color32::WHITE),
            _ => continue,
        };
        painter.circle_filled(
            middle,
            RADIUS * if sign.is_empty() { fill } else { 1.0 } + 1.5,
            PAPER,
        );
        painter.circle_filled(middle, RADIUS * fill, colour);
        painter.text(
            middle,
            Align2::CENTER_CENTER,
            sign,
            FontId::proportional(18.0),
            Color32::WHITE,
        );
    }
    Ok(())
}
