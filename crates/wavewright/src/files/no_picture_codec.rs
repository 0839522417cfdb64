//! Stands in for the picture codec when the `images` feature is off.

use super::needs_feature;
use crate::base::{InputError, Picture};

pub(crate) fn looks_like_picture(_: &[u8]) -> bool {
    false
}

pub(super) fn decode(_: &[u8], _: super::picture_file::Usage) -> Result<Picture, InputError> {
    Err(needs_feature("picture files", "images"))
}

pub(super) fn encode_png(_: &Picture) -> Result<Vec<u8>, InputError> {
    Err(needs_feature("picture files", "images"))
}
