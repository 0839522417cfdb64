//! Writing a file whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::base::{ErrorKind, InputError};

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
    Err(InputError::of(ErrorKind::Unwritable, cause).in_file(file))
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
        InputError::of(ErrorKind::Unwritable, format!("cannot be written: {}", error.kind()))
            .in_file(file)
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
    let draft = draft.into_temp_path();
    retry_while_locked(|| fs::rename(&draft, file))?;
    // It has been renamed, so there is nothing left to clear away.
    let _ = draft.keep();
    Ok(())
}

/// On Windows a virus scanner or a sync tool may hold a file for a moment.
fn retry_while_locked(mut attempt: impl FnMut() -> io::Result<()>) -> io::Result<()> {
    const SHARING_VIOLATION: i32 = 32;
    let is_locked = |error: &io::Error| {
        matches!(error.kind(), io::ErrorKind::PermissionDenied | io::ErrorKind::ResourceBusy)
            || (cfg!(windows) && error.raw_os_error() == Some(SHARING_VIOLATION))
    };
    for wait in [5, 15, 40, 100, 200] {
        match attempt() {
            Err(error) if is_locked(&error) => {
                std::thread::sleep(std::time::Duration::from_millis(wait))
            }
            outcome => return outcome,
        }
    }
    attempt()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn attempts(kind: io::ErrorKind, failures: u32) -> (bool, u32) {
        let mut made = 0;
        let outcome = retry_while_locked(|| {
            made += 1;
            if made > failures { Ok(()) } else { Err(kind.into()) }
        });
        (outcome.is_ok(), made)
    }

    #[test]
    fn only_a_locked_file_is_tried_again_and_not_for_ever() {
        assert_eq!(attempts(io::ErrorKind::PermissionDenied, 2), (true, 3));
        assert_eq!(attempts(io::ErrorKind::ResourceBusy, 99), (false, 6));
        assert_eq!(attempts(io::ErrorKind::StorageFull, 1), (false, 1));
    }
}
