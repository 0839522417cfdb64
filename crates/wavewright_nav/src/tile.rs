//! A square of the mesh in world space, joined to the four beside it.

use std::ops::Range;

use glam::{IVec2, Vec2, Vec3, Vec3Swizzles};

use crate::AgentSize;
use crate::geometry::{bounds, nearest_on_polygon};
use crate::patch::{Patch, shared};

/// The agent's radius in voxels. At the usual 2, a passage just wider than the agent is one voxel
/// across, and `oxidized_navigation` loses pieces of it.
pub(crate) const RADIUS: i32 = 4;
/// In voxels.
pub(crate) const TILE_WIDTH: i32 = 16 * RADIUS;

/// A tile's place, ordered so that the mesh does not depend on what was baked before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct TileKey {
    pub row: i32,
    pub column: i32,
}

impl TileKey {
    /// The tile of a point in voxels.
    pub fn at(point: Vec2) -> Self {
        let place = (point / TILE_WIDTH as f32).floor().as_ivec2();
        Self { row: place.y, column: place.x }
    }

    /// Its least corner, in voxels.
    pub fn corner(self) -> Vec3 {
        Vec3::new(self.column as f32, 0.0, self.row as f32) * TILE_WIDTH as f32
    }

    pub fn beyond(self, border: Border) -> Self {
        Self { row: self.row + border.step().y, column: self.column + border.step().x }
    }

    /// The square of how far a point in voxels is from it.
    pub fn gap_squared(self, point: Vec2) -> f32 {
        let low = self.corner().xz();
        point.max(low).min(low + TILE_WIDTH as f32).distance_squared(point)
    }
}

/// The tiles under a rectangle.
#[derive(Clone, Copy)]
pub(crate) struct TileSpan {
    first: TileKey,
    last: TileKey,
}

impl TileSpan {
    /// The corners are in voxels.
    pub fn new(low: Vec2, high: Vec2) -> Self {
        Self { first: TileKey::at(low), last: TileKey::at(high) }
    }

    pub fn count(self) -> u64 {
        let count = |first: i32, last: i32| (i64::from(last) - i64::from(first) + 1).max(0) as u64;
        count(self.first.row, self.last.row)
            .saturating_mul(count(self.first.column, self.last.column))
    }

    pub fn contains(self, key: TileKey) -> bool {
        (self.first.row..=self.last.row).contains(&key.row)
            && (self.first.column..=self.last.column).contains(&key.column)
    }

    pub fn keys(self) -> impl Iterator<Item = TileKey> {
        let columns = self.first.column..=self.last.column;
        (self.first.row..=self.last.row)
            .flat_map(move |row| columns.clone().map(move |column| TileKey { row, column }))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Border {
    West,
    East,
    North,
    South,
}

impl Border {
    pub const ALL: [Self; 4] = [Self::West, Self::East, Self::North, Self::South];

    pub fn step(self) -> IVec2 {
        [IVec2::NEG_X, IVec2::X, IVec2::NEG_Y, IVec2::Y][self as usize]
    }

    fn opposite(self) -> Self {
        Self::ALL[self as usize ^ 1]
    }
}

#[derive(Debug)]
pub(crate) struct Tile {
    pub key: TileKey,
    pub polygons: Vec<TilePolygon>,
    pub part_count: u32,
    /// Where its parts meet those of the tiles beside it.
    pub joins: Vec<Join>,
    /// The least and the greatest.
    pub costs: [f32; 2],
    corners: Vec<Vec3>,
    exits: Vec<Exit>,
}

#[derive(Debug)]
pub(crate) struct TilePolygon {
    pub cost: f32,
    pub part: u32,
    /// The least and greatest corners of the rectangle around it.
    pub bounds: [Vec2; 2],
    slope: Vec2,
    corners: Range<u32>,
    exits: Range<u32>,
}

/// The stretch of a polygon's edge that leads to another polygon.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exit {
    /// `None` within the tile.
    pub border: Option<Border>,
    pub polygon: u32,
    /// In the winding of the polygon that it leads from.
    pub ends: [Vec3; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Join {
    pub part: u32,
    pub border: Border,
    pub other_part: u32,
}

impl Tile {
    pub fn new(key: TileKey, patch: &Patch, beside: [Option<&Patch>; 4], agent: AgentSize) -> Self {
        let (mut outward, mut joins) = (Vec::new(), Vec::new());
        for (border, other) in Border::ALL.into_iter().zip(beside) {
            let Some(other) = other else { continue };
            let shift = key.beyond(border).corner() - key.corner();
            for own in &patch.borders[border as usize] {
                for theirs in &other.borders[border.opposite() as usize] {
                    let facing = theirs.ends.map(|end| end + shift);
                    if let Some([ends, _]) = shared(own.ends, facing, agent.storey_in_voxels()) {
                        let exit = Exit { border: Some(border), polygon: theirs.polygon, ends };
                        outward.push((own.polygon, exit));
                        let part = patch.part_of[own.polygon as usize];
                        joins.push(Join {
                            part,
                            border,
                            other_part: other.part_of[theirs.polygon as usize],
                        });
                    }
                }
            }
        }
        joins.sort_unstable();
        joins.dedup();

        let to_world = |point: Vec3| (point + key.corner()) * agent.voxel();
        let (mut polygons, mut corners, mut exits) = (Vec::new(), Vec::new(), Vec::new());
        for (index, polygon) in patch.polygons.iter().enumerate() {
            let (first_corner, first_exit) = (corners.len(), exits.len());
            corners.extend(polygon.corners.iter().copied().map(to_world));
            let inner = patch.portals[index].iter().map(|edge| Exit {
                border: None,
                polygon: edge.polygon,
                ends: edge.ends,
            });
            let outer =
                outward.iter().filter(|(from, _)| *from as usize == index).map(|&(_, exit)| exit);
            exits.extend(
                inner.chain(outer).map(|exit| Exit { ends: exit.ends.map(to_world), ..exit }),
            );
            polygons.push(TilePolygon {
                cost: polygon.cost,
                part: patch.part_of[index],
                bounds: bounds(corners[first_corner..].iter().copied()).map(|corner| corner.xz()),
                slope: polygon.slope,
                corners: first_corner as u32..corners.len() as u32,
                exits: first_exit as u32..exits.len() as u32,
            });
        }
        let costs = polygons.iter().fold([f32::MAX, 0.0], |[least, most]: [f32; 2], polygon| {
            [least.min(polygon.cost), most.max(polygon.cost)]
        });
        Self { key, polygons, part_count: patch.part_count, joins, costs, corners, exits }
    }

    pub fn corners(&self, polygon: &TilePolygon) -> &[Vec3] {
        &self.corners[polygon.corners.start as usize..polygon.corners.end as usize]
    }

    pub fn exits(&self, polygon: &TilePolygon) -> &[Exit] {
        &self.exits[polygon.exits.start as usize..polygon.exits.end as usize]
    }

    pub fn nearest_on(&self, polygon: &TilePolygon, point: Vec2) -> Vec3 {
        nearest_on_polygon(self.corners(polygon), polygon.slope, point)
    }
}
