use std::sync::Arc;

use glam::Affine3A;

/// Something to walk on or around, in world space. Clones share their triangles.
#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    pub(crate) triangles: Arc<[[[f32; 3]; 3]]>,
    pub(crate) convex: bool,
    pub(crate) role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    Walkable,
    Unwalkable,
    Area { cost: f32 },
}

impl Shape {
    /// Any triangles, each anticlockwise when seen from outside.
    pub fn surface(triangles: Vec<[[f32; 3]; 3]>) -> Self {
        Self { triangles: triangles.into(), convex: false, role: Role::Walkable }
    }

    /// The outside of a convex body. Unlike a mere surface it is filled: no mesh is baked within it.
    pub fn convex(triangles: Vec<[[f32; 3]; 3]>) -> Self {
        Self { convex: true, ..Self::surface(triangles) }
    }

    /// A filled box between its least and greatest corners.
    pub fn cuboid(low: [f32; 3], high: [f32; 3]) -> Self {
        const FACES: [[usize; 4]; 6] =
            [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];
        let corner = |index: usize| {
            std::array::from_fn(|axis| if index >> axis & 1 == 0 { low[axis] } else { high[axis] })
        };
        Self::convex(
            FACES
                .iter()
                .flat_map(|&[a, b, c, d]| [[a, b, c], [a, c, d]])
                .map(|face| face.map(corner))
                .collect(),
        )
    }

    /// Its triangles.
    pub fn triangles(&self) -> &[[[f32; 3]; 3]] {
        &self.triangles
    }

    /// The same shape, moved by an affine map: where the three axes go, and then the origin.
    #[must_use]
    pub fn transformed(&self, columns: [[f32; 3]; 4]) -> Self {
        let map = Affine3A::from_cols_array_2d(&columns);
        let is_mirrored = map.matrix3.determinant() < 0.0;
        let triangles = self.triangles.iter().map(|&[a, b, c]| {
            if is_mirrored { [a, c, b] } else { [a, b, c] }
                .map(|corner| map.transform_point3(corner.into()).into())
        });
        Self { triangles: triangles.collect(), ..*self }
    }

    /// Keeps agents off its top.
    #[must_use]
    pub fn unwalkable(self) -> Self {
        Self { role: Role::Unwalkable, ..self }
    }

    /// Makes it a mere marker: the ground in it, or within a step of it, costs `cost` times the usual
    /// to walk. Where areas overlap, the smallest counts. An infinite cost keeps agents out.
    #[must_use]
    pub fn area(self, cost: f32) -> Self {
        Self { role: Role::Area { cost }, ..self }
    }
}
