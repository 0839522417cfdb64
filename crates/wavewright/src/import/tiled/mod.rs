//! Tiled's maps and tilesets, in XML and JSON.
//!
//! The `tiled` crate reads no JSON, tells no places, and keeps too little to write a map again. Here JSON
//! becomes the same elements as XML, one reader takes those, and a result is written into them.

mod cells;
mod grid;
mod json;
mod layers;
mod map;
mod objects;
mod old_terrain;
mod outline;
pub(crate) mod properties;
mod sheet;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::base::ErrorKind;
use crate::base::{InputError, Note, Picture};
use crate::files::{Element, Reader, decode_text};
pub(crate) use grid::grid_sheet;
pub(crate) use json::parse_value;
pub(crate) use map::plain_map;

/// In all of a map's pictures together.
const MAX_PIXELS: usize = 64 << 20;

/// Reads the files that make up one tileset.
pub(crate) struct Loader<'r> {
    pub read: Reader<'r>,
    pub images: BTreeMap<PathBuf, Arc<Picture>>,
    pub notes: Vec<Note>,
    /// The objects of the templates that have been read, each with its tileset's file and first id.
    templates: BTreeMap<PathBuf, objects::Template>,
}

/// The `<map>`, `<tileset>` or `<template>` in a file of either format.
pub(crate) fn parse(bytes: &[u8], file: &Path) -> Result<Element, InputError> {
    let text = decode_text(bytes);
    let is_named_json = file.extension().is_some_and(|own| {
        ["json", "tmj", "tsj", "tj"].iter().any(|kind| own.eq_ignore_ascii_case(kind))
    });
    let root = match text.trim_start().chars().next() {
        Some('{' | '[') => json::parse(&text)?,
        first if is_named_json && first != Some('<') => json::parse(&text)?,
        _ => Element::parse_with_content(&text)?,
    };
    match &*root.name {
        "map" | "tileset" | "template" => Ok(root),
        other => {
            Err(root.error(format!("expected a map or a tileset of Tiled's, but found <{other}>")))
        }
    }
}

pub(crate) fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(Path::new(""))
}
impl<'r> Loader<'r> {
    pub fn new(read: Reader<'r>) -> Self {
        Self { read, images: BTreeMap::new(), notes: Vec::new(), templates: BTreeMap::new() }
    }

    pub fn image(&mut self, file: &Path) -> Result<Arc<Picture>, InputError> {
        if let Some(known) = self.images.get(file) {
            return Ok(known.clone());
        }
        let picture =
            Picture::decode_sheet(&(self.read)(file)?).map_err(|error| error.in_file(file))?;
        self.keep(file, picture)
    }

    pub fn keep(&mut self, file: &Path, picture: Picture) -> Result<Arc<Picture>, InputError> {
        if self.images.values().map(|known| known.size().area()).sum::<usize>()
            + picture.size().area()
            > MAX_PIXELS
        {
            return Err(InputError::of(
                ErrorKind::TooLarge,
                format!("the pictures have over {} megapixels in all", MAX_PIXELS >> 20),
            )
            .in_file(file));
        }
        Ok(self.images.entry(file.to_owned()).or_insert(picture.into()).clone())
    }
}

impl Element {
    /// A whole number of pixels or tiles, within what any picture or map here can have.
    fn measure(&self, attribute: &str, least: u32) -> Result<Option<u32>, InputError> {
        let expected = format!("a whole number from {least} to 16384");
        self.value(attribute, &expected, |text| {
            // Some programs write 16.0.
            let number: f64 = text.parse().ok()?;
            Some(number as u32)
                .filter(|&whole| f64::from(whole) == number && (least..=16_384).contains(&whole))
        })
    }

    fn required_measure(&self, attribute: &str) -> Result<u32, InputError> {
        self.required(attribute)?;
        Ok(self.measure(attribute, 1)?.unwrap_or(1))
    }

    fn number(&self, attribute: &str, usual: f32) -> Result<f32, InputError> {
        let read = |text: &str| text.parse::<f32>().ok().filter(|number| number.abs() <= 1e6);
        Ok(self.value(attribute, "a number of no more than a million", read)?.unwrap_or(usual))
    }

    /// Tiled writes 1 and 0 in some places, and true and false in others.
    pub(crate) fn is_on(&self, attribute: &str) -> Option<bool> {
        self.text(attribute).map(|text| !matches!(text, "0" | "false" | ""))
    }
}
