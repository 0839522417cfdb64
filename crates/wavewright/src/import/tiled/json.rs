//! Tiled's JSON, as the elements that its XML would have.

use serde_json::{Map, Value};

use crate::base::ErrorKind;
use crate::base::{InputError, Place};
use crate::files::Element;

type Object = Map<String, Value>;

/// Values that are not attributes in XML, though they are plain in JSON.
const ELSEWHERE: [&str; 7] =
    ["image", "imagewidth", "imageheight", "transparentcolor", "data", "encoding", "compression"];

pub(super) fn parse(text: &str) -> Result<Element, InputError> {
    let root: Object = serde_json::from_str(text).map_err(|error| {
        let fault = if error.is_eof() {
            "it ends too soon".to_owned()
        } else {
            format!("something is amiss at column {}", error.column())
        };
        InputError::of(ErrorKind::Malformed, format!("this is not sound JSON: {fault}"))
            .at(Place::Line(error.line()))
    })?;
    let name = match (root.contains_key("layers"), root.contains_key("tilewidth")) {
        (true, _) => "map",
        (false, true) => "tileset",
        (false, false) => {
            return Err(InputError::new(
                "this JSON is no map or tileset of Tiled's: it has neither \"layers\" nor \"tilewidth\"",
            ));
        }
    };
    Ok(convert(name, &root))
}

fn plain(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Number(number) => Some(number.to_string()),
        Value::Bool(is_on) => Some(u8::from(*is_on).to_string()),
        _ => None,
    }
}

fn objects<'a>(object: &'a Object, key: &str) -> impl Iterator<Item = &'a Object> + use<'a> {
    object.get(key).and_then(Value::as_array).into_iter().flatten().filter_map(Value::as_object)
}

/// Anything in the list that is no number is left for the reader to name.
fn commas(list: &[Value]) -> String {
    list.iter().map(Value::to_string).collect::<Vec<_>>().join(",")
}

fn convert(name: &str, object: &Object) -> Element {
    let mut element = Element::new(name);
    let is_a_class = matches!(name, "tile" | "object" | "property" | "wangset");
    for (key, value) in object
        .iter()
        .filter(|(key, _)| !ELSEWHERE.contains(&key.as_str()) && (is_a_class || *key != "type"))
    {
        // A key becomes a name in XML.
        if let Some(text) = plain(value)
            .filter(|_| !key.is_empty() && key.bytes().all(|letter| letter.is_ascii_lowercase()))
        {
            element.set(key, text);
        }
    }
    if let Some(Value::Bool(is_on)) = object.get("value") {
        element.set("value", is_on);
    }
    if let Some(Value::Array(colours)) = object.get("wangid") {
        element.set("wangid", commas(colours));
    }
    let list = |key, name| objects(object, key).map(move |own| convert(name, own));
    for (key, wrapper, name) in [
        ("properties", "properties", "property"),
        ("animation", "animation", "frame"),
        ("wangsets", "wangsets", "wangset"),
    ] {
        let mut wrapper = Element::new(wrapper);
        wrapper.children.extend(list(key, name));
        element.children.extend((!wrapper.children.is_empty()).then_some(wrapper));
    }
    for key in ["tileoffset", "transformations", "objectgroup"] {
        element
            .children
            .extend(object.get(key).and_then(Value::as_object).map(|own| convert(key, own)));
    }
    element.children.extend(image_of(object).into_iter().chain(outline_of(object)));
    for (key, name) in [
        ("tilesets", "tileset"),
        ("tiles", "tile"),
        ("objects", "object"),
        ("colors", "wangcolor"),
        ("wangtiles", "wangtile"),
    ] {
        element.children.extend(list(key, name));
    }
    for layer in objects(object, "layers") {
        element.children.push(match layer.get("type").and_then(Value::as_str) {
            Some(name @ ("group" | "objectgroup" | "imagelayer")) => convert(name, layer),
            _ => convert("layer", layer).with_child(data_of(layer)),
        });
    }
    element
}

fn image_of(object: &Object) -> Option<Element> {
    let mut image = Element::new("image").with("source", object.get("image")?.as_str()?);
    if let Some(colour) = object.get("transparentcolor").and_then(Value::as_str) {
        image.set("trans", colour.trim_start_matches('#'));
    }
    Some(image)
}

fn outline_of(object: &Object) -> Option<Element> {
    if object.get("ellipse") == Some(&Value::Bool(true)) {
        return Some(Element::new("ellipse"));
    }
    let name = ["polygon", "polyline"].into_iter().find(|&name| object.contains_key(name))?;
    let point = |point: &Object| {
        ["x", "y"].map(|axis| point.get(axis).and_then(plain).unwrap_or_default()).join(",")
    };
    Some(
        Element::new(name)
            .with("points", objects(object, name).map(point).collect::<Vec<_>>().join(" ")),
    )
}

fn data_of(layer: &Object) -> Element {
    let content = |holder: &Object| match holder.get("data") {
        Some(Value::Array(gids)) => commas(gids),
        other => other.and_then(plain).unwrap_or_default(),
    };
    let mut data = Element::new("data")
        .with("encoding", layer.get("encoding").and_then(plain).unwrap_or("csv".into()));
    data.set("compression", layer.get("compression").and_then(plain).unwrap_or_default());
    data.content = content(layer);
    for chunk in objects(layer, "chunks") {
        let mut element = convert("chunk", chunk);
        element.content = content(chunk);
        data.children.push(element);
    }
    data
}
