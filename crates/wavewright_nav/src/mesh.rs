use std::collections::HashMap;

use glam::{IVec2, Vec2, Vec3, Vec3Swizzles};

use crate::AgentSize;
use crate::geometry::{Triangle, centroid, nearest_on_triangle};
use crate::links::{self, Portal};
use crate::tile::TILE_WIDTH;

/// A point on a [`NavMesh`]. It belongs to the mesh that gave it; another looks the point up afresh.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spot {
    pub(crate) point: Vec3,
    pub(crate) triangle: usize,
}

impl Spot {
    /// Where it is.
    pub fn point(&self) -> [f32; 3] {
        self.point.into()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub triangle: Triangle,
    pub portals: Vec<Portal>,
    /// Equal for two triangles exactly when a path joins them.
    pub island: usize,
}

/// Where an agent's centre can be. Made by a [`Baker`](crate::Baker).
#[derive(Clone, Debug)]
pub struct NavMesh {
    pub(crate) nodes: Vec<Node>,
    pub(crate) agent: AgentSize,
    /// No triangle crosses a tile's border, so each is listed once.
    by_tile: HashMap<IVec2, Vec<usize>>,
}

impl NavMesh {
    pub(crate) fn new(in_voxels: &[Triangle], agent: AgentSize) -> Self {
        // Real ledges are already parted by twice the radius, so this only has to tell storeys apart.
        let all_portals = links::find(in_voxels, agent.in_voxels().height / 2.0);
        let to_world = |point: Vec3| point * agent.voxel();
        let mut mesh = Self { nodes: Vec::new(), agent, by_tile: HashMap::new() };
        for (index, (triangle, mut portals)) in in_voxels.iter().zip(all_portals).enumerate() {
            let triangle = triangle.map(to_world);
            portals.iter_mut().for_each(|portal| portal.ends = portal.ends.map(to_world));
            mesh.by_tile.entry(mesh.tile_at(centroid(triangle).xz())).or_default().push(index);
            mesh.nodes.push(Node { triangle, portals, island: usize::MAX });
        }
        mesh.label_islands();
        mesh
    }

    /// The size that it was baked for.
    pub fn agent(&self) -> AgentSize {
        self.agent
    }

    /// Its triangles, anticlockwise from above.
    pub fn triangles(&self) -> impl ExactSizeIterator<Item = [[f32; 3]; 3]> {
        self.nodes.iter().map(|node| node.triangle.map(Into::into))
    }

    /// The nearest spot that is within `reach` of `point` sideways, and within the agent's height
    /// of it up or down.
    pub fn nearest(&self, point: [f32; 3], reach: f32) -> Option<Spot> {
        let point = Some(Vec3::from(point)).filter(|point| point.is_finite())?;
        let [first, last] = [-reach, reach].map(|by| self.tile_at(point.xz() + by));
        let tiles_in_reach = (last.as_vec2() - first.as_vec2() + 1.0).element_product();
        let spot = |triangle: usize| Spot {
            point: nearest_on_triangle(self.nodes[triangle].triangle, point.xz()),
            triangle,
        };
        let in_reach = |spot: &Spot| {
            spot.point.xz().distance(point.xz()) <= reach
                && (spot.point.y - point.y).abs() <= self.agent.height
        };
        let nearer = |a: &Spot, b: &Spot| {
            a.point.distance_squared(point).total_cmp(&b.point.distance_squared(point))
        };
        if tiles_in_reach > self.by_tile.len() as f32 {
            return (0..self.nodes.len()).map(spot).filter(in_reach).min_by(nearer);
        }
        let tiles = (first.y..=last.y)
            .flat_map(|row| (first.x..=last.x).map(move |column| IVec2::new(column, row)));
        tiles
            .filter_map(|tile| self.by_tile.get(&tile))
            .flatten()
            .copied()
            .map(spot)
            .filter(in_reach)
            .min_by(nearer)
    }

    /// The spot nearest to `point` that a path from `from` leads to. `None` if `from` is not on or near
    /// this mesh, or if `point` is not finite.
    pub fn nearest_reachable(&self, from: Spot, point: [f32; 3]) -> Option<Spot> {
        let point = Some(Vec3::from(point)).filter(|point| point.is_finite())?;
        let from = self.own(from)?;
        let (island, width) =
            (self.nodes[from.triangle].island, self.agent.voxel() * TILE_WIDTH as f32);
        let gap_to = |tile: IVec2| {
            let low = tile.as_vec2() * width;
            point.xz().clamp(low, low + width).distance_squared(point.xz())
        };
        let mut tiles: Vec<_> =
            self.by_tile.iter().map(|(&tile, triangles)| (gap_to(tile), triangles)).collect();
        tiles.sort_unstable_by_key(|&(gap, triangles)| (gap.to_bits(), triangles.first()));
        let mut best = from;
        for (gap, triangles) in tiles {
            if gap >= best.point.distance_squared(point) {
                break;
            }
            for &triangle in triangles.iter().filter(|&&own| self.nodes[own].island == island) {
                let near = nearest_on_triangle(self.nodes[triangle].triangle, point.xz());
                if near.distance_squared(point) < best.point.distance_squared(point) {
                    best = Spot { point: near, triangle };
                }
            }
        }
        Some(best)
    }

    /// Whether a path joins two spots.
    pub fn connects(&self, from: Spot, to: Spot) -> bool {
        let island = |spot| self.own(spot).map(|spot| self.nodes[spot.triangle].island);
        island(from).is_some_and(|start| island(to) == Some(start))
    }

    /// How far off the mesh a point may be and still count: someone leaning on a wall does.
    pub(crate) fn default_reach(&self) -> f32 {
        2.5 * self.agent.radius
    }

    /// The spot itself if it is on this mesh, or else the nearest that is.
    pub(crate) fn own(&self, spot: Spot) -> Option<Spot> {
        let holds = |node: &Node| {
            nearest_on_triangle(node.triangle, spot.point.xz()).distance(spot.point)
                < self.agent.radius / 8.0
        };
        if self.nodes.get(spot.triangle).is_some_and(holds) {
            Some(spot)
        } else {
            self.nearest(spot.point(), self.default_reach())
        }
    }

    fn tile_at(&self, point: Vec2) -> IVec2 {
        (point / (self.agent.voxel() * TILE_WIDTH as f32)).floor().as_ivec2()
    }

    fn label_islands(&mut self) {
        for first in 0..self.nodes.len() {
            let mut frontier = vec![first];
            while let Some(index) = frontier.pop() {
                let node = &mut self.nodes[index];
                if node.island == usize::MAX {
                    node.island = first;
                    frontier.extend(node.portals.iter().map(|portal| portal.to));
                }
            }
        }
    }
}
