//! Pictures as PNG, BMP, GIF and JPEG files.

use std::path::Path;

use super::picture_codec::{decode, encode_png};
use crate::base::{InputError, Picture, Rgba};

pub(crate) const ASEPRITE: &str = "this is an Aseprite file, which cannot be read. In Aseprite, use File > Export to save it as a PNG, and choose that PNG as the tileset's image";

/// What a picture is read for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Usage {
    /// Each pixel counts, so it may not be a JPEG.
    Sample,
    Texture,
    /// It is cut up, so it may be of any length.
    Sheet,
}

impl Picture {
    /// Reads a PNG, BMP or GIF file.
    ///
    /// # Errors
    /// If the file cannot be read, is not such a picture, or is too large.
    pub fn load(file: impl AsRef<Path>) -> Result<Self, InputError> {
        let file = file.as_ref();
        Self::decode(&super::read(file)?, file)
    }

    /// Like [`load`](Self::load), for bytes already read. `name` stands in error messages.
    ///
    /// # Errors
    /// If the bytes are not such a picture, or it is too large.
    pub fn decode(bytes: &[u8], name: impl AsRef<Path>) -> Result<Self, InputError> {
        decode(bytes, Usage::Sample).map(cleared).map_err(|error| error.in_file(name))
    }

    /// Also takes a JPEG, whose blur does a texture no harm.
    pub(crate) fn decode_texture(bytes: &[u8]) -> Result<Self, InputError> {
        decode(bytes, Usage::Texture).map(cleared)
    }

    /// Like [`decode_texture`](Self::decode_texture), with a limit on the pixels alone.
    pub(crate) fn decode_sheet(bytes: &[u8]) -> Result<Self, InputError> {
        decode(bytes, Usage::Sheet).map(cleared)
    }

    /// Keeps the colours under transparency too, which an opaque material shows.
    pub(crate) fn decode_map(bytes: &[u8]) -> Result<Self, InputError> {
        decode(bytes, Usage::Texture)
    }

    /// The picture as a PNG file.
    ///
    /// # Errors
    /// If it has no pixels.
    pub fn to_png(&self) -> Result<Vec<u8>, InputError> {
        encode_png(self)
    }
}

/// Editors leave arbitrary colours under full transparency, and those must not tell pixels apart.
fn cleared(picture: Picture) -> Picture {
    picture.map(|&pixel| if pixel.0[3] == 0 { Rgba::default() } else { pixel })
}
