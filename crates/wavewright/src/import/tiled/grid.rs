use glam::UVec2;

use crate::files::Element;

/// A sheet of equal tiles, on the picture that `source` names.
pub(crate) fn grid_sheet(name: &str, source: &str, tile: UVec2) -> Element {
    let sheet = Element::new("tileset")
        .with("name", name)
        .with("tilewidth", tile.x)
        .with("tileheight", tile.y);
    sheet.with_child(Element::new("image").with("source", source))
}
