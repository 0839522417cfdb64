//! The map of what is explored: small in a corner and turning with the view, or whole at a key's press.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, FontId, Painter, Pos2, vec2};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};
use bevy_wavewright::plans::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::TileMap;

use super::map_signs::Sign;
use super::signs::{LockSign, room_colour};
use crate::game::delve::floor::{Explored, FloorLevel};
use crate::game::delve::loot::{Loot, LootId};
use crate::game::delve::plan::FEATURE;
use crate::game::input::Controls;
use crate::game::player::Player;
use crate::game::{Cue, CueKind, Step};
use crate::look::hud::backdrop;
use crate::screen::Screen;
use crate::theme::{FAINT, INK, PAPER};

/// The small map, and its points to a metre.
pub const SIZE: egui::Vec2 = vec2(210.0, 170.0);
const SCALE: f32 = 2.7;
/// Of the whole map, for its legend.
const LEAST_WIDTH: f32 = 700.0;
const CORRIDOR: Color32 = Color32::from_rgb(0x5c, 0x60, 0x78);
const UNDECIDED: Color32 = Color32::from_rgb(0x2e, 0x35, 0x5c);

/// What is known of the floor. Places are X and Z in the world.
#[derive(Resource, Default)]
struct Chart {
    cell_width: f32,
    extent: Vec2,
    cells: Vec<(Vec2, Color32)>,
    titles: Vec<(Vec2, &'static str)>,
    signs: Vec<(Vec2, Sign)>,
    is_whole: bool,
}

pub fn plugin(app: &mut App) {
    let is_here = || in_state(Screen::Delve);
    app.init_resource::<Chart>()
        .add_systems(OnEnter(Screen::Delve), |mut chart: ResMut<Chart>| *chart = default())
        .add_systems(Update, (toggle, redraw).in_set(Step::Show).run_if(is_here()))
        .add_systems(EguiPrimaryContextPass, show.run_if(is_here()));
}

/// The game goes on behind the map, so a blow puts it away. So does a pause, whose menu it would hide.
fn toggle(
    mut controls: ResMut<Controls>,
    mut cues: MessageReader<Cue>,
    time: Res<Time<Virtual>>,
    mut chart: ResMut<Chart>,
) {
    let is_hurt = cues.read().filter(|cue| cue.kind == CueKind::Hurt).count() > 0;
    let is_wanted = chart.is_whole != std::mem::take(&mut controls.toggles_map);
    let is_whole = is_wanted && !is_hurt && !time.is_paused();
    if std::mem::replace(&mut chart.is_whole, is_whole) != is_whole {
        debug!("the map is {}", if is_whole { "opened" } else { "put away" });
    }
}

fn redraw(
    tiles: Single<&GeneratedTiles, With<FloorLevel>>,
    explored: Res<Explored>,
    mut chart: ResMut<Chart>,
) {
    if let Some(plan) =
        tiles.map().plan().filter(|_| explored.is_changed() || chart.cells.is_empty())
    {
        *chart = Chart { is_whole: chart.is_whole, ..Chart::of(tiles.map(), plan, &explored) };
    }
}

impl Chart {
    fn of(map: &TileMap, plan: &LevelPlan, explored: &Explored) -> Self {
        let (layout, mut chart) = (map.layout(), Self::default());
        let place = |cell| Vec3::from(layout.centre(cell)).xz();
        let is_known = |room: usize| explored.is_charted || explored.kinds.contains_key(&room);
        let unknown: Vec<usize> = (0..plan.rooms.len()).filter(|&room| !is_known(room)).collect();
        let hidden = map.cells_of_rooms(&unknown);
        let floor = layout.cells().filter(|&cell| plan.terrain(cell) == Some(Terrain::Floor));
        chart.cells.extend(
            floor.filter(|cell| !hidden.contains(cell)).map(|cell| (place(cell), CORRIDOR)),
        );
        for (index, room) in plan.rooms.iter().enumerate().filter(|&(index, _)| is_known(index)) {
            let (kind, [low, high]) = (explored.kinds.get(&index), room.bounds().map(place));
            let colour = kind.map_or(UNDECIDED, |&kind| room_colour(kind));
            chart.cells.extend(room.cells.iter().map(|&cell| (place(cell), colour)));
            chart.titles.push((
                low.with_x(low.midpoint(high).x),
                kind.map_or("?", |kind| kind.traits().title),
            ));
        }
        for (index, door) in plan.doors.iter().enumerate() {
            if explored.opened.contains(&index) || !door.rooms.into_iter().any(is_known) {
                continue;
            }
            let [cell, _] = door.bounds();
            let way = (place(layout.neighbour(cell, door.facing).unwrap_or(cell)) - place(cell))
                .normalize_or_zero();
            let sign = match &door.lock {
                Some(lock) => Sign::Lock(LockSign::of(lock)),
                None if door.is_one_way => Sign::Shortcut(vec2(way.x, way.y)),
                None => Sign::Gate(vec2(way.x, way.y)),
            };
            chart.signs.push((place(cell), sign));
        }
        for (index, marker) in plan.markers.iter().enumerate() {
            let room = plan.room_at(marker.cell).filter(|&room| is_known(room));
            let Some(room) = room.filter(|_| !explored.taken.contains(&LootId(index))) else {
                continue;
            };
            let sign = match (&marker.kind, &marker.lock) {
                (MarkerKind::Key, Some(lock)) => Sign::Key(LockSign::of(lock)),
                (MarkerKind::Goal, _) => Sign::Goal,
                (MarkerKind::Other(name), _)
                    if name == FEATURE && plan.rooms[room].has_tag("treasure") =>
                {
                    Sign::Treasure
                }
                _ => continue,
            };
            chart.signs.push((place(marker.cell), sign));
        }
        let Size { width, height } = layout.size();
        Self {
            cell_width: layout.cell_width(),
            extent: UVec2::new(width, height).as_vec2() * layout.cell_width(),
            ..chart
        }
    }
}

/// From the world's ground to the screen.
struct Lens {
    middle: Vec2,
    on_screen: Pos2,
    turn: Vec2,
    scale: f32,
}

impl Lens {
    fn way(&self, way: egui::Vec2) -> egui::Vec2 {
        <[f32; 2]>::from(self.turn.rotate(Vec2::new(way.x, way.y))).into()
    }

