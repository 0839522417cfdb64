//! Over each enemy: a question mark that fills while it grows suspicious, an exclamation mark once
//! it is alerted, a question mark again while it searches, its health once it is hurt, and its name while it is near.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, FontId, Painter, Pos2, pos2, vec2};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};

use super::hud::{backdrop, plate, plate_size};
use crate::game::bout::Bout;
use crate::game::character::Character;
use crate::game::fighter::{Fighter, Kind};
use crate::game::player::PlayerSighting;
use crate::game::senses::Senses;
use crate::theme::{FAINT, GOLD, INK, PAPER};

const HEIGHT: f32 = 2.5;
/// One who sneaks knows of those who are this near.
const HEARD_WITHIN: f32 = 14.0;
const SEARCHING: Color32 = Color32::from_rgb(0xf0, 0x86, 0x2a);
const NAMED_WITHIN: f32 = 17.0;
const NAME_SIZE: f32 = 13.0;
const RADIUS: f32 = 11.0;
pub const ALERT: Color32 = Color32::from_rgb(0xe8, 0x4f, 0x45);
/// With this few left, each is pointed out, so that a bout does not end in a search.
const LAST_FEW: usize = 2;

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show);
}

pub fn is_among_last(bout: Option<&Bout>) -> bool {
    bout.is_some_and(|bout| bout.is_to_the_last && bout.enemies_left() <= LAST_FEW)
}

fn show(
    mut contexts: EguiContexts,
    camera: Single<(&Camera, &Transform)>,
    enemies: Query<(&Senses, &Fighter, &Transform, Option<&Character>)>,
    (sighting, bout): (Res<PlayerSighting>, Option<Res<Bout>>),
) -> Result {
    let (painter, (camera, eye)) = (backdrop(contexts.ctx_mut()?), *camera);
    let mut names = Vec::new();
    for (senses, fighter, place, character) in &enemies {
        let Ok(point) = camera.world_to_viewport(
            &GlobalTransform::from(*eye),
            place.translation + Vec3::Y * HEIGHT * super::figure::stature(fighter.kind),
        ) else {
            continue;
        };
        // His name and health are at the top of the window.
        if fighter.kind == Kind::Champion && senses.is_alerted() {
            continue;
        }
        let foot = pos2(point.x, point.y) / painter.ctx().zoom_factor();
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
        if let Some(character) = character
            .filter(|_| senses.sees && eye.translation.distance(place.translation) < NAMED_WITHIN)
        {
            names.push((middle - vec2(0.0, RADIUS + 4.0), character.name.as_str()));
        }
        let (sign, fill, colour) = match senses.suspicion {
            _ if senses.has_lost_track() => ("?", 1.0, SEARCHING),
            _ if senses.is_alerted() => ("!", 1.0, ALERT),
            _ if senses.shrugs_for > 0.0 && !senses.sees => ("…", 1.0, FAINT),
            suspicion @ 0.05.. => ("?", suspicion, GOLD),
            _ if is_among_last(bout.as_deref())
                || (sighting.is_sneaking
                    && place.translation.distance(sighting.place.translation) < HEARD_WITHIN) =>
            {
                ("", 0.4, Color32::WHITE)
            }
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
    stack_names(&painter, names);
    Ok(())
}

/// Each stands on its point, or above a lower one that it would cover.
fn stack_names(painter: &Painter, mut names: Vec<(Pos2, &str)>) {
    names.sort_by(|(a, _), (b, _)| b.y.total_cmp(&a.y));
    let mut taken: Vec<egui::Rect> = Vec::new();
    for (foot, name) in names {
        let mut area =
            Align2::CENTER_BOTTOM.anchor_size(foot, plate_size(painter, name, NAME_SIZE));
        while let Some(other) = taken.iter().find(|other| other.intersects(area)) {
            area = area.translate(vec2(0.0, other.min.y - 2.0 - area.max.y));
        }
        plate(painter, area.min, Align2::LEFT_TOP, name, NAME_SIZE, INK);
        taken.push(area);
    }
}
