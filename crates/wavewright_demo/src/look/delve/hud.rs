//! What the hero carries, what a gate will do, and the words that open and close a floor.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, FontId, Painter, Pos2, vec2};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};
use bevy_wavewright::plans::PlanDoor;

use super::map;
use super::map_signs::Sign;
use super::signs::{LockSign, charm_text};
use crate::game::bout::{Bout, Outcome};
use crate::game::delve::Delve;
use crate::game::delve::floor::{Explored, Floor};
use crate::game::delve::gates::{Beyond, Gate, GateAtHand, Hindrance};
use crate::game::delve::loot::{Found, Gains, Loot};
use crate::game::delve::plan::FLOORS;
use crate::game::delve::room_kind::{Charm, RoomKind};
use crate::game::input::KeyNames;
use crate::game::input::bindings::Verb;
use crate::look::hud::{backdrop, headline, key_hints, plate, plate_size};
use crate::screen::Screen;
use crate::theme::{ALARM, FAINT, GOLD, GOOD, INK, PAPER, sentence};

const SECONDS_OF_NEWS: f32 = 5.0;
const SECONDS_OF_HINTS: f32 = 14.0;

pub fn plugin(app: &mut App) {
    let is_running = |time: Res<Time<Virtual>>| !time.is_paused();
    let systems = (show_floor, show_pack, (show_gate, show_found).run_if(is_running));
    app.add_systems(EguiPrimaryContextPass, systems.run_if(in_state(Screen::Delve)));
}

/// What the hero is to do next.
fn aim(delve: &Delve, explored: &Explored, doors: &Query<&PlanDoor>) -> String {
    let shut = doors.iter().filter(|door| !explored.opened.contains(&door.index));
    match shut
        .filter(|door| door.lock.is_some())
        .min_by_key(|door| door.index)
        .and_then(|door| door.lock.as_ref())
    {
        Some(lock) if explored.keys.contains(lock) => {
            format!("Open the {} gate", LockSign::of(lock).name)
        }
        Some(lock) => format!("Find the {} key", LockSign::of(lock).name),
        None if delve.floor() + 1 == FLOORS.len() => "Fell the champion".to_owned(),
        None => "Take the stairs down".to_owned(),
    }
}

fn show_floor(
    mut contexts: EguiContexts,
    (delve, floor, explored, bout): (Res<Delve>, Res<Floor>, Res<Explored>, Res<Bout>),
    doors: Query<&PlanDoor>,
    (keys, at_hand): (KeyNames, Res<GateAtHand>),
) -> Result {
    let context = contexts.ctx_mut()?;
    let (painter, window, title) =
        (backdrop(context), context.content_rect(), FLOORS[delve.floor()].title);
    if !floor.is_ready {
        let text = format!("Floor {} of {}  ·  {title}", delve.floor() + 1, FLOORS.len());
        plate(&painter, window.center(), Align2::CENTER_CENTER, &text, 28.0, INK);
        return Ok(());
    }
    let room = floor.room.and_then(|room| explored.kinds.get(&room));
    let place =
        room.map_or(title.to_owned(), |kind| format!("{title}  ·  {}", kind.traits().title));
    let mut corner = window.right_top() + vec2(-18.0, map::SIZE.y + 22.0);
    for (text, colour) in [(place, INK), (aim(&delve, &explored, &doors), GOLD)] {
        plate(&painter, corner, Align2::RIGHT_TOP, &text, 14.0, colour);
        corner.y += plate_size(&painter, &text, 14.0).y + 5.0;
    }
    match bout.outcome {
        Some(Outcome::Won) if delve.floor() + 1 == FLOORS.len() => {
            headline(&painter, window, "The champion has fallen", GOLD)
        }
        Some(Outcome::Won) => headline(&painter, window, "You go down", GOLD),
        Some(_) => headline(&painter, window, "You have fallen", ALARM),
        None if bout.seconds < SECONDS_OF_HINTS && delve.floor() == 0 && at_hand.0.is_none() => {
            let foot = window.right_bottom() - vec2(18.0, 18.0);
            plate(
                &painter,
                foot,
                Align2::RIGHT_BOTTOM,
                &key_hints(&keys, Screen::Delve).join("\n"),
                14.0,
                INK,
            );
        }
        None => {}
    }
    Ok(())
}

fn show_pack(
    mut contexts: EguiContexts,
    (delve, floor, explored): (Res<Delve>, Res<Floor>, Res<Explored>),
    keys: KeyNames,
) -> Result {
    if !floor.is_ready {
        return Ok(());
    }
    let context = contexts.ctx_mut()?;
    let (painter, mut corner) =
        (backdrop(context), context.content_rect().left_bottom() + vec2(18.0, -18.0));
    let mut line = |text: &str, colour: Color32| {
        plate(&painter, corner, Align2::LEFT_BOTTOM, text, 14.0, colour);
        let size = plate_size(&painter, text, 14.0);
        corner.y -= size.y + 5.0;
        corner + vec2(19.0, size.y / 2.0 + 4.0)
    };
    line(&format!("{} gold", delve.gold), GOLD);
    for charm in Charm::ALL.into_iter().rev().filter(|&charm| delve.count(charm) > 0) {
        let (name, count) = (charm.name(), delve.count(charm));
        let text = if count > 1 { format!("{count} {name}s") } else { format!("1 {name}") };
        match delve.held == Some(charm) {
            true => line(&format!("{text}, held out"), GOOD),
            false => line(&text, INK),
        };
    }
    if !delve.charms.is_empty() {
        line(&format!("Charms ({})", keys.of(Verb::Charm)), FAINT);
    }
    for sign in explored.keys.iter().map(|lock| LockSign::of(lock)) {
        Sign::Key(sign).draw(&painter, line(&format!("      {} key", sign.name), INK), 7.0);
    }
    Ok(())
}