    fn point(&self, at: Vec2) -> Pos2 {
        self.on_screen + self.way(<[f32; 2]>::from(at - self.middle).into()) * self.scale
    }
}

fn draw(
    painter: &Painter,
    chart: &Chart,
    lens: &Lens,
    more: impl Iterator<Item = (Vec2, Sign)>,
    size: f32,
) {
    let (mut mesh, half) = (egui::Mesh::default(), chart.cell_width / 2.0);
    for &(at, colour) in &chart.cells {
        let first = mesh.vertices.len() as u32;
        for corner in [[-half, -half], [half, -half], [half, half], [-half, half]] {
            mesh.colored_vertex(lens.point(at + Vec2::from(corner)), colour);
        }
        mesh.indices.extend([0, 1, 2, 0, 2, 3].map(|corner| first + corner));
    }
    painter.add(mesh);
    for (at, sign) in chart.signs.iter().copied().chain(more) {
        let sign = match sign {
            Sign::Hero(way) => Sign::Hero(lens.way(way)),
            Sign::Gate(way) => Sign::Gate(lens.way(way)),
            Sign::Shortcut(way) => Sign::Shortcut(lens.way(way)),
            other => other,
        };
        sign.draw(painter, lens.point(at), size);
    }
}

fn show(
    mut contexts: EguiContexts,
    hero: Single<(&Player, &Transform)>,
    loot: Query<(&Loot, &Transform)>,
    chart: Res<Chart>,
) -> Result {
    let (context, (player, place)) = (contexts.ctx_mut()?, *hero);
    let (painter, window, at) = (backdrop(context), context.content_rect(), place.translation.xz());
    let springs = loot
        .iter()
        .filter(|(loot, _)| **loot == Loot::Spring)
        .map(|(_, place)| (place.translation.xz(), Sign::Spring));
    let more = springs.chain([(at, Sign::Hero(-vec2(ops::sin(player.yaw), ops::cos(player.yaw))))]);
    if !chart.is_whole {
        let area = Align2::RIGHT_TOP.anchor_size(window.right_top() + vec2(-18.0, 16.0), SIZE);
        painter.rect_filled(area, 10.0, PAPER.gamma_multiply(0.94));
        let lens = Lens {
            middle: at,
            on_screen: area.center(),
            turn: Vec2::from_angle(player.yaw),
            scale: SCALE,
        };
        draw(&painter.with_clip_rect(area.shrink(5.0)), &chart, &lens, more, 6.5);
        return Ok(());
    }
    let painter = context.layer_painter(egui::LayerId::new(egui::Order::Middle, "map".into()));
    let height = 0.82 * window.height();
    let width = (height * chart.extent.x / chart.extent.y)
        .clamp(LEAST_WIDTH.min(window.width()), window.width());
    let area = egui::Rect::from_center_size(window.center(), vec2(width, height));
    painter.rect_filled(area, 10.0, PAPER.gamma_multiply(0.97));
    let sheet = area.with_max_y(area.max.y - 40.0).shrink(8.0);
    let scale = (sheet.width() / chart.extent.x).min(sheet.height() / chart.extent.y);
    let lens = Lens { middle: Vec2::ZERO, on_screen: sheet.center(), turn: Vec2::X, scale };
    draw(&painter, &chart, &lens, more, 9.0);
    for &(at, title) in &chart.titles {
        painter.text(
            lens.point(at) + vec2(0.0, 3.0),
            Align2::CENTER_CENTER,
            title,
            FontId::proportional(14.0),
            INK,
        );
    }
    let words = Sign::LEGEND.map(|(sign, name)| {
        (sign, painter.layout_no_wrap(name.to_owned(), FontId::proportional(14.0), FAINT))
    });
    let width = |text: &egui::Galley| text.size().x + 38.0;
    let mut next = area.center_bottom()
        - vec2(words.iter().map(|(_, text)| width(text)).sum::<f32>() / 2.0 - 14.0, 24.0);
    for (sign, text) in words {
        sign.draw(&painter, next, 7.5);
        let after = next + vec2(width(&text), 0.0);
        painter.galley(next + vec2(14.0, -text.size().y / 2.0), text, FAINT);
        next = after;
    }
    Ok(())
}
