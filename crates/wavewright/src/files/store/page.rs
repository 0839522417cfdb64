//! A page's files, which all its code shares as a program shares the disk.

use std::borrow::Cow;
use std::cell::RefCell;
use std::io;
use std::path::{Path, PathBuf};

pub(crate) use super::memory::plain as absolute;
use super::memory::{Memory, Storage};

thread_local!(static FILES: RefCell<Memory> = RefCell::default());

/// Puts a file into the page's memory, such as one that was dropped or is built in. One that lies
/// in no folder is also found wherever another file names it, since a browser does not tell where
/// picked files were.
///
/// Says whether a file of that name has been looked for in vain.
pub fn add(file: impl AsRef<Path>, bytes: impl Into<Cow<'static, [u8]>>) -> bool {
    FILES.with_borrow_mut(|files| files.add(file.as_ref(), bytes.into()))
}

/// Has the files in `folder` kept by `storage`, and not in memory.
pub fn mount(folder: impl AsRef<Path>, storage: impl Storage + 'static) {
    FILES.with_borrow_mut(|files| files.mount(folder.as_ref(), Box::new(storage)));
}

/// Takes all that is in `folder` out of the page's memory, and gives it by the paths from there.
pub fn take_folder(folder: impl AsRef<Path>) -> Vec<(PathBuf, Vec<u8>)> {
    FILES.with_borrow_mut(|files| files.take_folder(folder.as_ref()))
}

pub(super) fn is_file(path: &Path) -> bool {
    FILES.with_borrow(|files| files.is_file(path))
}

pub(super) fn is_folder(path: &Path) -> bool {
    FILES.with_borrow(|files| files.is_folder(path))
}

pub(super) fn real_path(path: &Path) -> Option<PathBuf> {
    (is_file(path) || is_folder(path)).then(|| absolute(path))
}

pub(super) fn read(file: &Path, _most_bytes: u64) -> io::Result<Vec<u8>> {
    FILES.with_borrow_mut(|files| files.read(file))
}

pub(crate) fn entries(folder: &Path) -> Vec<PathBuf> {
    FILES.with_borrow(|files| files.entries(folder))
}

pub(crate) fn replace(file: &Path, bytes: &[u8]) -> io::Result<()> {
    FILES.with_borrow_mut(|files| files.write(file, bytes))
}

pub(super) fn make_folder(folder: &Path) -> io::Result<()> {
    FILES.with_borrow_mut(|files| files.make_folder(folder));
    Ok(())
}

pub(super) fn rename(from: &Path, to: &Path) -> io::Result<()> {
    FILES.with_borrow_mut(|files| files.rename(from, to))
}

pub(super) fn remove(file: &Path) -> io::Result<()> {
    FILES.with_borrow_mut(|files| files.remove(file))
}
