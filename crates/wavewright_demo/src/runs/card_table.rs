//! Between two bouts: what the enemies have learned, three cards, and what each would change.

use std::collections::BTreeMap;

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, FontId, RichText, Stroke, Ui, vec2};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};

use crate::game::choices::Choices;
use crate::game::fighter::Kind;
use crate::game::game_assets::GameAssets;
use crate::game::run::adaptation::{shares, worst_first};
use crate::game::run::cards::Card;
use crate::game::run::{ROUNDS, Run};
use crate::screen::Screen;
use crate::theme::{
    ALARM, BUTTON, FAINT, GOLD, GOOD, INK, PAPER, PanelAreas, big_button, heading, title,
};

const CARD: egui::Vec2 = vec2(226.0, 130.0);
/// The share of a block has to move by this much to be worth a line.
const NOTABLE: f32 = 0.08;

/// By block, the share of the enemies that have it.
type Shares = BTreeMap<String, f32>;

#[derive(Resource)]
struct Table {
    chosen: Option<Card>,
    /// In the last bout, in the next, and in the next with the chosen card.
    before: Shares,
    next: Shares,
    with_card: Shares,
}

/// Something of a bout that a card may change.
struct Figure {
    name: &'static str,
    value: f32,
    unit: &'static str,
}

pub fn plugin(app: &mut App) {
    let is_running = |time: Res<Time<Virtual>>| !time.is_paused();
    app.add_systems(OnEnter(Screen::Cards), deal).add_systems(
        EguiPrimaryContextPass,
        show.run_if(in_state(Screen::Cards).and_then(is_running)),
    );
}

fn shares_of(choices: &Choices, game_assets: &GameAssets) -> Shares {
    shares(&choices.minds(game_assets).unwrap_or_default())
}

fn deal(run: Res<Run>, game_assets: Res<GameAssets>, mut commands: Commands) {
    let learned = run.fought.last().map(|bout| bout.learned.clone()).unwrap_or_default();
    let before = shares_of(&Choices { learned, ..run.choices.clone() }, &game_assets);
    let next = shares_of(&run.choices, &game_assets);
    commands.insert_resource(Table { chosen: None, before, with_card: next.clone(), next });
}

fn show(
    mut contexts: EguiContexts,
    (mut run, mut table, mut choices, mut areas): (
        ResMut<Run>,
        ResMut<Table>,
        ResMut<Choices>,
        ResMut<PanelAreas>,
    ),
    game_assets: Res<GameAssets>,
    mut next: ResMut<NextState<Screen>>,
) -> Result {
    let (context, mut chosen) = (contexts.ctx_mut()?, table.chosen);
    areas.show(context, "next bout", Align2::LEFT_TOP, 250.0, |ui| next_bout(ui, &run, &table));
    if let Some(card) = table.chosen {
        areas.show(context, "effect", Align2::RIGHT_TOP, 250.0, |ui| {
            effect(ui, card, [&run.choices, &choices], &table)
        });
    }
    areas.show(context, "cards", Align2::CENTER_BOTTOM, 3.0 * CARD.x + 16.0, |ui| {
        ui.horizontal(|ui| {
            for &card in &run.offer {
                if draw_card(ui, card, table.chosen == Some(card)).clicked() {
                    chosen = Some(card);
                }
            }
        });
        let text = table.chosen.map_or("Pick a card to see what it changes".to_owned(), |card| {
            format!("Take {}, and fight", card.text().title)
        });
        let is_taken = ui
            .add_enabled_ui(table.chosen.is_some() || run.offer.is_empty(), |ui| {
                big_button(ui, &text).clicked()
            })
            .inner;
        if is_taken {
            run.take(table.chosen);
            next.set(Screen::Bout);
        }
    });
    if chosen != table.chosen {
        debug!("a card is looked at: {chosen:?}");
        *choices = run.choices.clone();
        choices.cards.extend(chosen);
        (table.chosen, table.with_card) = (chosen, shares_of(&choices, &game_assets));
    }
    Ok(())
}

fn draw_card(ui: &mut Ui, card: Card, is_chosen: bool) -> egui::Response {
    let (area, response) = ui.allocate_exact_size(CARD, egui::Sense::click());
    let edge = match (is_chosen, response.hovered() || response.has_focus()) {
        (true, _) => Stroke::new(3.0, GOLD),
        (_, true) => Stroke::new(2.0, INK),
        _ => Stroke::NONE,
    };
    ui.painter().rect(area, 10.0, BUTTON, edge, egui::StrokeKind::Inside);
    let layout = egui::Layout::top_down(egui::Align::Min);
    let (mut face, text) = (
        ui.new_child(egui::UiBuilder::new().max_rect(area.shrink(14.0)).layout(layout)),
        card.text(),
    );
    let corner = area.right_top() + vec2(-26.0, 26.0);
    ui.painter().circle_filled(corner, 18.0, if is_chosen { GOLD } else { PAPER });
    let (font, colour) = (FontId::proportional(21.0), if is_chosen { PAPER } else { GOLD });
    ui.painter().text(corner, Align2::CENTER_CENTER, emblem(card), font, colour);
    face.label(RichText::new(text.title).size(20.0).color(GOLD));
    face.add_space(4.0);
    face.label(RichText::new(text.gain).size(14.0).color(GOOD));
    face.label(RichText::new(text.price).size(14.0).color(ALARM));
    response
}

