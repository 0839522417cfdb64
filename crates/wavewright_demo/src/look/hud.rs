//! Health, power and stealth, the enemies left, and the words that open and close a bout.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, FontId, Painter, Pos2, Shape, Stroke, pos2, vec2};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};

use crate::game::Notice;
use crate::game::bout::{Bout, Outcome};
use crate::game::character::Character;
use crate::game::choices::Choices;
use crate::game::fighter::{Fighter, Kind};
use crate::game::ground::changes::{Cause, Changes};
use crate::game::input::KeyNames;
use crate::game::input::bindings::Verb;
use crate::game::player::{Player, PlayerSighting};
use crate::game::run::ROUNDS;
use crate::game::senses::Senses;
use crate::screen::Screen;
use crate::theme::{ALARM, FAINT, GOLD, GOOD, INK, PAPER};

const SECONDS_OF_NOTICE: f32 = 3.0;
const POWER: Color32 = Color32::from_rgb(0x5f, 0xdc, 0xec);
const SECONDS_OF_HINTS: f32 = 10.0;
/// As shares of the size of its letters.
const PLATE_PADDING: egui::Vec2 = vec2(0.8, 0.4);

pub fn plugin(app: &mut App) {
    let is_in_the_arena = || in_state(Screen::Bout).or_else(in_state(Screen::Tutorial));
    let in_the_arena = (show_power, show_notice, show_bout.run_if(resource_exists::<Bout>));
    let anywhere = (show_health, show_stealth, show_champion);
    app.add_systems(EguiPrimaryContextPass, in_the_arena.run_if(is_in_the_arena())).add_systems(
        EguiPrimaryContextPass,
        anywhere.run_if(is_in_the_arena().or_else(in_state(Screen::Delve))),
    );
}

pub fn backdrop(context: &egui::Context) -> Painter {
    context.layer_painter(egui::LayerId::background())
}

/// Words on a dark plate.
pub fn plate(painter: &Painter, at: Pos2, align: Align2, text: &str, size: f32, colour: Color32) {
    let words = painter.layout_no_wrap(text.to_owned(), FontId::proportional(size), colour);
    let padding = PLATE_PADDING * size;
    let area = align.anchor_size(at, words.size() + 2.0 * padding);
    painter.rect_filled(area, 10.0, PAPER.gamma_multiply(0.94));
    painter.galley(area.min + padding, words, colour);
}

pub fn plate_size(painter: &Painter, text: &str, size: f32) -> egui::Vec2 {
    let words = painter.layout_no_wrap(text.to_owned(), FontId::proportional(size), INK);
    words.size() + 2.0 * PLATE_PADDING * size
}

fn show_health(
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
    let bar = egui::Rect::from_min_size(
        window.min + vec2(24.0, 22.0),
        vec2(2.2 * player.stats.health, 14.0),
    );
    painter.rect_filled(bar.expand(5.0), 10.0, PAPER.gamma_multiply(0.85));
    for (share, colour) in [(*trailing, INK), (health, if health < 0.3 { ALARM } else { GOOD })] {
        painter.rect_filled(bar.with_max_x(bar.min.x + bar.width() * share), 6.0, colour);
    }
    Ok(())
}

fn show_power(
    mut contexts: EguiContexts,
    _: Single<&Player>,
    changes: Res<Changes>,
    keys: KeyNames,
) -> Result {
    let context = contexts.ctx_mut()?;
    power(
        &backdrop(context),
        context.content_rect().max - vec2(58.0, 58.0),
        changes.charge,
        &keys.of(Verb::Power),
    );
    Ok(())
}

/// A ring that fills, around the key that uses it.
fn power(painter: &Painter, middle: Pos2, charge: f32, key: &str) {
    painter.circle_filled(middle, 38.0, PAPER.gamma_multiply(0.85));
    let colour = if charge == 1.0 { POWER } else { FAINT };
    let point = |step: u8| {
        middle
            + 30.0
                * egui::Vec2::angled(
                    (f32::from(step) / 48.0 * charge - 0.25) * std::f32::consts::TAU,
                )
    };
    painter.add(Shape::line((0..=48).map(point).collect(), Stroke::new(5.0, colour)));
    painter.text(
        middle - vec2(0.0, 6.0),
        Align2::CENTER_CENTER,
        key,
        FontId::proportional(if key.len() > 3 { 11.0 } else { 22.0 }),
        colour,
    );
    painter.text(
        middle + vec2(0.0, 13.0),
        Align2::CENTER_CENTER,
        "power",
        FontId::proportional(12.0),
        colour,
    );
}

fn show_stealth(
    mut contexts: EguiContexts,
    enemies: Query<&Senses>,
    sighting: Res<PlayerSighting>,
) -> Result {
    let (text, colour) = match sighting.is_in_the_dark {
        _ if enemies.is_empty() => return Ok(()),
        _ if enemies.iter().any(|senses| senses.is_alerted() && !senses.has_lost_track()) => {
            ("Hunted", ALARM)
        }
        _ if enemies.iter().any(Senses::is_alerted) => ("They are searching", GOLD),
        _ if enemies.iter().any(|senses| senses.suspicion > 0.05) => ("Someone suspects", GOLD),
        true => ("Unseen, in the dark", POWER),
        false => ("Unseen", GOOD),
    };
    plate(&backdrop(contexts.ctx_mut()?), pos2(19.0, 48.0), Align2::LEFT_TOP, text, 14.0, colour);
    Ok(())
}

