//! Files on the disk.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

pub(super) use fs::{create_dir_all as make_folder, remove_file as remove, rename};

pub(super) fn is_file(path: &Path) -> bool {
    path.is_file()
}

pub(super) fn is_folder(path: &Path) -> bool {
    path.is_dir()
}

pub(super) fn real_path(path: &Path) -> Option<PathBuf> {
    path.canonicalize().ok()
}

pub(crate) fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.to_owned())
}

pub(super) fn read(file: &Path, most_bytes: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(file)?.take(most_bytes).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// In no order.
pub(crate) fn entries(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect()
}

/// Whole or not at all. The error is only its kind, since the system's would name the draft.
pub(crate) fn replace(file: &Path, bytes: &[u8]) -> io::Result<()> {
    // Following a link first keeps it a link.
    let target = real_path(file).unwrap_or_else(|| file.to_owned());
    replace_by_draft(&target, bytes).map_err(|error| error.kind().into())
}

fn replace_by_draft(file: &Path, bytes: &[u8]) -> io::Result<()> {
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
