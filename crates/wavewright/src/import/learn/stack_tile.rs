//! The tile that a stack becomes, with what the map says of its tags and of walking on it.

use crate::base::words;
use crate::import::spec::TileSpec;
use crate::look::artwork::{Artwork, Gid, Stack, Walking};

/// A tile that is marked walkable opens what is under it, if it covers this much of its cell. Less is decoration.
const COVER_OF_A_FLOOR: f32 = 0.5;
/// Or if it or its layer is named as a way across.
const CROSSINGS: [&str; 10] =
    ["bridge", "bridges", "door", "doors", "gate", "stairs", "ladder", "ladders", "dock", "pier"];

pub(super) struct StackTiles<'a> {
    artwork: &'a Artwork,
    marks_obstacles: bool,
    marks_anything: bool,
}

impl<'a> StackTiles<'a> {
    pub fn new(artwork: &'a Artwork) -> Self {
        let tiles = || artwork.sheets.iter().flat_map(|sheet| sheet.tiles.values());
        let marks = || {
            tiles()
                .filter_map(|tile| tile.walking)
                .chain(artwork.layers.iter().filter_map(|layer| layer.walking))
        };
        let marks_obstacles = marks().any(|own| own == Walking::Obstacle)
            || tiles().any(|tile| !tile.shapes.is_empty())
            || !artwork.object_rules.blocked.is_empty();
        let marks_anything = marks_obstacles
            || marks().any(|own| own == Walking::Floor)
            || tiles().any(|tile| tile.walking.is_some());
        Self { artwork, marks_obstacles, marks_anything }
    }

    pub fn tile(&self, stack: &Stack) -> TileSpec {
        let artwork = self.artwork;
        let mut tile = TileSpec { stack: Some(stack.to_string()), ..TileSpec::default() };
        // Where obstacles are marked, all else is open.
        let (mut is_floor, mut is_shut) = (self.marks_obstacles, false);
        for (&gid, layer) in stack.gids().iter().zip(&artwork.layers).filter(|(gid, _)| gid.0 != 0)
        {
            let own = artwork.tile(gid);
            for tag in own.iter().flat_map(|own| &own.tags) {
                if !tile.tags.contains(tag) {
                    tile.tags.push(tag.clone());
                }
            }
            let (walking, barriers) =
                (own.and_then(|own| own.walking).or(layer.walking), self.barriers(gid));
            match walking {
                Some(Walking::Floor) if self.is_crossing(gid, &layer.name) => {
                    (is_floor, is_shut) = (true, false);
                    tile.barriers.clear();
                }
                Some(Walking::Floor | Walking::NoObstacle) => is_floor = true,
                Some(Walking::Obstacle) => is_shut |= barriers.is_empty(),
                None => {}
            }
            // Shapes that are said not to collide are sensors.
            if walking != Some(Walking::NoObstacle) {
                tile.barriers.extend(barriers);
            }
        }
        is_shut |= artwork.object_rules.blocked.contains_key(stack);
        if is_shut {
            tile.barriers.clear();
        }
        let is_open = is_floor && !is_shut && tile.barriers.is_empty();
        tile.walk = self
            .marks_anything
            .then(|| if is_open { artwork.tiling().ring().into() } else { Vec::new() });
        tile
    }

    fn barriers(&self, gid: Gid) -> Vec<Vec<[f32; 2]>> {
        let Some((tile, stamp)) = self.artwork.tile(gid).zip(self.artwork.stamp(gid)) else {
            return Vec::new();
        };
        let in_cell = |&point| (stamp.place(point) / self.artwork.cells.size.as_vec2()).into();
        tile.shapes.iter().map(|shape| shape.iter().map(in_cell).collect()).collect()
    }

    fn is_crossing(&self, gid: Gid, layer: &str) -> bool {
        let tags =
            self.artwork.tile(gid).into_iter().flat_map(|tile| &tile.tags).map(String::as_str);
        let cover = || {
            let pixels = self.artwork.stamp(gid).map(|stamp| stamp.pixels());
            let solid =
                pixels.iter().flat_map(|own| own.values()).filter(|pixel| pixel.0[3] > 127).count();
            let slant = self
                .artwork
                .cells
                .slant()
                .filter(|_| self.artwork.tiling() == crate::space::Tiling::Square);
            // A diamond is half of its box.
            solid as f32 / self.artwork.cells.size.element_product() as f32
                * if slant.is_some() { 2.0 } else { 1.0 }
        };
        tags.chain([layer]).flat_map(words).any(|word| CROSSINGS.contains(&word.as_str()))
            || cover() >= COVER_OF_A_FLOOR
    }
}
