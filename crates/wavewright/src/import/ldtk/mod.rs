//! Projects of LDtk's. Each level becomes a map as Tiled would have it, so that one reader takes both.

mod entities;
mod layers;
mod sheets;

use std::path::Path;

use glam::UVec2;
use serde_json::Value;

use super::tiled::{Loader, folder_of, parse_value, plain_map};
use crate::base::{ErrorKind, InputError};
use crate::files::{decode_text, named_file};
use crate::look::artwork::{Artwork, Example, LdtkProject};
use layers::Layers;

const MAX_LEVELS: usize = 1024;

pub(crate) fn is_project(bytes: &[u8], file: &Path) -> bool {
    let has = |text: &[u8]| bytes.windows(text.len()).take(4096).any(|own| own == text);
    file.extension().is_some_and(|own| own.eq_ignore_ascii_case("ldtk"))
        || has(b"\"LDtk Project JSON\"") && has(b"\"jsonVersion\"")
}

fn list<'a>(owner: &'a Value, key: &str) -> &'a [Value] {
    owner[key].as_array().map_or(&[], Vec::as_slice)
}

fn text<'a>(owner: &'a Value, key: &str) -> &'a str {
    owner[key].as_str().unwrap_or_default()
}

/// A size or a count.
fn measure(owner: &Value, key: &str, least: u32) -> Result<u32, InputError> {
    let number = owner[key].as_f64().filter(|own| (f64::from(least)..=1e6).contains(own));
    number.map(|own| own as u32).ok_or_else(|| {
        InputError::of(
            ErrorKind::Malformed,
            format!("\"{key}\" must be a number from {least} to a million"),
        )
    })
}

/// Such as a position in pixels.
fn pair(owner: &Value, key: &str) -> Result<glam::Vec2, InputError> {
    let number = |index: usize| {
        owner[key][index].as_f64().filter(|own| own.abs() <= 1e6).map(|own| own as f32)
    };
    let both = number(0).zip(number(1)).map(glam::Vec2::from);
    both.ok_or_else(|| {
        InputError::of(ErrorKind::Malformed, format!("\"{key}\" must be two numbers"))
    })
}

/// Says in which level, layer or tileset a fault is.
fn within(kind: &str, owner: &Value) -> impl Fn(InputError) -> InputError + use<> {
    let name = owner["identifier"].as_str().unwrap_or(text(owner, "__identifier"));
    let words = format!("{kind} \"{name}\": ");
    move |error| error.without_place().after(&words).into()
}

/// Gives one map or more, which all have the same sheets and layers.
pub(crate) fn read(
    json: &str,
    file: &Path,
    loader: &mut Loader,
) -> Result<(Vec<(Artwork, Example)>, LdtkProject), InputError> {
    let mut json = parse_value(json)?;
    if !json["defs"].is_object() {
        return Err(InputError::of(
            ErrorKind::Malformed,
            "this is no project of LDtk's: it has no \"defs\"",
        ));
    }
    let levels = take_levels(&mut json, file, loader)?;
    let layers = Layers::survey(&json, &levels, file, loader)?;
    let (mut maps, mut entities, notes) = (Vec::new(), Vec::new(), loader.notes.len());
    for level in &levels {
        let mut map = plain_map(UVec2::splat(layers.grid));
        map.children = layers.sheets.elements.clone();
        layers.add_to(&mut map, level, &mut entities).map_err(within("level", level))?;
        // Each level would say the same about the sheets.
        loader.notes.truncate(notes);
        maps.push(loader.map(&map, file).map_err(within("level", level))?);
    }
    let mut level = levels[0].clone();
    level["layerInstances"] = Value::Null;
    Ok((maps, LdtkProject { file: file.to_owned(), json, level, layers: layers.kept(), entities }))
}

/// Of all worlds, with those that have files of their own read in.
fn take_levels(
    json: &mut Value,
    file: &Path,
    loader: &mut Loader,
) -> Result<Vec<Value>, InputError> {
    let take = |owner: &mut Value| {
        owner
            .get_mut("levels")
            .and_then(Value::as_array_mut)
            .map(std::mem::take)
            .unwrap_or_default()
    };
    let mut levels = take(json);
    levels.extend(json["worlds"].as_array_mut().into_iter().flatten().flat_map(take));
    if !(1..=MAX_LEVELS).contains(&levels.len()) {
        return Err(InputError::new(format!(
            "it has {} levels, but must have from 1 to {MAX_LEVELS}",
            levels.len()
        )));
    }
    for level in levels.iter_mut().filter(|level| !level["layerInstances"].is_array()) {
        let name = level["externalRelPath"]
            .as_str()
            .ok_or_else(|| InputError::new("it has neither layers nor a file of its own"))
            .map_err(within("level", level))?;
        let own = named_file(folder_of(file), name)?;
        let read = (loader.read)(&own).and_then(|bytes| parse_value(&decode_text(&bytes)));
        let read = read.and_then(|own| {
            Some(own)
                .filter(|own| own["layerInstances"].is_array())
                .ok_or_else(|| InputError::new("this is no level of LDtk's"))
        });
        *level = read.map_err(|error| {
            within("level", level)(InputError::of(error.kind(), error.in_file(&own).to_string()))
        })?;
    }
    Ok(levels)
}
