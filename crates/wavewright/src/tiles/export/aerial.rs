//! Any level from above, and any tile at a slant.

use glam::{Quat, Vec2, Vec3, Vec3Swizzles, Vec4};

use super::raster::{cover, extent};
use crate::solver::{CellId, StateId};
use crate::tiles::look::TileMesh;
use crate::tiles::side::turn;
use crate::tiles::{Layout, TileModel, TileVariant};
use crate::{Coord, Grid, InputError, Picture, Rgba, Size};

const PIXELS_PER_CELL: f32 = 32.0;
const THUMBNAIL: u32 = 96;
const TOWARDS_THE_SUN: Vec3 = Vec3::new(-0.4, 0.8, -0.447);
/// The share of light that a face gets with its back to the sun.
const SHADE: f32 = 0.35;

#[derive(Clone, Copy)]
struct Pixel {
    height: f32,
    colour: Vec4,
}

/// Draws the cells that have a `state`, and leaves the rest clear. A large level gets fewer pixels a cell.
pub(in crate::tiles) fn aerial_view(
    model: &TileModel,
    layout: &Layout,
    state: impl Fn(CellId) -> Option<StateId>,
) -> Result<Picture, InputError> {
    let [low, high] = extent(layout);
    let scale = (PIXELS_PER_CELL / layout.cell_width())
        .min(Size::MAX_SIDE as f32 / (high - low).max_element());
    let span = ((high - low) * scale).round().max(Vec2::ONE).as_uvec2();
    let mut canvas = blank(Size::new(span.x, span.y));
    let looks: Vec<Vec<TileMesh>> = model.variants().iter().map(TileVariant::meshes).collect();
    for cell in layout.cells() {
        let bend = layout.bend(cell);
        for mesh in state(layout.id(cell)).iter().flat_map(|state| &looks[state.index()]) {
            draw(&mut canvas, mesh, |point| {
                (bend.place(point) - Vec3::new(low.x, 0.0, low.y)) * scale
            });
        }
    }
    Ok(develop(&canvas))
}

impl TileVariant {
    /// A small square picture of it: its sprite, or else its parts as seen from the south-east and above.
    pub fn thumbnail(&self) -> Picture {
        if let Some(sprite) = self.whole_sprite().filter(|_| self.body.meshes.is_empty()) {
            return Picture::clone(sprite);
        }
        let (meshes, view) =
            (self.meshes(), |point| Quat::from_rotation_x(-1.0) * turn(point, -20.0));
        let corners =
            meshes.iter().flat_map(|mesh| &mesh.positions).map(|&point| view(point.into()));
        let [low, high] = corners
            .fold([Vec3::MAX, Vec3::MIN], |[low, high], point| [low.min(point), high.max(point)]);
        let scale = THUMBNAIL as f32 / (high - low).xz().max_element().max(f32::EPSILON);
        let mut canvas = blank(Size::new(THUMBNAIL, THUMBNAIL));
        for mesh in &meshes {
            draw(&mut canvas, mesh, |point| {
                (view(point) - low.midpoint(high)) * scale + THUMBNAIL as f32 / 2.0
            });
        }
        develop(&canvas)
    }
}

fn blank(size: Size) -> Grid<Pixel> {
    Grid::from_fn(size, |_| Pixel { height: f32::MIN, colour: Vec4::ZERO })
}

fn develop(canvas: &Grid<Pixel>) -> Picture {
    canvas.map(|pixel| Rgba::from_linear(pixel.colour.into()))
}

/// `project` gives a point's column as X and its row as Z. The greatest Y is in front.
fn draw(canvas: &mut Grid<Pixel>, mesh: &TileMesh, project: impl Fn(Vec3) -> Vec3) {
    for triangle in &mesh.triangles {
        let corners = triangle.map(|at| at as usize);
        let points = corners.map(|at| project(mesh.positions[at].into()));
        cover(canvas.size(), points.map(|point| point.xz()), |at, shares| {
            let height = shares.dot(points.map(|point| point.y).into());
            if height >= canvas[at].height
                && let Some(colour) = shade(mesh, corners, shares)
            {
                canvas[at] = Pixel { height, colour };
            }
        });
    }
}

/// `None` where the mesh is cut out.
fn shade(mesh: &TileMesh, corners: [usize; 3], shares: Vec3) -> Option<Vec4> {
    let blend = |value: &dyn Fn(usize) -> Vec4| {
        (0..3).map(|at| value(corners[at]) * shares[at]).sum::<Vec4>()
    };
    let mut colour = blend(&|at| mesh.colours[at].into());
    if let Some(texture) = &mesh.finish.texture {
        let (uv, size) =
            (blend(&|at| Vec2::from(mesh.uvs[at]).extend(0.0).extend(0.0)), texture.size());
        let along = |share: f32, length: u32| {
            ((share.rem_euclid(1.0) * length as f32) as u32).min(length - 1)
        };
        colour *= Vec4::from(
            texture[Coord::new(along(uv.x, size.width), along(uv.y, size.height))].to_linear(),
        );
    }
    let facing = Vec3::from(mesh.normals[corners[0]]).dot(TOWARDS_THE_SUN).max(0.0);
    let light = SHADE + (1.0 - SHADE) * facing / TOWARDS_THE_SUN.y;
    (colour.w >= mesh.finish.alpha_cutoff.unwrap_or(0.0))
        .then(|| (colour.truncate() * light).extend(1.0))
}
