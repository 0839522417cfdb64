//! A level's objects, as Tiled has them.

use glam::Vec2;

use crate::files::Element;
use crate::level::LevelObject;
use crate::space::place_of;

impl LevelObject {
    /// Its `x` and `y`.
    pub(super) fn position_for_tiled(&self) -> Vec2 {
        let exact = self.artwork().cells.corner_for_objects(place_of(self.cell().coord()))
            + self.bounds()[0];
        // Rounding errors would show as long decimals.
        (exact.as_dvec2() * 1e3).round().as_vec2() / 1e3
    }

    /// A link to an object of the example goes to the nearest copy of that.
    pub(super) fn nearest_with<'a>(
        &self,
        all: &'a [Self],
        is_meant: impl Fn(&Self) -> bool,
    ) -> Option<&'a Self> {
        let distance = |other: &&Self| {
            place_of(other.cell().coord()).distance_squared(place_of(self.cell().coord()))
        };
        all.iter().filter(|other| is_meant(other)).min_by_key(distance)
    }

    /// `all` are the level's objects, to which its properties may point.
    pub(super) fn element(&self, all: &[Self]) -> Element {
        let (source, position) = (self.source(), self.position_for_tiled());
        let mut element = source
            .element
            .clone()
            .with("id", self.id())
            .with("x", position.x)
            .with("y", position.y);
        if source.gid.0 != 0 {
            element.set("gid", source.gid.0);
        }
        if self.placement.cover.is_some() {
            element.children.retain(|own| own.name == "properties");
            element.attributes.shift_remove("rotation");
            element = element.with("width", self.bounds()[1].x).with("height", self.bounds()[1].y);
        }
        element.visit(&mut |own| {
            if own.name == "property" && own.text("type") == Some("object") {
                let id = own.text("value").and_then(|id| id.parse().ok());
                let meant = self.nearest_with(all, |other| {
                    Some(other.source().id) == id && other.source().example == source.example
                });
                own.set("value", meant.map_or(0, Self::id));
            }
        });
        element
    }
}
