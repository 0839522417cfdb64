//! Decodes a file that names others. Only parsing tells which are needed, and a parser cannot wait.
//! So the likely ones are read first, and if the parser asks for another, that is read and the
//! parser starts again.

use std::collections::hash_map::{Entry, HashMap};
use std::path::{Component, Path, PathBuf};

use bevy::asset::AssetPath;
use bevy::prelude::*;
use wavewright::InputError;

use super::source_file::EXTENSIONS;
use super::types::Decode;
use super::watch::{FilesRead, read_file, unreadable};

/// Anything longer between quotes is data, not the name of a file.
const LONGEST_NAME: usize = 260;

pub(super) async fn decode_linked<A: Decode>(
    server: AssetServer,
    own: AssetPath<'static>,
    bytes: Vec<u8>,
) -> (Result<A, InputError>, FilesRead) {
    let asset_path =
        |file: &PathBuf| AssetPath::from(file.clone()).with_source(own.source().clone_owned());
    let mut known: HashMap<PathBuf, Result<Vec<u8>, InputError>> = HashMap::new();
    let mut wanted = files_named_in(&bytes, own.path());
    loop {
        while let Some(file) = wanted.pop() {
            if let Entry::Vacant(slot) = known.entry(file) {
                let content = read_file(&server, &asset_path(slot.key())).await;
                wanted.extend(content.iter().flat_map(|bytes| files_named_in(bytes, slot.key())));
                slot.insert(content);
            }
        }
        let mut files = FilesRead::default();
        let asset = A::decode(&bytes, own.path(), &mut |file| {
            let file = within_assets(file)?;
            let Some(content) = known.get(&file) else {
                wanted.push(file.clone());
                return Err(unreadable(&file, "it has not arrived yet"));
            };
            files.add(asset_path(&file), content);
            content.clone()
        });
        if wanted.is_empty() {
            #[cfg(all(target_arch = "wasm32", feature = "egui"))]
            crate::browser::remember_assets(
                (known.into_iter().filter_map(|(file, bytes)| Some((file, bytes.ok()?))))
                    .chain([(own.path().to_owned(), bytes)]),
            );
            return (asset.inspect(|asset| asset.log_notes(own.path())), files);
        }
    }
}

/// A guess: whatever stands between quotes and ends as one of our files does.
fn files_named_in(bytes: &[u8], file: &Path) -> Vec<PathBuf> {
    let folder = file.parent().unwrap_or(Path::new(""));
    let quoted = bytes.split(|&byte| byte == b'"').filter(|text| text.len() <= LONGEST_NAME);
    let named = |text: &[u8]| {
        // A part of a glTF file is named after a `#`.
        let name = str::from_utf8(text).ok()?.split('#').next()?;
        let (_, extension) = name.rsplit_once('.')?;
        let is_ours = EXTENSIONS.iter().any(|own| own.eq_ignore_ascii_case(extension));
        is_ours.then(|| within_assets(&folder.join(name.replace('\\', "/"))).ok())?
    };
    quoted.filter_map(named).collect()
}

/// The path as the file watcher spells it, without any `..`.
fn within_assets(file: &Path) -> Result<PathBuf, InputError> {
    let mut plain = PathBuf::new();
    for part in file.components() {
        match part {
            Component::Normal(name) => plain.push(name),
            Component::CurDir => {}
            Component::ParentDir if plain.pop() => {}
            _ => return Err(InputError::new("this is outside the assets folder").in_file(file)),
        }
    }
    Ok(plain)
}
