//! Where files are: on the disk, or in a browser in the page's memory. All that this crate reads and
//! writes by a path goes through here, so a tool that does the same works in both.
//!
//! ```
//! use wavewright::files::store;
//!
//! assert!(store::is_folder("src") && store::is_file("src/lib.rs"));
//! ```

#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
#[path = "disk.rs"]
mod backend;
#[cfg(all(target_family = "wasm", target_os = "unknown"))]
#[path = "page.rs"]
mod backend;
#[cfg(any(test, all(target_family = "wasm", target_os = "unknown")))]
mod memory;

use std::io;
use std::path::{Path, PathBuf};

pub(crate) use backend::{absolute, entries, replace};
#[cfg(all(target_family = "wasm", target_os = "unknown"))]
pub use backend::{add, mount, take_folder};
#[cfg(all(target_family = "wasm", target_os = "unknown"))]
pub use memory::Storage;

/// Above the largest level in UTF-16, and low enough to stop a read of an endless device.
pub(super) const MAX_FILE_BYTES: u64 = 128 << 20;

/// Whether there is a file at `path`.
pub fn is_file(path: impl AsRef<Path>) -> bool {
    backend::is_file(path.as_ref())
}

/// Whether there is a folder at `path`.
pub fn is_folder(path: impl AsRef<Path>) -> bool {
    backend::is_folder(path.as_ref())
}

/// Whether there is either.
pub fn exists(path: impl AsRef<Path>) -> bool {
    real_path(path).is_some()
}

/// The one spelling of a path, by which two can be compared. `None` if nothing is there.
pub fn real_path(path: impl AsRef<Path>) -> Option<PathBuf> {
    backend::real_path(path.as_ref())
}

/// All of a file.
///
/// # Errors
/// If it cannot be read, or is over 128 MB.
pub fn read(file: impl AsRef<Path>) -> io::Result<Vec<u8>> {
    let bytes = backend::read(file.as_ref(), MAX_FILE_BYTES + 1)?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(io::ErrorKind::FileTooLarge.into());
    }
    Ok(bytes)
}

/// Makes a folder, and those that it lies in.
///
/// # Errors
/// If one of them cannot be made.
pub fn make_folder(folder: impl AsRef<Path>) -> io::Result<()> {
    backend::make_folder(folder.as_ref())
}

/// Gives a file another name, in place of any that has it.
///
/// # Errors
/// If it cannot be moved. It is then where it was.
pub fn rename(from: impl AsRef<Path>, to: impl AsRef<Path>) -> io::Result<()> {
    backend::rename(from.as_ref(), to.as_ref())
}

/// Removes a file.
///
/// # Errors
/// If it is not there, or cannot be removed.
pub fn remove(file: impl AsRef<Path>) -> io::Result<()> {
    backend::remove(file.as_ref())
}
