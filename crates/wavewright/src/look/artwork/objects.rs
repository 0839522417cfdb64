//! The objects of an example.

use glam::{I64Vec2, Vec2};

use super::{CellGeometry, Gid};
use crate::files::Element;

/// What an object of a map is drawn as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[cfg_attr(feature = "reflect", type_path = "wavewright::tiles")]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ObjectShape {
    /// A place, with no size.
    Point,
    /// A box.
    Rectangle,
    /// An ellipse within a box.
    Ellipse,
    /// A closed outline.
    Polygon,
    /// An open line.
    Polyline,
    /// A sprite from a sheet.
    Tile,
    /// Words within a box.
    Text,
}

#[derive(Clone, Debug)]
pub(crate) struct ExampleObject {
    /// As Tiled writes it, with all that its template says.
    pub element: Element,
    /// Which example it is in, and its id there.
    pub example: usize,
    pub id: u32,
    /// Among the object layers.
    pub layer: usize,
    pub name: String,
    pub class: String,
    /// With those of its tile. The members of a class are named like `physics.solid`.
    pub properties: Vec<(String, String)>,
    pub shape: ObjectShape,
    pub gid: Gid,
    /// The cell that it belongs to, and its `x` and `y` from where that begins.
    pub cell: I64Vec2,
    pub offset: Vec2,
    pub size: Vec2,
    /// In degrees clockwise.
    pub rotation: f32,
    /// In pixels from its origin. A sprite's is its top left, bottom left, bottom right and top right.
    pub outline: Vec<Vec2>,
    pub is_visible: bool,
    pub is_solid: bool,
}

impl ExampleObject {
    /// In pixels from the top left of its cell.
    pub fn origin(&self, cells: CellGeometry) -> Vec2 {
        cells.of_objects() * self.offset + cells.origin_of_objects()
    }

    /// Its outline, or else its origin, in pixels from the top left of its example's cell 0,0.
    pub fn points(&self, cells: CellGeometry) -> Vec<Vec2> {
        let origin = cells.corner(self.cell).as_vec2() + self.origin(cells);
        let points: Vec<Vec2> = self.outline.iter().map(|&point| origin + point).collect();
        if points.is_empty() { vec![origin] } else { points }
    }

    /// Whether it only marks where one cannot walk.
    pub fn is_blocker(&self) -> bool {
        self.is_solid
            && matches!(
                self.shape,
                ObjectShape::Rectangle | ObjectShape::Ellipse | ObjectShape::Polygon
            )
    }
}
