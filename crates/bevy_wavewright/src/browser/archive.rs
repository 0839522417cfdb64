//! Zip archives, in which several files travel as one.

use std::io::{Cursor, Read, Write};
use std::path::{Path, PathBuf};

use bevy::tasks::futures_lite::future::yield_now;
use wavewright::InputError;
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use super::dropped;

const BYTES_PER_TURN: u64 = 256 << 10;

pub fn pack(files: &[(PathBuf, Vec<u8>)]) -> Result<Vec<u8>, InputError> {
    let write = || -> zip::result::ZipResult<_> {
        let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
        for (file, bytes) in files {
            archive.start_file_from_path(file, SimpleFileOptions::default())?;
            archive.write_all(bytes)?;
        }
        Ok(archive.finish()?.into_inner())
    };
    write().map_err(|error| InputError::new(format!("the archive cannot be made: {error}")))
}

/// The files that the panels can use, in a folder of the archive's name. They are taken off `room`.
pub async fn unpack(
    file: &Path,
    bytes: Vec<u8>,
    room: &mut u64,
) -> Result<Vec<(PathBuf, Vec<u8>)>, InputError> {
    let fault = |cause: &dyn std::fmt::Display| {
        InputError::new(format!("cannot be unpacked: {cause}")).in_file(file)
    };
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|error| fault(&error))?;
    let (folder, mut files) = (file.with_extension(""), Vec::new());
    for index in 0..archive.len() {
        let name =
            PathBuf::from(archive.name_for_index(index).unwrap_or_default().replace('\\', "/"));
        // No wanted name has a `..` in it, so none leads out of the folder.
        if name.has_root() || !dropped::is_wanted(&name) {
            continue;
        }
        let in_entry =
            |cause: &dyn std::fmt::Display| fault(&format!("{}: {cause}", name.display()));
        let (mut entry, mut content) =
            (archive.by_index(index).map_err(|error| in_entry(&error))?, Vec::new());
        // The size that an archive states may be false.
        while let count @ 1.. = (&mut entry)
            .take(BYTES_PER_TURN)
            .read_to_end(&mut content)
            .map_err(|error| in_entry(&error))?
        {
            *room = room
                .checked_sub(count as u64)
                .ok_or_else(|| fault(&"it holds too much for a page"))?;
            yield_now().await;
        }
        files.push((folder.join(name), content));
    }
    Ok(files)
}
