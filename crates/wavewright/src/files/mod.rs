//! Help for tools that open and save files, with errors that name them.

mod compact;
mod fault;
mod named;
#[cfg(feature = "images")]
mod picture_codec;
#[cfg(not(feature = "images"))]
#[path = "no_picture_codec.rs"]
mod picture_codec;
mod picture_file;
mod ron_errors;
mod ron_text;
pub mod store;
mod text;
mod writing;
mod xml;
#[cfg(feature = "xml")]
mod xml_syntax;
#[cfg(not(feature = "xml"))]
#[path = "no_xml_syntax.rs"]
mod xml_syntax;

use std::io;
use std::path::{Component, Path, PathBuf};

use crate::base::ErrorKind;
use crate::base::InputError;
pub use compact::{from_compact_text, to_compact_text};
pub(crate) use fault::Fault;
pub(crate) use named::Named;
pub(crate) use picture_codec::looks_like_picture;
pub(crate) use picture_file::ASEPRITE;
pub use ron_text::RonKind;
pub(crate) use ron_text::{
    Version, is_default, parse_ron, parse_ron_value, parse_ron_with, ron_options, write_ron_value,
};
pub(crate) use text::decode_text;
pub use writing::{check_output, write_atomically};
pub(crate) use xml::{Element, escape};

/// Gives the bytes of a file that another one names.
pub(crate) type Reader<'a> = &'a mut dyn FnMut(&Path) -> Result<Vec<u8>, InputError>;

pub(crate) fn read(file: &Path) -> Result<Vec<u8>, InputError> {
    let (kind, cause) = match store::read(file) {
        Err(error) if error.kind() == io::ErrorKind::FileTooLarge => {
            (ErrorKind::TooLarge, format!("the file is over {} MB", store::MAX_FILE_BYTES >> 20))
        }
        Err(error) => (ErrorKind::Unreadable, format!("cannot be read: {error}")),
        Ok(bytes) if bytes.is_empty() => (ErrorKind::Malformed, "the file is empty".to_owned()),
        Ok(bytes) => return Ok(bytes),
    };
    Err(InputError::of(kind, cause).in_file(file))
}

/// The error for a format whose feature is off.
#[cfg(not(all(feature = "gltf", feature = "xml")))]
pub(crate) fn needs_feature(format: &str, feature: &str) -> InputError {
    InputError::of(
        ErrorKind::Unsupported,
        format!(
            "this build has no {format}: turn on the `{feature}` feature of the wavewright crate"
        ),
    )
}

/// The file that a text in `folder` names. Backslashes count as `/` on every system.
pub(crate) fn named_file(folder: &Path, name: &str) -> Result<PathBuf, InputError> {
    // In "art\tree.png", the parser has made a tab of `\t`.
    if name.contains(char::is_control) {
        return Err(InputError::new(ron_errors::USE_SLASHES));
    }
    Ok(folder.join(name.replace('\\', "/")))
}

/// How a file that is kept in `folder` names `file`, with `/` on every system.
pub(crate) fn path_from(folder: &Path, file: &Path) -> String {
    // A file that is yet to be written lies wherever its folder really is.
    let real = |path: &Path| {
        let by_folder = || Some(store::real_path(path.parent()?)?.join(path.file_name()?));
        store::real_path(path).or_else(by_folder).unwrap_or_else(|| path.to_owned())
    };
    let (folder, file) = (store::absolute(folder), store::absolute(file));
    let (real_folder, real_file) = (real(&folder), real(&file));
    // A way through a link stays valid when the project moves. But `..` follows links when it is
    // read, so each way is tried out.
    let ways = [(&file, &folder), (&file, &real_folder), (&real_file, &real_folder)];
    let climbs =
        |way: &PathBuf| way.components().filter(|part| *part == Component::ParentDir).count();
    let best = ways
        .into_iter()
        .filter_map(|(to, from)| pathdiff::diff_paths(to, from))
        .filter(|way| climbs(way) == 0 || real(&folder.join(way)) == real_file)
        .min_by_key(climbs);
    spell(&best.or_else(|| pathdiff::diff_paths(&real_file, &real_folder)).unwrap_or(real_file))
}

/// With `/` on every system.
pub(crate) fn spell(path: &Path) -> String {
    let plain: PathBuf = path.components().filter(|part| *part != Component::CurDir).collect();
    plain.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}
