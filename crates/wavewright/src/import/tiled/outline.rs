//! The shape of an `<object>`.

use glam::Vec2;

use crate::base::InputError;
use crate::files::Element;
use crate::look::artwork::ObjectShape;

const SIDES_OF_AN_ELLIPSE: u32 = 12;
/// Of a line that stops walkers, in pixels.
const THICKNESS: f32 = 1.0;

pub(super) struct Outline {
    pub shape: ObjectShape,
    pub origin: Vec2,
    pub size: Vec2,
    /// In degrees clockwise.
    pub rotation: f32,
    /// From the origin, and not yet turned. A point has none.
    pub points: Vec<Vec2>,
}

fn direction(radians: f32) -> Vec2 {
    Vec2::new(libm::cosf(radians), libm::sinf(radians))
}

impl Outline {
    pub fn of(object: &Element) -> Result<Self, InputError> {
        let pair = |first, second| {
            Ok::<_, InputError>(Vec2::new(object.number(first, 0.0)?, object.number(second, 0.0)?))
        };
        let size = pair("width", "height")?;
        let corners = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y].map(|unit| unit * size).into();
        let (shape, points) = if let Some(line) = object.child("polygon") {
            (ObjectShape::Polygon, points_of(line)?)
        } else if let Some(line) = object.child("polyline") {
            (ObjectShape::Polyline, points_of(line)?)
        } else if size.min_element() <= 0.0 {
            (ObjectShape::Point, Vec::new())
        } else if object.child("ellipse").is_some() {
            let step = std::f32::consts::TAU / SIDES_OF_AN_ELLIPSE as f32;
            (
                ObjectShape::Ellipse,
                (0..SIDES_OF_AN_ELLIPSE)
                    .map(|side| (direction(side as f32 * step) + 1.0) * size / 2.0)
                    .collect(),
            )
        } else if object.child("text").is_some() {
            (ObjectShape::Text, corners)
        } else {
            (ObjectShape::Rectangle, corners)
        };
        Ok(Self {
            shape,
            origin: pair("x", "y")?,
            size,
            rotation: object.number("rotation", 0.0)?,
            points,
        })
    }

    /// Turns a point about the origin.
    pub fn turned(&self, point: Vec2) -> Vec2 {
        direction(self.rotation.to_radians()).rotate(point)
    }

    /// What it keeps walkers out of. An open line is a thin strip for each of its stretches.
    pub fn barriers(&self) -> Vec<Vec<Vec2>> {
        let points: Vec<Vec2> =
            self.points.iter().map(|&point| self.origin + self.turned(point)).collect();
        let is_closed = self.shape != ObjectShape::Polyline || points.first() == points.last();
        if is_closed && points.len() > 2 {
            return vec![points];
        }
        let strip = |ends: &[Vec2]| {
            let across = (ends[1] - ends[0]).try_normalize()?.perp() * THICKNESS / 2.0;
            Some(vec![ends[0] - across, ends[1] - across, ends[1] + across, ends[0] + across])
        };
        points.windows(2).filter_map(strip).collect()
    }
}

fn points_of(line: &Element) -> Result<Vec<Vec2>, InputError> {
    let point = |text: &str| {
        let (x, y) = text.split_once(',')?;
        Some(Vec2::new(x.parse().ok()?, y.parse().ok()?))
            .filter(|point| point.abs().cmple(Vec2::splat(1e6)).all())
    };
    let points = line.value("points", "points such as 0,0 8,4", |text| {
        text.split_whitespace().map(point).collect()
    })?;
    Ok(points.unwrap_or_default())
}
