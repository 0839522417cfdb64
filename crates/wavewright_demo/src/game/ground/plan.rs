//! The three grounds: what is asked of each, and which candidate is best to play on.

use bevy::prelude::*;
use bevy_wavewright::prelude::*;
use bevy_wavewright::tiles::{Cell, Count, Pin, Prefer, Road, Scatter, SetPiece, TileMap};
use bevy_wavewright::wavewright::tiles::TileVariant;
use clap::ValueEnum;

use crate::game::choices::Choices;
use crate::game::fighter::Kind::{self, Archer, Brute, Swordsman};
use crate::game::game_assets::GameAssets;

const FORT: [[&str; 3]; 3] = [
    ["fort corner 0", "fort wall 0", "fort corner 3"],
    ["fort wall 1", "fort yard", "fort wall 3"],
    ["fort corner 1", "fort gate 0", "fort corner 2"],
];
/// The collapse starts in this many places, so that no one kind of area floods the ground.
const STARTS: u32 = 12;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum GroundKind {
    /// Ruins, ponds, bridges and raised ground, in full sun
    Colosseum,
    /// Stairs, drops, and archers on the terraces
    Town,
    /// Twisted tunnels, where only the lanterns give you away
    Mine,
}

pub struct Plan {
    pub title: &'static str,
    /// In cells.
    pub side: u32,
    layers: u32,
    /// Where the player comes in, and where the enemies fall back to.
    pub start: [u32; 2],
    pub camp: [u32; 2],
    /// The tag of what one can hide behind, and the least number of such tiles.
    pub cover: &'static str,
    least_cover: usize,
    /// The enemies, in the order that they come.
    pub ranks: &'static [Kind],
    /// What the range of their sight is multiplied by.
    pub sight: f32,
    /// How far a shout carries.
    pub earshot: f32,
    /// How far off they notice that one of them has fallen.
    pub fall_noticed: f32,
}

impl GroundKind {
    pub const ALL: [Self; 3] = [Self::Colosseum, Self::Town, Self::Mine];

    /// As a report has it.
    pub fn name(self) -> &'static str {
        ["colosseum", "town", "mine"][self as usize]
    }

    pub fn plan(self) -> Plan {
        match self {
            Self::Colosseum => Plan {
                title: "The colosseum",
                side: 15,
                layers: 1,
                start: [7, 14],
                camp: [7, 1],
                cover: "cover",
                least_cover: 14,
                ranks: &[Swordsman, Archer, Brute, Swordsman, Swordsman],
                earshot: 15.0,
                fall_noticed: 26.0,
                sight: 1.35,
            },
            Self::Town => Plan {
                title: "The hill town",
                side: 13,
                layers: 4,
                start: [6, 12],
                camp: [6, 1],
                cover: "house",
                least_cover: 28,
                ranks: &[Swordsman, Archer, Brute, Archer, Swordsman, Archer, Archer],
                earshot: 18.0,
                fall_noticed: 20.0,
                sight: 1.3,
            },
            Self::Mine => Plan {
                title: "The twisted mine",
                side: 16,
                layers: 1,
                start: [8, 14],
                camp: [8, 2],
                cover: "cover",
                least_cover: 10,
                ranks: &[Swordsman, Archer, Brute, Swordsman, Brute, Swordsman, Brute],
                earshot: 14.0,
                fall_noticed: 5.0,
                sight: 1.0,
            },
        }
    }
}

