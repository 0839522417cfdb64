//! A glTF file's document, checked.
//!
//! What the `gltf` crate accepts depends on the features that other crates switch on. So it is shown only
//! the core of the format, and extensions are read from the JSON.

use gltf::{Document, Glb};
use serde_json::Value;

use crate::base::ErrorKind;
use crate::base::InputError;

const GLB_HEADER_BYTES: u32 = 12;
/// Those that a file may require. Any that only adds to a material may be too.
const UNDERSTOOD: [&str; 4] =
    ["KHR_lights_punctual", "KHR_texture_transform", "KHR_animation_pointer", "KHR_xmp_json_ld"];

pub(super) struct GltfFile {
    pub document: Document,
    pub blob: Option<Vec<u8>>,
    /// As they are written, with their extensions.
    pub materials: Value,
    pub has_animation_or_lights: bool,
}

pub(super) fn damaged(cause: impl std::fmt::Display) -> InputError {
    InputError::of(ErrorKind::Malformed, format!("this is not a sound glTF file: {cause}"))
}

/// Checks what the crate's own validation takes for granted or leaves out, and then runs that. The
/// crate panics on what gets past, and a game may be built to abort on a panic.
pub(super) fn parse(bytes: &[u8]) -> Result<GltfFile, InputError> {
    let (mut json, blob) = split(bytes)?;
    let required =
        json["extensionsRequired"].as_array().into_iter().flatten().filter_map(Value::as_str);
    let is_understood = |name: &str| {
        UNDERSTOOD.contains(&name)
            || (name.starts_with("KHR_materials_") && !name.ends_with("Glossiness"))
    };
    let unread: Vec<&str> = required.filter(|name| !is_understood(name)).collect();
    if !unread.is_empty() {
        return Err(InputError::of(
            ErrorKind::Unsupported,
            format!(
                "it needs {}, which cannot be read: export it without that extension",
                unread.join(" and ")
            ),
        ));
    }
    let materials = json["materials"].clone();
    let has_animation_or_lights = json["animations"][0].is_object()
        || json["extensions"]["KHR_lights_punctual"]["lights"][0].is_object();
    keep_to_the_core(&mut json);
    for scene in json
        .get_mut("scenes")
        .and_then(Value::as_array_mut)
        .into_iter()
        .flatten()
        .filter_map(Value::as_object_mut)
    {
        scene.entry("nodes").or_insert(Value::Array(Vec::new()));
    }
    let root = gltf::json::deserialize::from_value::<gltf::json::Root>(json).map_err(damaged)?;
    let primitives = root.meshes.iter().flat_map(|mesh| &mesh.primitives);
    let mut lists = primitives.flat_map(|primitive| primitive.attributes.values());
    if let Some(missing) = lists.find(|list| list.value() >= root.accessors.len()) {
        return Err(damaged(format!("there is no accessor {}", missing.value())));
    }
    let has_source = |image: &gltf::json::Image| match image.buffer_view {
        Some(_) => image.mime_type.is_some(),
        None => image.uri.is_some(),
    };
    if let Some(image) = root.images.iter().position(|image| !has_source(image)) {
        return Err(damaged(format!("image {image} needs a uri, or a bufferView and a mimeType")));
    }
    Ok(GltfFile {
        document: Document::from_json(root).map_err(damaged)?,
        blob,
        materials,
        has_animation_or_lights,
    })
}

fn split(bytes: &[u8]) -> Result<(Value, Option<Vec<u8>>), InputError> {
    if !bytes.starts_with(b"glTF") {
        return Ok((
            serde_json::from_str(&crate::files::decode_text(bytes)).map_err(damaged)?,
            None,
        ));
    }
    if let Some(&[a, b, c, d]) = bytes.get(8..12)
        && u32::from_le_bytes([a, b, c, d]) < GLB_HEADER_BYTES
    {
        return Err(damaged("it is shorter than its header"));
    }
    let Glb { json, bin, .. } = Glb::from_slice(bytes).map_err(damaged)?;
    Ok((serde_json::from_slice(&json).map_err(damaged)?, bin.map(Into::into)))
}

fn keep_to_the_core(json: &mut Value) {
    const UNUSED: [&str; 9] = [
        "extras",
        "extensions",
        "extensionsRequired",
        "animations",
        "skins",
        "skin",
        "cameras",
        "camera",
        "targets",
    ];
    match json {
        Value::Array(items) => items.iter_mut().for_each(keep_to_the_core),
        Value::Object(fields) => {
            // An application's own attributes begin with an underscore.
            fields.retain(|name, _| !UNUSED.contains(&name.as_str()) && !name.starts_with('_'));
            fields.values_mut().for_each(keep_to_the_core);
        }
        _ => {}
    }
}