/// The first line is the largest.
fn gate_lines(
    gate: &Gate,
    delve: &Delve,
    explored: &Explored,
    keys: &KeyNames,
) -> Vec<(String, Color32)> {
    let opens = (format!("{} opens the gate", keys.of(Verb::Power)), INK);
    let foretell = |kind: RoomKind| format!("{}: {}", kind.traits().title, kind.traits().promise);
    match (&gate.hindrance, gate.beyond, delve.held) {
        (Some(Hindrance::Locked(lock)), ..) => {
            vec![(format!("Locked: it needs the {} key", LockSign::of(lock).name), ALARM)]
        }
        (Some(Hindrance::Barred), ..) => {
            vec![("Bolted: it opens from the other side".to_owned(), ALARM)]
        }
        (_, Beyond::Decided(kind), _) => {
            vec![opens, (format!("It leads to the {}", kind.traits().title.to_lowercase()), FAINT)]
        }
        (_, Beyond::Planned(kind), _) => vec![opens, (foretell(kind), GOLD)],
        (_, Beyond::Undecided, Some(charm)) => {
            let choice = format!(
                "Your {} decides it. {} holds out another, or none",
                charm.name(),
                keys.of(Verb::Charm)
            );
            vec![opens, (foretell(charm.room()), GOOD), (choice, FAINT)]
        }
        (_, Beyond::Undecided, None) => {
            let mut odds = RoomKind::odds(explored.kinds.values().copied());
            odds.sort_by(|(_, a), (_, b)| b.total_cmp(a));
            let odds = odds.map(|(kind, share)| {
                format!("{} {:.0}%", kind.traits().title, (100.0 * share).max(1.0))
            });
            let choice = (
                format!("{} holds out a charm, which decides the room", keys.of(Verb::Charm)),
                FAINT,
            );
            [opens, (odds.join("  ·  "), GOLD)]
                .into_iter()
                .chain(delve.charms.first().map(|_| choice))
                .collect()
        }
    }
}

fn card(painter: &Painter, foot: Pos2, lines: Vec<(String, Color32)>) {
    let sizes = [18.0].into_iter().chain(std::iter::repeat(14.0));
    let lines: Vec<_> = lines
        .into_iter()
        .zip(sizes)
        .map(|((text, colour), size)| {
            painter.layout_no_wrap(text, FontId::proportional(size), colour)
        })
        .collect();
    let size = lines.iter().fold(egui::Vec2::ZERO, |size, line| {
        vec2(size.x.max(line.size().x), size.y + line.size().y + 3.0)
    });
    let area = Align2::CENTER_BOTTOM.anchor_size(foot, size + vec2(32.0, 16.0));
    painter.rect_filled(area, 10.0, PAPER.gamma_multiply(0.9));
    let mut top = area.center_top() + vec2(0.0, 8.0);
    for line in lines {
        let size = line.size();
        painter.galley(top - vec2(size.x / 2.0, 0.0), line, INK);
        top.y += size.y + 3.0;
    }
}

fn show_gate(
    mut contexts: EguiContexts,
    (at_hand, delve, explored): (Res<GateAtHand>, Res<Delve>, Res<Explored>),
    keys: KeyNames,
) -> Result {
    if let Some(gate) = &at_hand.0 {
        let context = contexts.ctx_mut()?;
        let foot = context.content_rect().center_bottom() - vec2(0.0, 18.0);
        card(&backdrop(context), foot, gate_lines(gate, &delve, &explored, &keys));
    }
    Ok(())
}

fn news(loot: &Loot) -> Vec<(String, Color32)> {
    let title = match loot {
        Loot::Key(lock) => format!("The {} key", LockSign::of(lock).name),
        Loot::Gold(gold) => return vec![(format!("{gold} gold"), GOLD)],
        Loot::Whetstone => "A whetstone".to_owned(),
        Loot::Bread(_) => "Provisions".to_owned(),
        Loot::Spring => "You drink from the spring".to_owned(),
        Loot::Chart(_) => "A chart: your map shows the whole floor".to_owned(),
        Loot::Feast => "A feast".to_owned(),
        Loot::Chest(..) => "A treasure chest".to_owned(),
    };
    let Gains { health, gold, charm, boon } = loot.gains();
    let gains = [
        boon.map(|boon| boon.text().to_owned()),
        charm.map(charm_text),
        (health > 0.0).then(|| format!("{health} health")),
        (gold > 0).then(|| format!("{gold} gold")),
    ];
    [(title, GOLD)]
        .into_iter()
        .chain(gains.into_iter().flatten().map(|text| (sentence(&text), INK)))
        .collect()
}

fn show_found(
    mut contexts: EguiContexts,
    mut found: MessageReader<Found>,
    time: Res<Time>,
    mut last: Local<Option<(Loot, f32)>>,
) -> Result {
    last.take_if(|(_, since)| time.elapsed_secs() - *since > SECONDS_OF_NEWS);
    for Found(loot) in found.read() {
        // A few coins do not cut short the news of something better.
        if !matches!(loot, Loot::Gold(_)) || matches!(*last, None | Some((Loot::Gold(_), _))) {
            *last = Some((loot.clone(), time.elapsed_secs()));
        }
    }
    if let Some((loot, _)) = &*last {
        let context = contexts.ctx_mut()?;
        card(
            &backdrop(context),
            context.content_rect().center_top() + vec2(0.0, 170.0),
            news(loot),
        );
    }
    Ok(())
}
