//! Health, weapon and enemies left, and the words that open and close a bout.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, FontId, Painter, Pos2, Shape, Stroke, pos2, vec2};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};

use crate::game::bout::{Bout, Outcome};
use crate::game::fighter::{Fighter, Kind, Stance};
use crate::game::player::Player;
use crate::screen::Screen;
use crate::theme::{ALARM, FAINT, GOLD, INK, PAPER};

const SECONDS_BEFORE_LEAVING: f32 = 4.5;
const SECONDS_OF_HINTS: f32 = 10.0;
const HEALTHY: Color32 = Color32::from_rgb(0x6f, 0xd6, 0xb0);

pub fn plugin(app: &mut App) {
    let is_armed = in_state(Screen::Bout).or_else(in_state(Screen::Tutorial));
    app.add_systems(
        EguiPrimaryContextPass,
        (show_player.run_if(is_armed), show_bout.run_if(resource_exists::<Bout>)),
    )
    .add_systems(Update, leave.run_if(resource_exists::<Bout>));
}

pub fn backdrop(context: &egui::Context) -> Painter {
    context.layer_painter(egui::LayerId::background())
}

/// Words on a dark plate.
pub fn plate(painter: &Painter, at: Pos2, align: Align2, text: &str, size: f32, colour: Color32) {
    let words = painter.layout_no_wrap(text.to_owned(), FontId::proportional(size), colour);
    let padding = vec2(0.8, 0.4) * size;
    let area = align.anchor_size(at, words.size() + 2.0 * padding);
    painter.rect_filled(area, 10.0, PAPER.gamma_multiply(0.85));
    painter.galley(area.min + padding, words, colour);
}

fn show_player(
    mut contexts: EguiContexts,
    player: Single<&Fighter, With<Player>>,
    time: Res<Time>,
    mut trailing: Local<f32>,
) -> Result {
    let context = contexts.ctx_mut()?;
    let (painter, window, health) =
        (backdrop(context), context.content_rect(), player.health_share());
    // What was just lost lingers on the bar, and reddens the window's edge.
    *trailing = (*trailing - 0.3 * time.delta_secs()).max(health);
    for ring in 0..12 {
        let strength = ((*trailing - health) * 5.0).min(0.6) * (1.0 - ring as f32 / 12.0);
        painter.rect_stroke(
            window.shrink(ring as f32 * 6.0),
            0.0,
            Stroke::new(6.0, Color32::from_rgb(0xe8, 0x40, 0x40).gamma_multiply(strength)),
            egui::StrokeKind::Inside,
        );
    }
    let bar = egui::Rect::from_min_size(window.min + vec2(24.0, 22.0), vec2(220.0, 14.0));
    painter.rect_filled(bar.expand(5.0), 10.0, PAPER.gamma_multiply(0.85));
    for (share, colour) in [(*trailing, INK), (health, if health < 0.3 { ALARM } else { HEALTHY })]
    {
        painter.rect_filled(bar.with_max_x(bar.min.x + bar.width() * share), 6.0, colour);
    }
    weapons(&painter, window.max - vec2(70.0, 52.0), player.stance);
    Ok(())
}

/// A sword and a shield, of which the one in use is lit.
fn weapons(painter: &Painter, middle: Pos2, stance: Stance) {
    painter.rect_filled(
        egui::Rect::from_center_size(middle, vec2(104.0, 66.0)),
        12.0,
        PAPER.gamma_multiply(0.85),
    );
    let tint = |is_used: bool| match stance {
        Stance::Reel | Stance::Fallen => FAINT.gamma_multiply(0.5),
        _ if is_used => GOLD,
        _ => INK,
    };
    let (sword, shield) =
        (tint(matches!(stance, Stance::WindUp | Stance::Strike)), tint(stance == Stance::Block));
    let draw = |corners: &[[f32; 2]], colour| {
        painter.add(Shape::convex_polygon(
            corners.iter().map(|&corner| middle + corner.into()).collect(),
            colour,
            Stroke::NONE,
        ));
    };
    draw(&[[-24.0, -25.0], [-20.0, -18.0], [-20.0, 10.0], [-28.0, 10.0], [-28.0, -18.0]], sword);
    draw(&[[-35.0, 11.0], [-13.0, 11.0], [-13.0, 15.0], [-35.0, 15.0]], sword);
    draw(&[[-26.0, 15.0], [-22.0, 15.0], [-22.0, 25.0], [-26.0, 25.0]], sword);
    draw(
        &[[20.0, -21.0], [37.0, -15.0], [35.0, 8.0], [20.0, 22.0], [5.0, 8.0], [3.0, -15.0]],
        shield,
    );
}

fn show_bout(mut contexts: EguiContexts, bout: Res<Bout>, fighters: Query<&Fighter>) -> Result {
    let context = contexts.ctx_mut()?;
    let (painter, window) = (backdrop(context), context.content_rect());
    let foot = pos2(window.center().x, window.max.y - 20.0);
    if fighters.is_empty() {
        plate(&painter, foot, Align2::CENTER_BOTTOM, "The ground takes shape…", 18.0, INK);
        return Ok(());
    }
    let left = fighters
        .iter()
        .filter(|fighter| fighter.kind != Kind::Player && fighter.is_alive())
        .count();
    let count = format!("{left} {} left", if left == 1 { "enemy" } else { "enemies" });
    plate(&painter, window.right_top() + vec2(-18.0, 16.0), Align2::RIGHT_TOP, &count, 16.0, INK);
    let headline = window.center() - vec2(0.0, window.height() * 0.22);
    match bout.outcome {
        Some(Outcome::Won) => plate(
            &painter,
            headline,
            Align2::CENTER_CENTER,
            &format!("Victory, in {:.0} seconds", bout.seconds),
            40.0,
            GOLD,
        ),
        Some(Outcome::Lost) => {
            plate(&painter, headline, Align2::CENTER_CENTER, "You have fallen", 40.0, ALARM)
        }
        None if bout.seconds < SECONDS_OF_HINTS => {
            let hints = "Left click strikes  ·  Right click blocks  ·  Shift sneaks  ·  Tab shows \
                         their minds";
            plate(&painter, foot, Align2::CENTER_BOTTOM, hints, 14.0, INK);
        }
        None => {}
    }
    Ok(())
}

fn leave(bout: Res<Bout>, mut next: ResMut<NextState<Screen>>) {
    if bout.seconds_over > SECONDS_BEFORE_LEAVING {
        next.set(Screen::Room);
    }
}
