//! Sprites from sheets, in layers, as Tiled has them. Maps, mock-ups and RON's sheets all come to this.

mod gid;
mod paint;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use glam::{IVec2, UVec2, Vec2};

use crate::base::{Picture, Size};
use crate::files::Element;
use crate::space::{HEX_ROW, Tiling};
pub(crate) use gid::{Gid, Stack};
pub(crate) use paint::flipped;

#[derive(Clone, Debug)]
pub(crate) struct Artwork {
    /// In pixels.
    pub cell: UVec2,
    /// From one row of hexagons to the next. `None` for squares.
    pub hex_pitch: Option<u32>,
    /// Whether the last column and the last row are drawn first.
    pub draws_backwards: [bool; 2],
    /// By their first ids.
    pub sheets: Vec<Sheet>,
    /// The tile layers, the lowest first.
    pub layers: Vec<Layer>,
    /// The map without its sheets and its cells, for results to be written into.
    pub template: Element,
    pub images: BTreeMap<PathBuf, Arc<Picture>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Layer {
    pub name: String,
    /// With what its groups add.
    pub offset: IVec2,
    /// What its pixels are multiplied by. It is clear if the layer is hidden.
    pub tint: [f32; 4],
}

/// What Tiled calls a tileset.
#[derive(Clone, Debug)]
pub(crate) struct Sheet {
    pub first_id: u32,
    /// Its own file, if it has one.
    pub file: Option<PathBuf>,
    /// Its pictures are named by the paths that they were read by.
    pub element: Element,
    pub offset: IVec2,
    pub grid: Option<SheetGrid>,
    /// Those that anything is said of, by their ids within the sheet.
    pub tiles: BTreeMap<u32, SheetTile>,
}

#[derive(Clone, Debug)]
pub(crate) struct SheetGrid {
    pub picture: Arc<Picture>,
    pub tile: UVec2,
    pub margin: u32,
    pub spacing: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct SheetTile {
    /// In a collection of pictures.
    pub own: Option<Sprite>,
    /// The tile that its animation begins with.
    pub first_frame: Option<u32>,
    pub tags: Vec<String>,
    pub is_walkable: Option<bool>,
    /// Its collision shapes, in pixels from its top left.
    pub shapes: Vec<Vec<Vec2>>,
    pub probability: Option<f64>,
}

/// A rectangle of a picture.
#[derive(Clone, Debug)]
pub(crate) struct Sprite {
    pub picture: Arc<Picture>,
    pub corner: UVec2,
    pub size: UVec2,
}

/// A sprite as a cell shows it.
pub(crate) struct Stamp {
    pub sprite: Sprite,
    pub gid: Gid,
    /// From the cell's top left, and after any flip.
    pub corner: IVec2,
    pub size: UVec2,
}

pub(crate) fn span(size: Size) -> UVec2 {
    UVec2::new(size.width, size.height)
}

impl SheetGrid {
    /// The columns and rows.
    pub fn count(&self) -> UVec2 {
        (span(self.picture.size()).saturating_sub(UVec2::splat(self.margin)) + self.spacing)
            / (self.tile + self.spacing)
    }
}

impl Sheet {
    /// One more than its last tile's id.
    pub fn id_count(&self) -> u32 {
        let listed = self.tiles.last_key_value().map_or(0, |(id, _)| id + 1);
        self.grid.as_ref().map_or(listed, |grid| grid.count().element_product())
    }

    fn sprite(&self, id: u32) -> Option<Sprite> {
        let Some(grid) = &self.grid else { return self.tiles.get(&id)?.own.clone() };
        (id < self.id_count()).then(|| {
            let place = UVec2::new(id % grid.count().x, id / grid.count().x);
            Sprite {
                picture: grid.picture.clone(),
                corner: place * (grid.tile + grid.spacing) + grid.margin,
                size: grid.tile,
            }
        })
    }
}

impl Artwork {
    pub fn tiling(&self) -> Tiling {
        if self.hex_pitch.is_some() { Tiling::Hex } else { Tiling::Square }
    }

    /// How many times as deep as usual a cell is.
    pub fn aspect(&self) -> f32 {
        self.hex_pitch.map_or(self.cell.y as f32, |pitch| pitch as f32 / HEX_ROW)
            / self.cell.x as f32
    }

    /// The sheet that a tile would be in, and its id there.
    pub fn find(&self, gid: Gid) -> Option<(&Sheet, u32)> {
        let sheet = self.sheets.iter().rfind(|sheet| sheet.first_id <= gid.tile())?;
        Some((sheet, gid.tile() - sheet.first_id))
    }

    pub fn tile(&self, gid: Gid) -> Option<&SheetTile> {
        self.find(gid).and_then(|(sheet, id)| sheet.tiles.get(&id))
    }

    /// `None` if there is no such tile.
    pub fn stamp(&self, gid: Gid) -> Option<Stamp> {
        let (sheet, id) = self.find(gid)?;
        let shown = sheet.tiles.get(&id).and_then(|tile| sheet.sprite(tile.first_frame?));
        let sprite = shown.or_else(|| sheet.sprite(id))?;
        let size = gid.flip(sprite.size.as_vec2()).abs().as_uvec2();
        // It stands on the cell's bottom left corner.
        let corner = sheet.offset + IVec2::new(0, self.cell.y as i32 - size.y as i32);
        Some(Stamp { sprite, gid, corner, size })
    }

    /// Each layer's tile, if it shows.
    pub fn stamps<'a>(&'a self, stack: &'a Stack) -> impl Iterator<Item = (usize, Stamp)> {
        let shown = self.layers.iter().enumerate().filter(|(_, layer)| layer.tint[3] > 0.0);
        shown.filter_map(|(index, _)| Some((index, self.stamp(stack.in_layer(index))?)))
    }
}

impl Stamp {
    /// Where a point of the sprite is, from the cell's top left.
    pub fn place(&self, point: Vec2) -> Vec2 {
        self.gid.flip(point - self.sprite.size.as_vec2() / 2.0)
            + self.size.as_vec2() / 2.0
            + self.corner.as_vec2()
    }
}
