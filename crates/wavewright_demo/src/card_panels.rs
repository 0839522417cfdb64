//! The panels in which a card is taken: what the enemies have learned, three cards, and what each would change.

use std::collections::BTreeMap;

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, FontId, RichText, Stroke, Ui, vec2};

use crate::game::choices::Choices;
use crate::game::fighter::Kind;
use crate::game::game_assets::GameAssets;
use crate::game::run::adaptation::{HarmByBlock, shares, worst_first};
use crate::game::run::cards::Card;
use crate::theme::{
    ALARM, BUTTON, FAINT, GOLD, GOOD, INK, PAPER, PanelAreas, big_button, heading, title,
};

const CARD: egui::Vec2 = vec2(226.0, 136.0);
/// The height that the panels at the sides leave to the cards.
const ROOM_FOR_CARDS: f32 = CARD.y + 86.0;
/// The share of a block has to move by this much to be worth a line.
const NOTABLE: f32 = 0.08;

/// By block, the share of the enemies that have it.
type Shares = BTreeMap<String, f32>;

#[derive(Resource)]
pub struct Table {
    pub chosen: Option<Card>,
    offer: Vec<Card>,
    /// For what comes next, without a new card.
    choices: Choices,
    /// In the last fight.
    harm: HarmByBlock,
    /// In the last fight, in the next, and in the next with the chosen card.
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

fn shares_of(choices: &Choices, game_assets: &GameAssets) -> Shares {
    shares(&choices.minds(game_assets).unwrap_or_default())
}

impl Table {
    /// The enemies had `learned` so much before the last fight, in which they did `harm`.
    pub fn new(
        offer: Vec<Card>,
        choices: Choices,
        learned: BTreeMap<String, f64>,
        harm: HarmByBlock,
        game_assets: &GameAssets,
    ) -> Self {
        let before = shares_of(&Choices { learned, ..choices.clone() }, game_assets);
        let next = shares_of(&choices, game_assets);
        Self { chosen: None, offer, choices, harm, before, with_card: next.clone(), next }
    }

    /// With the chosen card.
    pub fn choices(&self) -> Choices {
        let mut choices = self.choices.clone();
        choices.cards.extend(self.chosen);
        choices
    }

    /// Says whether the chosen card is taken. `what_comes` heads the left panel, and `onwards` ends the button's words.
    pub fn show(
        &mut self,
        context: &egui::Context,
        areas: &mut PanelAreas,
        game_assets: &GameAssets,
        onwards: &str,
        what_comes: impl FnOnce(&mut Ui),
    ) -> bool {
        let (mut chosen, mut is_taken, side) = (self.chosen, false, vec2(260.0, ROOM_FOR_CARDS));
        areas.show_leaving(context, "what comes", Align2::LEFT_TOP, side, |ui| {
            what_comes(ui);
            lessons(ui, self);
        });
        if let Some(card) = self.chosen {
            areas.show_leaving(context, "effect", Align2::RIGHT_TOP, side, |ui| {
                effect(ui, card, self)
            });
        }
        areas.show(context, "cards", Align2::CENTER_BOTTOM, 3.0 * CARD.x + 16.0, |ui| {
            ui.horizontal(|ui| {
                for &card in &self.offer {
                    if draw_card(ui, card, self.chosen == Some(card)).clicked() {
                        chosen = Some(card);
                    }
                }
            });
            let text = match self.chosen {
                Some(card) => format!("Take {}, and {onwards}", card.text().title),
                None if self.offer.is_empty() => format!("No card is left: {onwards}"),
                None => "Pick a card to see what it changes".to_owned(),
            };
            let may_go_on = self.chosen.is_some() || self.offer.is_empty();
            is_taken = ui.add_enabled_ui(may_go_on, |ui| big_button(ui, &text).clicked()).inner;
        });
        if chosen != self.chosen {
            debug!("a card is looked at: {chosen:?}");
            self.chosen = chosen;
            self.with_card = shares_of(&self.choices(), game_assets);
        }
        is_taken
    }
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

fn lessons(ui: &mut Ui, table: &Table) {
    heading(ui, "THEY ADAPT");
    let lessons = worst_first(&table.harm);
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
    if !table.choices.cards.is_empty() {
        heading(ui, "YOU HOLD");
    }
    for text in table.choices.cards.iter().map(|card| card.text()) {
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
        match choices.floor {
            Some(_) => plain("More guards at the goal", rules.more_enemies as f32),
            None => plain("Enemies", choices.ranks().len() as f32),
        },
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

fn effect(ui: &mut Ui, card: Card, table: &Table) {
    title(ui, card.text().title);
    egui::Grid::new("figures").min_col_width(44.0).show(ui, |ui| {
        let mut row = |name: &str, [before, after]: [f32; 2], unit: &str| {
            ui.add(egui::Label::new(name).wrap_mode(egui::TextWrapMode::Extend));
            ui.label(RichText::new(format!("{before:.0}{unit}")).color(FAINT));
            ui.label(RichText::new(format!("to {after:.0}{unit}")).color(GOLD));
            ui.end_row();
        };
        for (before, after) in figures(&table.choices)
            .into_iter()
            .zip(figures(&table.choices()))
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
        ui.label(note.size(13.0).color(FAINT));
    }
}