pub fn generator(game_assets: &GameAssets, choices: &Choices) -> TileGenerator {
    let (plan, rules, tiles) = (choices.ground.plan(), choices.rules(), game_assets.tiles(choices));
    let (cover, size) = (format!("#{}", plan.cover), Size::new(plan.side, plan.side));
    let scaled = |least: usize, share: f32| (least as f32 * share).round() as usize;
    let least_cover = scaled(plan.least_cover, rules.cover);
    // An area needs all its pieces. A designer's tiles may have none of them.
    let area = |tag: &str, least: usize| {
        let is_whole = tiles.tagged(tag).all(|tile| tiles.is_in_play(tile, &choices.tiles_off));
        (is_whole && tiles.tagged(tag).next().is_some())
            .then(|| Count::at_least(format!("#{tag}"), least))
    };
    let mut ground = TileGenerator::new(tiles.handle.clone(), size)
        .with_layers(plan.layers)
        .with_seed(choices.seed)
        .with(Prefer::cover(cover.clone(), 2));
    if game_assets.has_cover(choices) {
        ground = ground.with(Count::at_least(cover.clone(), least_cover));
    }
    for tile in tiles.tagged(plan.cover) {
        ground.set_weight(
            tile,
            tiles.set.weight(tile).unwrap_or(1.0) * f64::from(rules.cover.powi(2)),
        );
    }
    let areas = match choices.ground {
        GroundKind::Colosseum => {
            let [x, y] = plan.camp;
            ground = ground
                .with(SetPiece::new([x - 1, y - 1], FORT))
                .with(Road::new("#road", [[x, y + 2], [x, y + 4]]))
                .with(Prefer::routes([x, plan.side - 2], [x, y + 2]))
                .with(Prefer::by(playable_colosseum));
            if tiles.tagged("ruin").next().is_some() {
                ground = ground.with(Prefer::sight_lines("#ruin", 4));
            }
            ground.recipe_mut().choices.look =
                Some(choices.look.clone()).filter(|look| !look.is_empty());
            ground.recipe_mut().shape = choices.is_twisted.then(|| game_assets.outline(choices));
            vec![
                area("water", scaled(20, rules.water)),
                area("high", scaled(14, rules.heights)),
                area("ruin", 20),
            ]
        }
        GroundKind::Town => {
            ground = ground
                .with_look("breached")
                .with(Pin::new(plan.start, "#street"))
                .with(Pin::new(plan.camp, "#street"))
                .with(Count::at_most("#terrace", scaled(44, rules.heights)))
                .with(Count::at_most(cover.clone(), least_cover + 20))
                .with(Prefer::routes(plan.start, plan.camp))
                .with(Prefer::sight_lines(cover, 4));
            ground.set_weight("street crossing", 5.0);
            ground.set_weight("garden", 1.5);
            if rules.water > 1.0 && tiles.is_in_play("fountain", &choices.tiles_off) {
                ground = ground.with(Count::at_least("fountain", scaled(4, rules.water)));
            }
            let can_climb = ["podium", "stairs", "stairhead"]
                .iter()
                .all(|tile| tiles.is_in_play(tile, &choices.tiles_off));
            if can_climb {
                vec![area("terrace", scaled(24, rules.heights)), area("stairs", 5)]
            } else {
                Vec::new()
            }
        }
        GroundKind::Mine => {
            ground = ground
                .with_shape(game_assets.outline(choices))
                .with(Pin::new(plan.start, "floor"))
                .with(Pin::new(plan.camp, "floor"))
                .with(Count::at_most("solid", 36))
                .with(Prefer::routes(plan.start, plan.camp))
                .with(Prefer::sight_lines("#rock", 1));
            if !rules.has_lanterns {
                ground.set_enabled("lantern", false);
            }
            Vec::new()
        }
    };
    for tile in tiles.set.tile_names().filter(|&tile| choices.tiles_off.contains(tile)) {
        ground.set_enabled(tile, false);
    }
    areas.into_iter().flatten().fold(ground.with(Scatter::new(STARTS)), TileGenerator::with)
}

/// A bridge to break, a lawn to come in on, and ruins that are in the way.
fn playable_colosseum(map: &TileMap) -> f64 {
    let has_bridge = map.cells().any(|placed| placed.has_tag("bridge"));
    let start = GroundKind::Colosseum.plan().start;
    let is_clear = |cell| map.get(cell).is_some_and(|placed| placed.has_tag("grass"));
    let lawn = [start, [start[0], start[1] - 1]].into_iter().filter(|&cell| is_clear(cell)).count();
    let is_inner_ruin = |cell: &Cell| {
        [cell.x, cell.y].iter().all(|along| (3..map.size().width - 3).contains(along))
            && map.get(*cell).is_some_and(|placed| placed.has_tag("ruin"))
    };
    let ruins = map.layout().cells().filter(is_inner_ruin).count().min(14);
    f64::from(has_bridge) + lawn as f64 / 4.0 + ruins as f64 / 14.0
}

/// The cells that one can walk in, going by their tiles.
pub fn walkable_cells(map: &TileMap) -> impl Iterator<Item = Cell> {
    let sides = map.layout().sides();
    let is_open = move |variant: &TileVariant| sides.iter().any(|&side| variant.is_open(side));
    map.layout().cells().filter(move |&cell| map.variant(cell).is_some_and(is_open))
}
