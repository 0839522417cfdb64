//! Help for tools that open and save files, with errors that name them.

mod fault;
mod named;
mod ron_errors;
mod ron_text;
mod text;
mod xml;

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Component, Path, PathBuf};

use crate::InputError;

pub(crate) use fault::Fault;
pub(crate) use named::Named;
pub use ron_text::RonKind;
pub(crate) use ron_text::{
    Version, is_default, parse_ron, parse_ron_value, parse_ron_with, ron_options, write_ron_value,
};
pub(crate) use text::decode_text;
pub(crate) use xml::Element;

/// Gives the bytes of a file that another one names.
pub(crate) type Reader<'a> = &'a mut dyn FnMut(&Path) -> Result<Vec<u8>, InputError>;

/// Above the largest level in UTF-16, and low enough to stop a read of an endless device.
const MAX_FILE_BYTES: u64 = 128 << 20;

pub(crate) fn read(file: &Path) -> Result<Vec<u8>, InputError> {
    let mut bytes = Vec::new();
    let cause = match File::open(file)
        .and_then(|open| open.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes))
    {
        Err(error) => format!("cannot be read: {error}"),
        Ok(0) => "the file is empty".to_owned(),
        Ok(length) if length as u64 > MAX_FILE_BYTES => {
            format!("the file is over {} MB", MAX_FILE_BYTES >> 20)
        }
        Ok(_) => return Ok(bytes),
    };
    Err(InputError::new(cause).in_file(file))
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
    // Links are followed, because that is what `..` will do when it is read.
    let real = |path: &Path| {
        path.canonicalize()
            .or_else(|_| std::path::absolute(path))
            .unwrap_or_else(|_| path.to_owned())
    };
    let folder = real(&Path::new(".").join(folder));
    spell(&pathdiff::diff_paths(real(file), folder).unwrap_or_else(|| real(file)))
}

/// With `/` on every system.
pub(crate) fn spell(path: &Path) -> String {
    let plain: PathBuf = path.components().filter(|part| *part != Component::CurDir).collect();
    plain.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

/// Finds, before any time is spent on a result, what would keep it from being written to `file`.
///
/// # Errors
/// If the file's folder is missing, or the file is itself a folder or one of the `inputs`.
pub fn check_output(file: &Path, inputs: &[&Path]) -> Result<(), InputError> {
    let is_input = |target: PathBuf| {
        inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == target))
    };
    let cause = if let Some(folder) =
        file.parent().filter(|folder| !folder.as_os_str().is_empty() && !folder.is_dir())
    {
        format!("there is no folder {}", folder.display())
    } else if file.is_dir() {
        "this is a folder, not a file".to_owned()
    } else if file.canonicalize().is_ok_and(is_input) {
        "this is also an input, and would be overwritten: choose another name".to_owned()
    } else {
        return Ok(());
    };
    Err(InputError::new(cause).in_file(file))
}

/// Writes `bytes` to `file` whole or not at all: a failure leaves what was there before.
///
/// # Errors
/// If the file's folder is missing, full or read-only.
pub fn write_atomically(file: impl AsRef<Path>, bytes: &[u8]) -> Result<(), InputError> {
    let file = file.as_ref();
    // Following a link first keeps it a link.
    let target = fs::canonicalize(file).unwrap_or_else(|_| file.to_owned());
    replace(&target, bytes).map_err(|error| {
        InputError::new(format!("cannot be written: {}", error.kind())).in_file(file)
    })
}

fn replace(file: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder = file.parent().filter(|folder| !folder.as_os_str().is_empty());
    // Opened like any new file, because a temporary file's own permissions are private.
    let mut draft = tempfile::Builder::new()
        .prefix(".wavewright-")
        .make_in(folder.unwrap_or(Path::new(".")), |path| File::create_new(path))?;
    if let Ok(existing) = fs::metadata(file) {
        if !existing.is_file() {
            return Err(io::ErrorKind::InvalidFilename.into());
        }
        draft.as_file().set_permissions(existing.permissions())?;
    }
    draft.write_all(bytes)?;
    draft.as_file().sync_all()?;
    draft.persist(file)?;
    Ok(())
}
