//! A damaged glTF file is refused without a panic, not even one that is caught: a game may be built
//! with `panic = "abort"`.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};
use wavewright::tiles::{TilePlan, Tileset};
use wavewright::{Picture, Rgba, Size};

use crate::support::{lay, own_tiles};

const SET: &[u8] = br#"(version: 1, tiles: {"a": (parts: [(shape: Scene("a.gltf"))])})"#;

/// Whether it loads.
fn load(scene: &[u8]) -> bool {
    let read = |file: &std::path::Path| match file.extension().and_then(|kind| kind.to_str()) {
        Some("gltf") => Ok(scene.to_vec()),
        Some("png") => Picture::from_fn(Size::new(2, 2), |_| Rgba::hex(0x808080)).to_png(),
        _ => Ok(vec![0; 256]),
    };
    Tileset::decode(SET, "a.ron", read).is_ok()
}

/// Uses every part of the format that is read.
fn rich_scene() -> Value {
    let sparse = json!({"count": 2, "indices": {"bufferView": 1, "byteOffset": 0, "componentType": 5123}, "values": {"bufferView": 0, "byteOffset": 0}});
    json!({
        "asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}],
        "nodes": [{"children": [1], "rotation": [0, 0, 0, 1]}, {"mesh": 0, "scale": [1, 1, 1]}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 1, "TEXCOORD_0": 2, "COLOR_0": 1}, "indices": 3, "material": 0, "mode": 4}]}],
        "materials": [{"alphaMode": "MASK", "pbrMetallicRoughness": {"baseColorTexture": {"index": 0, "texCoord": 0}}}],
        "textures": [{"source": 0, "sampler": 0}], "samplers": [{"magFilter": 9728}], "images": [{"uri": "a.png"}],
        "accessors": [
            {"bufferView": 0, "byteOffset": 0, "componentType": 5126, "count": 3, "type": "VEC3", "min": [0, 0, 0], "max": [1, 1, 1], "sparse": sparse},
            {"componentType": 5126, "count": 3, "type": "VEC3", "sparse": sparse},
            {"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC2"},
            {"bufferView": 1, "componentType": 5123, "count": 3, "type": "SCALAR", "sparse": sparse},
        ],
        "bufferViews": [{"buffer": 0, "byteOffset": 0, "byteLength": 64, "byteStride": 12}, {"buffer": 0, "byteOffset": 64, "byteLength": 64}],
        "buffers": [{"uri": "a.bin", "byteLength": 256}],
    })
}

fn pointers(value: &Value, here: String, all: &mut Vec<String>) {
    match value {
        Value::Object(fields) => {
            fields.iter().for_each(|(name, own)| pointers(own, format!("{here}/{name}"), all))
        }
        Value::Array(items) => items
            .iter()
            .enumerate()
            .for_each(|(at, own)| pointers(own, format!("{here}/{at}"), all)),
        _ => {}
    }
    all.push(here);
}

#[test]
fn no_value_in_a_scene_makes_the_reader_panic() {
    let (sound, mut places) = (rich_scene(), Vec::new());
    assert!(load(sound.to_string().as_bytes()));
    pointers(&sound, String::new(), &mut places);
    let values = json!([
        null,
        0,
        1,
        2,
        4,
        5,
        99,
        252,
        5120,
        5121,
        5125,
        5126,
        u32::MAX,
        u64::MAX,
        1_u64 << 62,
        "",
        "MAT4",
        "SCALAR",
        "data:",
        [],
        {}
    ]);
    let values = values.as_array().unwrap();
    let change = |scene: &mut Value, place: &str, value: &Value| match place.rsplit_once('/') {
        Some((parent, name)) if value.is_null() => {
            _ = scene
                .pointer_mut(parent)
                .and_then(Value::as_object_mut)
                .map(|fields| fields.remove(name))
        }
        _ => _ = scene.pointer_mut(place).map(|own| *own = value.clone()),
    };
    let (mut rng, mut refused) = (Xoshiro256PlusPlus::seed_from_u64(1), 0);
    for (place, value, others) in places.iter().flat_map(|place| {
        values.iter().flat_map(move |value| (0..4).map(move |others| (place, value, others)))
    }) {
        let mut scene = sound.clone();
        change(&mut scene, place, value);
        for _ in 0..others {
            change(
                &mut scene,
                &places[rng.random_range(0..places.len())],
                &values[rng.random_range(0..8)],
            );
        }
        refused += usize::from(!load(scene.to_string().as_bytes()));
    }
    assert!(refused > places.len() * values.len(), "only {refused} were refused");
}

#[test]
fn no_header_of_a_binary_scene_makes_the_reader_panic() {
    let sound = lay(&own_tiles("cave"), &TilePlan::new(Size::new(1, 1)), 0).to_glb().unwrap();
    assert!(load(&sound));
    for (at, value) in [4, 8, 12, 16]
        .into_iter()
        .flat_map(|at| [0, 1, 11, 12, 19, 21, u32::MAX].map(|value| (at, value)))
    {
        let mut damaged = sound.clone();
        damaged[at..at + 4].copy_from_slice(&value.to_le_bytes());
        // A total length that is too short for the chunks, but not for the header, does no harm.
        assert_eq!(load(&damaged), at == 8 && (12..=21).contains(&value), "{value} at {at}");
    }
    assert!((0..40).all(|length| !load(&sound[..length])));
}
