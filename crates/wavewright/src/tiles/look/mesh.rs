use std::sync::Arc;

use glam::Vec3;
use serde::Deserialize;

use crate::Picture;
use crate::tiles::Bend;
use crate::tiles::side::View;

/// How a [`TileMesh`] takes the light. Its colours are on its corners.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias("Material"))]
pub struct Finish {
    /// It is multiplied by the corners' colours.
    pub texture: Option<Arc<Picture>>,
    /// Whether the texture is pixel art, which is not to be smoothed.
    pub is_pixelated: bool,
    /// Pixels less opaque than this are left out.
    pub alpha_cutoff: Option<f32>,
    /// Whether the backs of the triangles show too.
    pub is_double_sided: bool,
    /// From 0 to 1.
    pub metallic: f32,
    /// From 0 to 1.
    pub roughness: f32,
    /// The light that it gives off, in linear red, green and blue.
    pub emissive: [f32; 3],
}

impl Default for Finish {
    fn default() -> Self {
        Self {
            texture: None,
            is_pixelated: false,
            alpha_cutoff: None,
            is_double_sided: false,
            metallic: 0.0,
            roughness: 1.0,
            emissive: [0.0; 3],
        }
    }
}

/// Triangles of one finish. The four lists of corners have the same length.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct TileMesh {
    /// X is east, Y up and Z south.
    pub positions: Vec<[f32; 3]>,
    /// Of length 1.
    pub normals: Vec<[f32; 3]>,
    /// In linear red, green, blue and opacity.
    pub colours: Vec<[f32; 4]>,
    /// Places in the texture.
    pub uvs: Vec<[f32; 2]>,
    /// Anticlockwise when seen from outside.
    pub triangles: Vec<[u32; 3]>,
    /// Meshes of one material share this, so its address tells materials apart.
    pub finish: Arc<Finish>,
}

impl TileMesh {
    /// The mesh in one cell, about that cell's origin.
    #[must_use]
    pub fn bent(&self, bend: &Bend) -> Self {
        let normals = self.positions.iter().zip(&self.normals);
        Self {
            positions: self.positions.iter().map(|&point| bend.point(point)).collect(),
            normals: normals.map(|(&point, &normal)| bend.normal(point, normal)).collect(),
            ..self.clone()
        }
    }

    pub(in crate::tiles) fn of_sprite(sprite: Arc<Picture>, width: f32) -> Self {
        let uvs = vec![[0.0, 0.0], [0.0, 1.0], [1.0, 1.0], [1.0, 0.0]];
        let (texture, alpha_cutoff) = (Some(sprite), Some(0.5));
        Self {
            positions: uvs
                .iter()
                .map(|[u, v]| [(u - 0.5) * width, 0.0, (v - 0.5) * width])
                .collect(),
            normals: vec![[0.0, 1.0, 0.0]; 4],
            colours: vec![[1.0; 4]; 4],
            uvs,
            triangles: vec![[0, 1, 2], [0, 2, 3]],
            finish: Arc::new(Finish {
                texture,
                alpha_cutoff,
                is_pixelated: true,
                ..Finish::default()
            }),
        }
    }

    pub(in crate::tiles) fn seen_in(&self, view: View) -> Self {
        let turn = |points: &[[f32; 3]]| {
            points.iter().map(|&point| view.point(point.into()).into()).collect()
        };
        Self {
            positions: turn(&self.positions),
            normals: turn(&self.normals),
            triangles: wound(&self.triangles, view.is_mirrored),
            ..self.clone()
        }
    }

    pub(in crate::tiles) fn append(&mut self, other: Self) {
        let first = self.positions.len() as u32;
        self.triangles.extend(other.triangles.iter().map(|corners| corners.map(|at| first + at)));
        self.positions.extend(other.positions);
        self.normals.extend(other.normals);
        self.colours.extend(other.colours);
        self.uvs.extend(other.uvs);
    }
}

/// What a part of a tile means to those who walk.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Deserialize)]
#[non_exhaustive]
pub enum Solidity {
    /// They go around it, and on it where it is flat enough.
    #[default]
    Walkable,
    /// They go around it, and never on it.
    Obstacle,
    /// They pass through it.
    Decor,
}

/// The shape of a collider.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solid {
    /// X is east, Y up and Z south.
    pub points: Vec<[f32; 3]>,
    /// Anticlockwise when seen from outside.
    pub triangles: Vec<[u32; 3]>,
    /// Whether it is the filled hull of its points, and not only a surface.
    pub is_convex: bool,
    /// Never [`Solidity::Decor`].
    pub solidity: Solidity,
}

impl Solid {
    /// The shape in one cell, about that cell's origin.
    #[must_use]
    pub fn bent(&self, bend: &Bend) -> Self {
        Self {
            points: self.points.iter().map(|&point| bend.point(point)).collect(),
            ..self.clone()
        }
    }

    pub(in crate::tiles) fn seen_in(&self, view: View) -> Self {
        Self {
            points: self.points.iter().map(|&point| view.point(Vec3::from(point)).into()).collect(),
            triangles: wound(&self.triangles, view.is_mirrored),
            ..*self
        }
    }
}

/// A mirror turns triangles inside out, unless their order is reversed with it.
pub(super) fn wound(triangles: &[[u32; 3]], is_mirrored: bool) -> Vec<[u32; 3]> {
    triangles.iter().map(|&[a, b, c]| if is_mirrored { [a, c, b] } else { [a, b, c] }).collect()
}

/// A tile's meshes and solids, unturned.
#[derive(Debug, Default)]
pub(in crate::tiles) struct Body {
    pub meshes: Vec<TileMesh>,
    pub solids: Vec<Solid>,
}

impl Body {
    /// Keeps to one mesh for each finish.
    pub fn add(&mut self, mesh: TileMesh) {
        match self.meshes.iter_mut().find(|own| Arc::ptr_eq(&own.finish, &mesh.finish)) {
            Some(own) => own.append(mesh),
            None if mesh.triangles.is_empty() => {}
            None => self.meshes.push(mesh),
        }
    }
}
