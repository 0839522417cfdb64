//! An object of an example, where a level has it.

use std::fmt;

use glam::{Vec2, Vec3};

use super::TileMap;
use super::object_placing::{self, Placement};
use crate::look::Solid;
use crate::look::artwork::{Artwork, ExampleObject, ObjectShape};
use crate::rules::{TileModel, convex_parts};
use crate::space::Cell;

/// An object of a Tiled map or an entity of an LDtk project, in a level that was learned from it.
///
/// ```
/// # use wavewright::{tiles::*, *};
/// # std::env::set_current_dir("../../assets").unwrap();
/// let model = TileModel::new(&Tileset::load("maps/village.tmx")?)?;
/// let map = model.start(&TilePlan::new(Size::new(32, 24)), Settings::seeded(1))?.finish()?;
/// let starts: Vec<LevelObject> = map.objects().into_iter().filter(|object| object.class() == "start").collect();
/// assert_eq!(starts.len(), 1);
/// # Ok::<(), wavewright::Error>(())
/// ```
#[derive(Clone)]
pub struct LevelObject {
    model: TileModel,
    pub(crate) placement: Placement,
    id: u32,
    /// Of its cell.
    centre: [f32; 3],
}

impl TileModel {
    /// Whether its levels may have [objects](TileMap::objects).
    pub fn has_objects(&self) -> bool {
        self.artwork().is_some_and(|own| !own.objects.is_empty())
    }
}

impl TileMap {
    /// The objects of its example, each where the cells are like those around it there. One that the example has
    /// once is here once: in an endless level, near the cell 0,0. They follow from the cells and the seed alone.
    pub fn objects(&self) -> Vec<LevelObject> {
        let object = |(id, placement): (u32, Placement)| LevelObject {
            model: self.model.clone(),
            centre: self.layout.centre(placement.cell),
            placement,
            id,
        };
        (1..).zip(object_placing::place(self)).map(object).collect()
    }
}

impl LevelObject {
    pub(crate) fn artwork(&self) -> &Artwork {
        self.model.artwork().expect("only tiles with artwork have objects")
    }

    pub(crate) fn source(&self) -> &ExampleObject {
        &self.artwork().objects[self.placement.object]
    }

    /// Its number in the level, from 1.
    pub fn id(&self) -> u32 {
        self.id
    }

    /// Its name, which may be empty.
    pub fn name(&self) -> &str {
        &self.source().name
    }

    /// Its class or type, or else that of its tile. For an LDtk entity it is the identifier.
    pub fn class(&self) -> &str {
        &self.source().class
    }

    /// The name of its layer.
    pub fn layer(&self) -> &str {
        &self.artwork().object_layers[self.source().layer].name
    }

    /// The names and values of its properties, with those of its tile. The members of a class are named like `physics.solid`.
    pub fn properties(&self) -> impl Iterator<Item = (&str, &str)> {
        self.source().properties.iter().map(|(name, value)| (&**name, &**value))
    }

    /// The value of one of those.
    pub fn property(&self, name: &str) -> Option<&str> {
        self.properties().find(|&(own, _)| own == name).map(|(_, value)| value)
    }

    /// What it is drawn as.
    pub fn shape(&self) -> ObjectShape {
        if self.placement.cover.is_some() { ObjectShape::Rectangle } else { self.source().shape }
    }

    /// Whether it is marked as an obstacle.
    pub fn is_solid(&self) -> bool {
        self.source().is_solid
    }

    /// What it keeps walkers out of, like a tile's [barriers](TileModel::barriers) in its cell. That is its shape, if it is a solid
    /// one without a sprite. A blocker over tiles that are obstacles already has none.
    pub fn barriers(&self) -> Vec<Solid> {
        if !self.source().is_blocker() || self.placement.repeats_tiles {
            return Vec::new();
        }
        let to_tile = self.model.shape().of_tiles().inverse();
        let in_tile = |[x, _, z]: [f32; 3]| {
            let own = to_tile * Vec2::new(x - self.centre[0], z - self.centre[2]);
            Vec3::new(own.x, 0.0, own.y)
        };
        let outline: Vec<Vec3> = self.outline().into_iter().map(in_tile).collect();
        if outline.len() < 3 { Vec::new() } else { convex_parts(&outline) }
    }
    /// The cell that it stands in.
    pub fn cell(&self) -> Cell {
        self.placement.cell
    }

    /// Its middle, in the level. X is east and Z south.
    pub fn position(&self) -> [f32; 3] {
        let points = self.pixels();
        let [low, high] = points
            .iter()
            .fold([Vec2::MAX, Vec2::MIN], |[low, high], &point| [low.min(point), high.max(point)]);
        self.in_level((low + high) / 2.0)
    }

    /// The corners of its shape or its sprite, in the level. A point has one.
    pub fn outline(&self) -> Vec<[f32; 3]> {
        self.pixels().into_iter().map(|point| self.in_level(point)).collect()
    }

    /// Its `x` and `y` from the corner of its cell, and its size, as Tiled has them.
    pub(crate) fn bounds(&self) -> [Vec2; 2] {
        let (cells, source) = (self.artwork().cells, self.source());
        let Some(cover) = self.placement.cover else { return [source.offset, source.size] };
        let one = if cells.arrangement == crate::space::Arrangement::Isometric {
            Vec2::splat(cells.size.y as f32)
        } else {
            cells.size.as_vec2()
        };
        [Vec2::ZERO, one * crate::look::artwork::span(cover).as_vec2()]
    }

    /// Its outline, from the top left of its cell.
    fn pixels(&self) -> Vec<Vec2> {
        let (cells, source) = (self.artwork().cells, self.source());
        if self.placement.cover.is_some() {
            let corner = |unit: Vec2| {
                cells.of_objects() * (unit * self.bounds()[1]) + cells.origin_of_objects()
            };
            return [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y].map(corner).into();
        }
        source
            .points(cells)
            .into_iter()
            .map(|point| point - cells.corner(source.cell).as_vec2())
            .collect()
    }

    fn in_level(&self, pixel: Vec2) -> [f32; 3] {
        let (artwork, [x, y, z]) = (self.artwork(), self.centre);
        let from_middle = pixel + artwork.object_layers[self.source().layer].offset.as_vec2()
            - artwork.cells.size.as_vec2() / 2.0;
        let flat = from_middle * self.model.cell_width() / artwork.cells.width();
        [x + flat.x, y, z + flat.y]
    }
}

/// Two are equal if they are the same object of one model's example, in the same cell. Their ids do not count.
impl PartialEq for LevelObject {
    fn eq(&self, other: &Self) -> bool {
        self.model.is_same(&other.model) && self.placement == other.placement
    }
}

impl fmt::Debug for LevelObject {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("LevelObject")
            .field("class", &self.class())
            .field("name", &self.name())
            .field("cell", &self.cell())
            .finish_non_exhaustive()
    }
}
