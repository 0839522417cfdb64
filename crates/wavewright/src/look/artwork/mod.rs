//! Sprites from sheets, in layers, as Tiled has them. Maps, mock-ups and RON's sheets all come to this.

mod cells;
mod gid;
mod ldtk;
mod object_rules;
mod objects;
mod paint;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use glam::{IVec2, UVec2, Vec2};

use crate::base::{Grid, InputError, Picture, Size};
use crate::files::Element;
use crate::space::Tiling;
pub(crate) use cells::CellGeometry;
pub(crate) use gid::{Gid, Stack};
pub(crate) use ldtk::{LdtkLayer, LdtkProject};
pub(crate) use object_rules::{ObjectGroup, ObjectRules, Surroundings};
pub(crate) use objects::ExampleObject;
pub use objects::ObjectShape;
pub(crate) use paint::flipped;

/// A cell is `None` where the example shows nothing at all, not even that it is empty.
pub(crate) type Example = Grid<Option<Stack>>;

#[derive(Clone, Debug)]
pub(crate) struct Artwork {
    pub cells: CellGeometry,
    /// By their first ids.
    pub sheets: Vec<Sheet>,
    /// The tile layers, the lowest first.
    pub layers: Vec<Layer>,
    pub object_layers: Vec<Layer>,
    pub image_layers: Vec<ImageLayer>,
    /// Those of all examples.
    pub objects: Vec<ExampleObject>,
    pub object_rules: ObjectRules,
    /// What it was read from, if that was a project of LDtk's.
    pub ldtk: Option<Arc<LdtkProject>>,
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
    /// How much of the camera's movement it seems to make. 1 is as the level does.
    pub parallax: Vec2,
    /// Its place among the layers of all kinds, the lowest first.
    pub rank: usize,
    /// What its name or its properties say of all that is in it.
    pub walking: Option<Walking>,
}

impl Layer {
    /// What the outermost layers take over.
    pub fn plain(name: &str, rank: usize) -> Self {
        Self {
            name: name.to_owned(),
            offset: IVec2::ZERO,
            tint: [1.0; 4],
            parallax: Vec2::ONE,
            rank,
            walking: None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct ImageLayer {
    pub look: Layer,
    pub picture: Arc<Picture>,
    /// Across, and down.
    pub repeats: [bool; 2],
}

/// What is said about walking on something.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Walking {
    /// It can be walked on.
    Floor,
    /// It stops nobody, which says nothing of what lies under it.
    NoObstacle,
    Obstacle,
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
    pub scaling: Scaling,
    /// Why it could not be read. That only matters if the map uses it.
    pub fault: Option<InputError>,
}

/// How large a sheet's tiles are drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Scaling {
    #[default]
    None,
    StretchToCell,
    FitInCell,
}

/// One picture of an animation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    /// Its id within the sheet.
    pub tile: u32,
    pub milliseconds: u32,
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
    /// Why that picture could not be read.
    pub fault: Option<InputError>,
    pub frames: Vec<Frame>,
    pub class: String,
    pub properties: Vec<(String, String)>,
    pub tags: Vec<String>,
    pub walking: Option<Walking>,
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

    pub fn sprite(&self, id: u32) -> Option<Sprite> {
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
        self.cells.arrangement.tiling()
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
        let shown = sheet.tiles.get(&id).and_then(|tile| sheet.sprite(tile.frames.first()?.tile));
        let sprite = shown.or_else(|| sheet.sprite(id))?;
        let (own, cell) = (gid.flip(sprite.size.as_vec2()).abs(), self.cells.size);
        let size = match sheet.scaling {
            Scaling::None => own.as_uvec2(),
            Scaling::StretchToCell => cell,
            Scaling::FitInCell => {
                (own * (cell.as_vec2() / own).min_element()).round().as_uvec2().max(UVec2::ONE)
            }
        };
        let offset = (sheet.offset.as_vec2() * size.as_vec2() / own).round().as_ivec2();
        let corner = offset
            + match sheet.scaling {
                Scaling::FitInCell => (cell.as_ivec2() - size.as_ivec2()) / 2,
                // It stands on the cell's bottom left corner.
                _ if self.cells.arrangement.staggers() == [false; 2] => {
                    IVec2::new(0, cell.y as i32 - size.y as i32)
                }
                _ => IVec2::new(0, (cell.y & !1) as i32 - size.y as i32),
            };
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
        (self.gid.flip(point / self.sprite.size.as_vec2() - 0.5) + 0.5) * self.size.as_vec2()
            + self.corner.as_vec2()
    }
}
