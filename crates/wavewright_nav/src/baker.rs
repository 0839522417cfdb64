use std::collections::BTreeMap;
use std::sync::Arc;

use glam::{IVec2, Vec3, Vec3Swizzles};

use crate::geometry::{Triangle, bounds};
use crate::oxidized::{LAYER, RADIUS};
use crate::tile::{Face, TILE_WIDTH, TileInput};
use crate::{AgentSize, NavMesh, Shape};

/// Enough for a square of 2,300 m at the default radius.
const MAX_TILES: usize = 1 << 17;
/// In voxels. Further out, `f32` no longer tells a voxel's parts apart.
const MAX_REACH: f32 = 131_072.0;
/// In voxels. The baker counts layers in 16 bits.
const MAX_ALTITUDE: f32 = 30_000.0 * LAYER;
/// In voxels. A wall exactly on a voxel's side would block the voxel next to it too, which closes
/// passages that are just wide enough. So solids are drawn in by this much.
const INSET: f32 = 1.0 / 32.0;

/// Why no navmesh was baked.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum BakeError {
    /// The agent's measures make no sense.
    #[error(
        "{0:?} cannot be baked for: the radius must be from 0.001 to 1000, the height from half \
         of it to 200 times it, the step under the height, and the slope between flat and upright"
    )]
    AgentSize(AgentSize),
    /// The shape with this index has a corner that is not a number, or is too far away.
    #[error(
        "shape {0} has a corner that is not a number, or is too far from the origin for this \
         agent radius"
    )]
    OutOfReach(usize),
    /// The shapes cover too much ground.
    #[error(
        "the shapes cover over {MAX_TILES} tiles of 16 agent radii: leave out the largest, or use \
         a larger radius"
    )]
    TooLarge,
}

/// A tile's place, ordered so that the mesh does not depend on what was baked before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct TileKey {
    row: i32,
    column: i32,
}

struct BakedTile {
    input: TileInput,
    triangles: Vec<Triangle>,
}

/// Bakes navmeshes. It remembers its tiles, and bakes again only those whose shapes have changed.
pub struct Baker {
    agent: AgentSize,
    tiles: BTreeMap<TileKey, BakedTile>,
    waiting: BTreeMap<TileKey, TileInput>,
    tiles_baked: usize,
}

impl Baker {
    /// A baker for agents of this size.
    ///
    /// # Errors
    /// If a measure is out of range.
    pub fn new(agent: AgentSize) -> Result<Self, BakeError> {
        agent.check()?;
        Ok(Self { agent, tiles: BTreeMap::new(), waiting: BTreeMap::new(), tiles_baked: 0 })
    }

    /// The size that it bakes for.
    pub fn agent(&self) -> AgentSize {
        self.agent
    }

    /// How many tiles the last [`bake`](Self::bake) could not take from the one before.
    pub fn tiles_baked(&self) -> usize {
        self.tiles_baked
    }

    /// The navmesh of a world made of `shapes`.
    ///
    /// # Errors
    /// If a shape is out of reach, or they cover too much ground.
    pub fn bake(&mut self, shapes: &[Shape]) -> Result<NavMesh, BakeError> {
        self.begin(shapes)?;
        Ok(self.finish())
    }

    /// Starts a bake that can be done [a tile at a time](Self::bake_tile), and then
    /// [finished](Self::finish).
    ///
    /// # Errors
    /// As [`bake`](Self::bake).
    pub fn begin(&mut self, shapes: &[Shape]) -> Result<(), BakeError> {
        let mut inputs = self.sort_into_tiles(shapes)?;
        self.tiles.retain(|key, tile| inputs.get(key) == Some(&tile.input));
        inputs.retain(|key, _| !self.tiles.contains_key(key));
        (self.waiting, self.tiles_baked) = (inputs, 0);
        Ok(())
    }

    /// Bakes one of the tiles that are left. False if there was none.
    pub fn bake_tile(&mut self) -> bool {
        let Some((key, input)) = self.waiting.pop_first() else {
            return false;
        };
        let triangles = input.bake(IVec2::new(key.column, key.row), &self.agent.in_voxels());
        self.tiles.insert(key, BakedTile { input, triangles });
        self.tiles_baked += 1;
        true
    }

    /// Bakes the tiles that are left, and joins them all.
    pub fn finish(&mut self) -> NavMesh {
        while self.bake_tile() {}
        let triangles: Vec<Triangle> =
            self.tiles.values().flat_map(|tile| tile.triangles.iter().copied()).collect();
        NavMesh::new(&triangles, self.agent)
    }

    fn sort_into_tiles(&self, shapes: &[Shape]) -> Result<BTreeMap<TileKey, TileInput>, BakeError> {
        let mut inputs: BTreeMap<TileKey, TileInput> = BTreeMap::new();
        for (index, shape) in
            shapes.iter().enumerate().filter(|(_, shape)| !shape.triangles.is_empty())
        {
            let triangles = self.in_voxels(shape).ok_or(BakeError::OutOfReach(index))?;
            for &triangle in triangles.iter() {
                for key in tiles_under(&triangle) {
                    inputs
                        .entry(key)
                        .or_default()
                        .faces
                        .push(Face { triangle, walkable: shape.walkable });
                    if inputs.len() > MAX_TILES {
                        return Err(BakeError::TooLarge);
                    }
                }
            }
            if shape.convex {
                for key in tiles_under(triangles.as_flattened()) {
                    inputs.entry(key).and_modify(|input| input.solids.push(triangles.clone()));
                }
            }
        }
        // The order in which the shapes come must decide neither the mesh, nor what is baked again.
        let bits = |triangle: &Triangle| triangle.map(|corner| corner.to_array().map(f32::to_bits));
        for input in inputs.values_mut() {
            input.faces.sort_unstable_by_key(|face| (bits(&face.triangle), face.walkable));
            input.solids.sort_by_key(|solid| bits(&solid[0]));
        }
        Ok(inputs)
    }

    fn in_voxels(&self, shape: &Shape) -> Option<Arc<[Triangle]>> {
        let mut triangles: Vec<Triangle> = shape
            .triangles
            .iter()
            .map(|corners| corners.map(|corner| Vec3::from(corner) / self.agent.voxel()))
            .collect();
        let corners = triangles.as_flattened_mut();
        let limit = Vec3::new(MAX_REACH, MAX_ALTITUDE, MAX_REACH);
        corners.iter().all(|corner| corner.abs().cmple(limit).all()).then_some(())?;
        if shape.convex {
            let [low, high] = bounds(corners);
            let (middle, half) =
                (low.midpoint(high), ((high - low) / 2.0).max(Vec3::splat(2.0 * INSET)));
            let inset = Vec3::new(INSET, 0.0, INSET) / half;
            corners.iter_mut().for_each(|corner| *corner -= (*corner - middle) * inset);
        }
        Some(triangles.into())
    }
}

fn tiles_under(points: &[Vec3]) -> impl Iterator<Item = TileKey> + use<> {
    let [low, high] = bounds(points);
    let [first, last] = [low.xz() - RADIUS as f32, high.xz() + RADIUS as f32]
        .map(|corner| (corner / TILE_WIDTH as f32).floor().as_ivec2());
    (first.y..=last.y)
        .flat_map(move |row| (first.x..=last.x).map(move |column| TileKey { row, column }))
}
