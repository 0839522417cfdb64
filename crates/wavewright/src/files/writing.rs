//! Writing a file whole or not at all.

use std::path::{Path, PathBuf};

use super::store;
use crate::base::{ErrorKind, InputError};

/// Finds, before any time is spent on a result, what would keep it from being written to `file`.
///
/// # Errors
/// If the file's folder is missing, or the file is itself a folder or one of the `inputs`.
pub fn check_output(file: &Path, inputs: &[&Path]) -> Result<(), InputError> {
    let is_input = |target: PathBuf| {
        inputs.iter().any(|input| store::real_path(input).is_some_and(|input| input == target))
    };
    let cause = if let Some(folder) =
        file.parent().filter(|folder| !folder.as_os_str().is_empty() && !store::is_folder(folder))
    {
        format!("there is no folder {}", folder.display())
    } else if store::is_folder(file) {
        "this is a folder, not a file".to_owned()
    } else if store::real_path(file).is_some_and(is_input) {
        "this is also an input, and would be overwritten: choose another name".to_owned()
    } else {
        return Ok(());
    };
    Err(InputError::of(ErrorKind::Unwritable, cause).in_file(file))
}

/// Writes `bytes` to `file` whole or not at all: a failure leaves what was there before.
///
/// # Errors
/// If the file's folder is missing, full or read-only.
pub fn write_atomically(file: impl AsRef<Path>, bytes: &[u8]) -> Result<(), InputError> {
    let file = file.as_ref();
    store::replace(file, bytes).map_err(|error| {
        InputError::of(ErrorKind::Unwritable, format!("cannot be written: {error}")).in_file(file)
    })
}
