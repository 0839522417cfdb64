//! An entity, as an object of Tiled's.

use serde_json::Value;

use super::sheets::{Sheets, property};
use super::{list, measure, pair, text};
use crate::base::InputError;
use crate::files::Element;

/// Its identifier is its class, and its fields and tags are its properties.
pub(super) fn object_of(entity: &Value, id: usize, sheets: &Sheets) -> Result<Element, InputError> {
    let size =
        glam::UVec2::new(measure(entity, "width", 0)?, measure(entity, "height", 0)?).as_vec2();
    let corner = pair(entity, "px")? - size * pair(entity, "__pivot")?;
    let mut object =
        Element::new("object").with("id", id).with("type", text(entity, "__identifier"));
    // Only a picture that is one whole tile can be a sprite of Tiled's.
    let (tile, number) =
        (&entity["__tile"], |key| entity["__tile"][key].as_f64().unwrap_or(0.0) as f32);
    let is_one_tile = sheets
        .tile_size(&tile["tilesetUid"])
        .is_some_and(|side| [number("w"), number("h")] == [side as f32; 2]);
    let gid = sheets
        .tile_at(&tile["tilesetUid"], glam::Vec2::new(number("x"), number("y")))
        .filter(|_| is_one_tile);
    if let Some(gid) = gid {
        object.set("gid", gid.0);
    }
    let top_or_foot = if gid.is_some() { corner.y + size.y } else { corner.y };
    object = object
        .with("x", corner.x)
        .with("y", top_or_foot)
        .with("width", size.x)
        .with("height", size.y);
    let mut properties = Element::new("properties");
    properties.children.extend(
        list(entity, "__tags")
            .iter()
            .filter_map(Value::as_str)
            .map(|tag| property(tag, "bool", true)),
    );
    for field in list(entity, "fieldInstances") {
        let name = text(field, "__identifier");
        properties.children.push(match &field["__value"] {
            Value::Null => continue,
            Value::Bool(is_on) => property(name, "bool", is_on),
            Value::Number(number) => {
                property(name, if number.is_f64() { "float" } else { "int" }, number)
            }
            Value::String(text) => property(name, "string", text),
            // Places and links are of the example, and only a written project can move them.
            _ if ["Point", "EntityRef"].iter().any(|kind| text(field, "__type").contains(kind)) => {
                continue;
            }
            other => property(name, "string", other),
        });
    }
    object.children.extend(Some(properties).filter(|own| !own.children.is_empty()));
    Ok(object)
}
