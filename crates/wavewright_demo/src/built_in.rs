//! The project's assets, as they are built into the program.

use std::path::{Component, Path, PathBuf};

use bevy::asset::io::{
    AssetReader, AssetReaderError, AssetSourceBuilder, AssetSourceId, PathStream, Reader, VecReader,
};
use bevy::prelude::{App, AssetApp};
use bevy_wavewright::wavewright::InputError;
use include_dir::{Dir, include_dir};

static ASSETS: Dir = include_dir!("$WAVEWRIGHT_ASSETS");

pub fn read(file: &Path) -> Result<Vec<u8>, InputError> {
    let mut plain = PathBuf::new();
    for part in file.components() {
        if part == Component::ParentDir { _ = plain.pop() } else { plain.push(part) }
    }
    let found = ASSETS.get_file(plain).map(|file| file.contents().to_vec());
    found.ok_or_else(|| InputError::new("is not built in").in_file(file))
}

/// Each with its path, which has `/` on every system.
pub fn all() -> Vec<(String, &'static [u8])> {
    let (mut folders, mut all) = (vec![&ASSETS], Vec::new());
    while let Some(folder) = folders.pop() {
        folders.extend(folder.dirs());
        all.extend(
            folder
                .files()
                .map(|own| (own.path().to_string_lossy().replace('\\', "/"), own.contents())),
        );
    }
    all
}

/// Hands a file's bytes and name to its decoder.
pub fn load<T>(
    file: &str,
    decode: impl FnOnce(&[u8], &str) -> Result<T, InputError>,
) -> Result<T, InputError> {
    decode(&read(file.as_ref())?, file)
}

/// Makes them Bevy's assets too, so that live scenes need no folder and no server. It goes before `AssetPlugin`.
pub fn serve_as_assets(app: &mut App) {
    app.register_asset_source(
        AssetSourceId::Default,
        AssetSourceBuilder::new(|| Box::new(BuiltInReader)),
    );
}

struct BuiltInReader;

impl AssetReader for BuiltInReader {
    async fn read<'a>(&'a self, path: &'a Path) -> Result<impl Reader + 'a, AssetReaderError> {
        read(path).map(VecReader::new).map_err(|_| AssetReaderError::NotFound(path.to_owned()))
    }

    async fn read_meta<'a>(&'a self, path: &'a Path) -> Result<impl Reader + 'a, AssetReaderError> {
        Err::<VecReader, _>(AssetReaderError::NotFound(path.to_owned()))
    }

    async fn read_directory<'a>(
        &'a self,
        path: &'a Path,
    ) -> Result<Box<PathStream>, AssetReaderError> {
        Err(AssetReaderError::NotFound(path.to_owned()))
    }

    async fn is_directory<'a>(&'a self, _: &'a Path) -> Result<bool, AssetReaderError> {
        Ok(false)
    }
}
