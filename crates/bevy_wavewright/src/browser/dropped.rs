//! Which of the files that were dropped together is the one to open.

use std::path::{Path, PathBuf};

/// Each kind may name those after it, and so is opened before them.
const MAPS: [&[&str]; 2] = [&["ldtk"], &["tmx", "tmj"]];
const MODELS: &[&str] = &["gltf", "glb"];
const OTHERS: [&[&str]; 5] = [
    &["ron"],
    &["xml", "json"],
    &["tsx", "tsj"],
    &["map", "obj"],
    &["png", "bmp", "gif", "jpg", "jpeg"],
];
/// These are only read for a file that names them.
const PARTS: &[&str] = &["bin", "ldtkl", "tx", "tj", "ase", "aseprite"];

/// Where models that come in no folder are put, since a kit is a folder.
const LOOSE_KIT: &str = "models";

pub fn extensions() -> impl Iterator<Item = &'static str> {
    MAPS.into_iter().chain([MODELS]).chain(OTHERS).chain([PARTS]).flatten().copied()
}

pub fn is_one_of(file: &Path, kinds: &[&str]) -> bool {
    file.extension().is_some_and(|own| kinds.iter().any(|kind| own.eq_ignore_ascii_case(kind)))
}

/// Archives from macOS hold a hidden twin of every file.
pub fn is_wanted(file: &Path) -> bool {
    let is_hidden =
        file.iter().any(|part| part == "__MACOSX" || part.to_string_lossy().starts_with('.'));
    !is_hidden && is_one_of(file, &extensions().collect::<Vec<_>>())
}

pub fn top_folder(file: &Path) -> Option<&Path> {
    file.iter().next().map(Path::new).filter(|top| *top != file)
}

/// The folder to put all these files into, which is mostly none.
pub fn folder_for(files: &[PathBuf]) -> &'static Path {
    let loose = |kinds| {
        files.iter().filter(|own| top_folder(own).is_none() && is_one_of(own, kinds)).count()
    };
    Path::new(if loose(MODELS) > 1 && loose(&["ron"]) == 0 { LOOSE_KIT } else { "" })
}

/// Whether these can only be what another file names.
pub fn are_parts(files: &[PathBuf]) -> bool {
    !files.iter().any(|file| MAPS.iter().chain(&OTHERS[..1]).any(|kinds| is_one_of(file, kinds)))
}

/// The maps, or else the kits' folders, or else the files of the foremost kind.
pub fn to_open(files: &[PathBuf]) -> Vec<PathBuf> {
    let all_of = |kinds: &[&str]| -> Vec<&Path> {
        files.iter().filter(|own| is_one_of(own, kinds)).map(PathBuf::as_path).collect()
    };
    let kits = all_of(MODELS).into_iter().filter_map(top_folder).collect();
    let lists = MAPS.map(all_of).into_iter().chain([kits, all_of(OTHERS[0]), all_of(MODELS)]);
    let mut lists = lists.chain(OTHERS.map(all_of));
    let mut foremost = lists.find(|list| !list.is_empty()).unwrap_or_default();
    foremost.sort();
    foremost.dedup();
    foremost.into_iter().map(Path::to_owned).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn paths(names: &str) -> Vec<PathBuf> {
        names.split_whitespace().map(PathBuf::from).collect()
    }

    #[test]
    fn the_file_that_names_the_others_is_opened() {
        for (dropped, opened) in [
            ("sheet.png set.tsx map.TMX", "map.TMX"),
            ("pack/b.tmx pack/art/a.png pack/a.tmx", "pack/a.tmx pack/b.tmx"),
            ("world.ldtk world/0.ldtkl world/tiled/0.tmx", "world.ldtk"),
            ("kit/glb/a.glb kit/glb/b.glb kit/tileset.ron kit/preview.png", "kit"),
            ("isles.ron lighthouse.gltf", "isles.ron"),
            ("kit.gltf kit.bin atlas.png", "kit.gltf"),
            ("sample.png", "sample.png"),
            ("kit.bin", ""),
        ] {
            assert_eq!(to_open(&paths(dropped)), paths(opened), "{dropped}");
        }
    }

    #[test]
    fn loose_models_are_a_kit_unless_a_tileset_comes_with_them() {
        assert_eq!(folder_for(&paths("a.glb b.glb atlas.png")), Path::new(LOOSE_KIT));
        for others in ["a.glb", "a.glb b.glb set.ron", "kit/a.glb kit/b.glb"] {
            assert_eq!(folder_for(&paths(others)), Path::new(""), "{others}");
        }
    }

    #[test]
    fn sheets_are_parts_and_hidden_or_foreign_files_are_left_out() {
        assert!(are_parts(&paths("set.tsx sheet.png")) && !are_parts(&paths("map.tmx sheet.png")));
        let wanted = paths("a/b.glb a/b.fbx __MACOSX/a/b.glb a/._b.glb")
            .iter()
            .map(|own| is_wanted(own))
            .collect::<Vec<_>>();
        assert_eq!(wanted, [true, false, false, false]);
    }
}