fn show_notice(
    mut contexts: EguiContexts,
    mut notices: MessageReader<Notice>,
    (changes, time): (Res<Changes>, Res<Time>),
    mut last: Local<Option<(Notice, f32)>>,
) -> Result {
    *last = notices.read().last().map(|&notice| (notice, time.elapsed_secs())).or(*last);
    let text = match last
        .filter(|(_, since)| time.elapsed_secs() - since < SECONDS_OF_NOTICE)
        .map(|(notice, _)| notice)
    {
        Some(Notice::Reinforcements) => "More of them come on",
        Some(Notice::Champion) => "The champion comes on",
        Some(Notice::GivenAway) => "You have been still too long: one of them is on your trail",
        Some(Notice::NothingFits) => "Nothing can rise there without cutting someone off",
        None if changes.current.is_some_and(|change| change.cause == Cause::Shift) => {
            "The ground shifts"
        }
        None => return Ok(()),
    };
    let context = contexts.ctx_mut()?;
    plate(
        &backdrop(context),
        context.content_rect().center_bottom() - vec2(0.0, 64.0),
        Align2::CENTER_BOTTOM,
        text,
        17.0,
        GOLD,
    );
    Ok(())
}

fn show_bout(
    mut contexts: EguiContexts,
    (bout, choices, keys): (Res<Bout>, Res<Choices>, KeyNames),
    fighters: Query<&Fighter>,
) -> Result {
    let context = contexts.ctx_mut()?;
    let (painter, window) = (backdrop(context), context.content_rect());
    let foot = pos2(window.center().x, window.max.y - 20.0);
    let round = choices
        .round
        .map(|round| format!("Bout {} of {}  ·  ", round + 1, ROUNDS.len()))
        .unwrap_or_default();
    if fighters.is_empty() {
        plate(
            &painter,
            foot,
            Align2::CENTER_BOTTOM,
            &format!("{round}{}", choices.ground.plan().title),
            26.0,
            INK,
        );
        return Ok(());
    }
    let count = format!(
        "{round}{} {} left",
        bout.enemies_left(),
        if bout.enemies_left() == 1 { "enemy" } else { "enemies" }
    );
    plate(&painter, window.right_top() + vec2(-18.0, 16.0), Align2::RIGHT_TOP, &count, 16.0, INK);
    match bout.outcome {
        Some(Outcome::Won) => {
            headline(&painter, window, &format!("Victory, in {:.0} seconds", bout.seconds), GOLD)
        }
        Some(_) => headline(&painter, window, "You have fallen", ALARM),
        None if bout.seconds < SECONDS_OF_HINTS && choices.round.unwrap_or(0) == 0 => {
            let hints = key_hints(&keys, Screen::Bout).join("\n");
            plate(
                &painter,
                window.right_bottom() - vec2(18.0, 108.0),
                Align2::RIGHT_BOTTOM,
                &hints,
                14.0,
                INK,
            );
        }
        None => {}
    }
    Ok(())
}

fn show_champion(mut contexts: EguiContexts, fighters: Query<(&Fighter, &Character)>) -> Result {
    let context = contexts.ctx_mut()?;
    let (painter, window) = (backdrop(context), context.content_rect());
    if let Some((champion, character)) =
        fighters.iter().find(|(fighter, _)| fighter.kind == Kind::Champion && fighter.is_alive())
    {
        let bar =
            egui::Rect::from_center_size(window.center_top() + vec2(0.0, 62.0), vec2(300.0, 9.0));
        plate(
            &painter,
            bar.center_top() - vec2(0.0, 8.0),
            Align2::CENTER_BOTTOM,
            &format!("The {}", character.name),
            16.0,
            GOLD,
        );
        painter.rect_filled(bar.expand(4.0), 8.0, PAPER.gamma_multiply(0.85));
        painter.rect_filled(
            bar.with_max_x(bar.min.x + bar.width() * champion.health_share()),
            4.0,
            GOLD,
        );
    }
    Ok(())
}

pub fn headline(painter: &Painter, window: egui::Rect, text: &str, colour: Color32) {
    let at = window.center() - vec2(0.0, window.height() * 0.22);
    plate(painter, at, Align2::CENTER_CENTER, text, 40.0, colour);
}

pub fn key_hints(keys: &KeyNames, screen: Screen) -> Vec<String> {
    let moves = [
        (Verb::Strike, "strikes"),
        (Verb::Block, "blocks and parries"),
        (Verb::Dodge, "dodges"),
        (Verb::Sneak, "sneaks"),
        (Verb::Inspect, "shows their minds"),
    ];
    let more: &[_] = match screen {
        Screen::Delve => &[
            (Verb::Power, "opens a gate"),
            (Verb::Charm, "holds out a charm"),
            (Verb::Map, "shows the map"),
        ],
        _ => &[(Verb::Power, "raises cover")],
    };
    moves.iter().chain(more).map(|&(verb, effect)| format!("{} {effect}", keys.of(verb))).collect()
}