/// From egui's own fonts.
fn emblem(card: Card) -> char {
    match card {
        Card::Barricades => '📦',
        Card::ClearField => '🌾',
        Card::Flood => '💧',
        Card::HighPlaces => '🏰',
        Card::LightsOut => '🌙',
        Card::RestlessEarth => '🌋',
        Card::CutTongues => '🔕',
        Card::BadBlood => '🔥',
        Card::CodeOfHonour => '⚖',
        Card::HeavyBlade => '🔨',
        Card::ThickMail => '🛡',
        Card::Bloodthirst => '❤',
        Card::Duellist => '⚔',
        Card::FleetFoot => '🏃',
    }
}

fn percent(shares: &Shares, block: &str) -> f32 {
    shares.get(block).map_or(0.0, |share| (share * 100.0).round())
}

fn next_bout(ui: &mut Ui, run: &Run, table: &Table) {
    ui.label(
        RichText::new(format!("BOUT {} OF {}", run.fought.len() + 1, ROUNDS.len()))
            .size(11.0)
            .color(FAINT),
    );
    title(ui, run.choices.ground.plan().title);
    let ranks = run.choices.ranks();
    ui.label(format!(
        "{} enemies{}.",
        ranks.len(),
        if ranks.contains(&Kind::Champion) { ", and the last is the champion" } else { "" }
    ));
    heading(ui, "THEY ADAPT");
    let lessons = run.fought.last().map(|bout| worst_first(&bout.harm)).unwrap_or_default();
    if lessons.is_empty() {
        ui.label("None of their tricks hurt you, so they have learned nothing.");
    }
    for (block, harm) in lessons.into_iter().take(3) {
        ui.label(RichText::new(format!("\"{block}\" cost you {harm:.0} health.")).color(ALARM));
        let [before, next] = [&table.before, &table.next].map(|shares| percent(shares, block));
        ui.label(if next > before {
            format!("{next}% of them will know it, up from {before}%.")
        } else {
            "They will lean on it more.".to_owned()
        });
    }
    if !run.choices.cards.is_empty() {
        heading(ui, "YOU HOLD");
    }
    for text in run.choices.cards.iter().map(|card| card.text()) {
        ui.label(RichText::new(text.title).color(GOLD))
            .on_hover_text(format!("{} {}", text.gain, text.price));
    }
}

fn figures(choices: &Choices) -> Vec<Figure> {
    let rules = choices.rules();
    let (hero, swordsman) = (Kind::Player.stats(&rules), Kind::Swordsman.stats(&rules));
    let plain = |name, value| Figure { name, value, unit: "" };
    let share = |name, factor: f32| Figure { name, value: factor * 100.0, unit: "%" };
    vec![
        plain("Your health", hero.health),
        plain("Your blow", hero.damage),
        plain("Healed by a kill", rules.healing),
        share("Time of a swing", rules.swing_time),
        share("Your speed", rules.speed),
        share("Your noise", rules.noise),
        share("Time to parry", rules.parry_time),
        share("Through the shield", rules.through_shield),
        share("Power recharges", rules.power),
        plain("Enemies", choices.ranks().len() as f32),
        plain("A swordsman's health", swordsman.health),
        share("Their blows", rules.enemy_damage),
        share("Their arrows", rules.arrows),
        share("Their speed", rules.enemy_pace),
        share("Their sight", rules.sight),
        Figure { name: "A shout carries", value: rules.earshot, unit: " m" },
        share("The ground shifts", rules.shifts),
        share("Cover", rules.cover),
        share("Raised ground", rules.heights),
        share("Water", rules.water),
    ]
}

fn effect(ui: &mut Ui, card: Card, [without, with]: [&Choices; 2], table: &Table) {
    title(ui, card.text().title);
    egui::Grid::new("figures").min_col_width(44.0).show(ui, |ui| {
        let mut row = |name: &str, [before, after]: [f32; 2], unit: &str| {
            ui.add(egui::Label::new(name).wrap_mode(egui::TextWrapMode::Extend));
            ui.label(RichText::new(format!("{before:.0}{unit}")).color(FAINT));
            ui.label(RichText::new(format!("to {after:.0}{unit}")).color(GOLD));
            ui.end_row();
        };
        for (before, after) in figures(without)
            .into_iter()
            .zip(figures(with))
            .filter(|(before, after)| before.value != after.value)
        {
            row(before.name, [before.value, after.value], before.unit);
        }
        for block in table.next.keys() {
            let both = [&table.next, &table.with_card].map(|shares| percent(shares, block));
            if (both[0] - both[1]).abs() >= NOTABLE * 100.0 {
                row(&format!("Know \"{block}\""), both, "%");
            }
        }
    });
    if card.changes_ground() {
        let note = RichText::new("The table shows the ground that you would get.");
        ui.label(note.size(11.5).color(FAINT));
    }
}
