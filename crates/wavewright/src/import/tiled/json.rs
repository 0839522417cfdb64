//! Tiled's JSON, as the elements that its XML would have.

use serde_json::{Map, Value};

use crate::base::ErrorKind;
use crate::base::{InputError, Place};
use crate::files::Element;

type Object = Map<String, Value>;

/// Values that are not attributes in XML, though they are plain in JSON.
const ELSEWHERE: [&str; 9] = [
    "image",
    "imagewidth",
    "imageheight",
    "transparentcolor",
    "data",
    "encoding",
    "compression",
    "ellipse",
    "point",
];

/// Any JSON, or an error that tells its line.
pub(crate) fn parse_value(text: &str) -> Result<Value, InputError> {
    serde_json::from_str(text).map_err(|error| {
        let fault = if error.is_eof() {
            "it ends too soon".to_owned()
        } else {
            format!("something is amiss at column {}", error.column())
        };
        InputError::of(ErrorKind::Malformed, format!("this is not sound JSON: {fault}"))
            .at(Place::Line(error.line()))
    })
}

pub(super) fn parse(text: &str) -> Result<Element, InputError> {
    let root = parse_value(text)?;
    let has = |key: &str| root.get(key).is_some();
    let cause = match root.as_object() {
        Some(root) if has("layers") => return Ok(convert("map", root)),
        Some(root) if has("tilewidth") => return Ok(convert("tileset", root)),
        Some(root) if has("object") => return Ok(convert("template", root)),
        _ if has("frames") && has("meta") => {
            "this is an atlas from Aseprite or a texture packer. It tells where sprites are, and not which may touch. Export it as a plain grid without trimming, make that PNG a tileset in Tiled or LDtk, draw an example with it, and open the example"
        }
        _ if has("maps") => "this is a world of Tiled's, which only lists maps: open those maps",
        _ if has("layerInstances") => {
            "this is one level of an LDtk project: open the project's .ldtk file"
        }
        _ => {
            "this JSON is no map or tileset of Tiled's: it has neither \"layers\" nor \"tilewidth\""
        }
    };
    Err(InputError::of(ErrorKind::Unsupported, cause))
}

fn plain(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        // Rust prints 16.0 as 16.
        Value::Number(number) if number.is_f64() => number.as_f64().map(|own| own.to_string()),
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
    let word =
        |own: &Value| plain(own).filter(|_| own.is_number()).unwrap_or_else(|| own.to_string());
    list.iter().map(word).collect::<Vec<_>>().join(",")
}

fn convert(name: &str, object: &Object) -> Element {
    let mut element = Element::new(name);
    let title = ["name", "id"]
        .iter()
        .find_map(|&key| object.get(key).and_then(plain).filter(|own| !own.is_empty()));
    element.label =
        Some(title.map_or_else(|| format!("the {name}"), |title| format!("{name} \"{title}\"")))
            .filter(|_| name != "map");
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
    for key in ["wangid", "terrain"] {
        if let Some(Value::Array(colours)) = object.get(key) {
            element.set(key, commas(colours));
        }
    }
    element.children.extend(properties_of(object.get("properties"), object.get("propertytypes")));
    let list = |key, name| objects(object, key).map(move |own| convert(name, own));
    for (key, wrapper, name) in [
        ("animation", "animation", "frame"),
        ("wangsets", "wangsets", "wangset"),
        ("terrains", "terraintypes", "terrain"),
    ] {
        let mut wrapper = Element::new(wrapper);
        wrapper.children.extend(list(key, name));
        element.children.extend((!wrapper.children.is_empty()).then_some(wrapper));
    }
    for key in ["tileoffset", "grid", "transformations", "objectgroup", "object", "tileset", "text"]
    {
        let Some(mut child) =
            object.get(key).and_then(Value::as_object).map(|own| convert(key, own))
        else {
            continue;
        };
        child.content = child.attributes.shift_remove("text").unwrap_or_default();
        element.children.push(child);
    }
    element.children.extend(image_of(object).into_iter().chain(outline_of(object)));
    for (key, name) in [
        ("tilesets", "tileset"),
        ("tiles", "tile"),
        ("objects", "object"),
        ("colors", "wangcolor"),
        ("edgecolors", "wangedgecolor"),
        ("cornercolors", "wangcornercolor"),
        ("wangtiles", "wangtile"),
    ] {
        element.children.extend(list(key, name));
    }
    element.children.extend(old_tiles(object));
    for layer in objects(object, "layers") {
        element.children.push(match layer.get("type").and_then(Value::as_str) {
            Some(name @ ("group" | "objectgroup" | "imagelayer")) => convert(name, layer),
            _ => convert("layer", layer).with_child(data_of(layer)),
        });
    }
    element
}

/// Before Tiled 1.2 they were listed by name, with their `types` apart. The members of a class still are.
fn properties_of(properties: Option<&Value>, types: Option<&Value>) -> Option<Element> {
    let with_value = |mut property: Element, value: Option<&Value>| {
        match value {
            Some(Value::Bool(is_on)) => property.set("value", is_on),
            Some(Value::Object(_)) => property.children.extend(properties_of(value, None)),
            _ => property.set("value", value.and_then(plain).unwrap_or_default()),
        }
        property
    };
    let by_name = |(name, value): (&String, &Value)| {
        let usual = match value {
            Value::Bool(_) => "bool",
            Value::Object(_) => "class",
            Value::Number(number) => {
                if number.is_f64() {
                    "float"
                } else {
                    "int"
                }
            }
            _ => "string",
        };
        let kind = types.and_then(|own| own.get(name)?.as_str()).unwrap_or(usual);
        with_value(Element::new("property").with("name", name).with("type", kind), Some(value))
    };
    let mut all = Element::new("properties");
    all.children = match properties? {
        Value::Array(list) => list
            .iter()
            .filter_map(Value::as_object)
            .map(|own| with_value(convert("property", own), own.get("value")))
            .collect(),
        other => other.as_object()?.iter().map(by_name).collect(),
    };
    Some(all).filter(|all| !all.children.is_empty())
}

/// Before Tiled 1.2, a sheet listed its tiles by id, and their properties apart.
fn old_tiles(sheet: &Object) -> Vec<Element> {
    let by_id = |key: &str| sheet.get(key).and_then(Value::as_object);
    let ids: std::collections::BTreeSet<&String> =
        ["tiles", "tileproperties"].into_iter().filter_map(by_id).flat_map(Object::keys).collect();
    let tile = |id: &String| {
        let part = |key| by_id(key)?.get(id);
        let mut tile =
            convert("tile", part("tiles").and_then(Value::as_object).unwrap_or(&Object::new()))
                .with("id", id);
        tile.children.splice(..0, properties_of(part("tileproperties"), part("tilepropertytypes")));
        tile
    };
    ids.into_iter().map(tile).collect()
}

fn image_of(object: &Object) -> Option<Element> {
    let mut image = Element::new("image").with("source", object.get("image")?.as_str()?);
    if let Some(width) = object.get("imagewidth").and_then(plain) {
        image.set("width", width);
    }
    if let Some(colour) = object.get("transparentcolor").and_then(Value::as_str) {
        image.set("trans", colour.trim_start_matches('#'));
    }
    Some(image)
}

fn outline_of(object: &Object) -> Option<Element> {
    if let Some(name) =
        ["ellipse", "point"].into_iter().find(|&name| object.get(name) == Some(&Value::Bool(true)))
    {
        return Some(Element::new(name));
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
