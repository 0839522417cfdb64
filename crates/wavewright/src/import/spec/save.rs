//! Tilesets as RON that can be read and edited.

use std::path::Path;

use ron::ser::PrettyConfig;

use super::{Shape, TilesetSpec};
use crate::base::InputError;
use crate::files::{Version, named_file, path_from, ron_options, store};
use crate::rules::Tileset;

impl TilesetSpec {
    /// Each name of a file that it reads.
    fn file_names(&mut self) -> impl Iterator<Item = &mut String> {
        let (sprites, parts): (Vec<_>, Vec<_>) =
            self.tiles.0.values_mut().map(|tile| (&mut tile.sprite, &mut tile.parts)).unzip();
        let groups = self
            .groups
            .0
            .values_mut()
            .chain(self.looks.0.values_mut().flat_map(|look| look.groups.0.values_mut()));
        let parts = parts
            .into_iter()
            .chain(groups)
            .chain(self.props.0.values_mut().map(|prop| &mut prop.one_of));
        let scenes = parts.flatten().filter_map(|part| match &mut part.shape {
            Shape::Scene(file) | Shape::Object(file, _) => Some(file),
            _ => None,
        });
        scenes
            .chain(sprites.into_iter().flatten())
            .chain(self.sheets.0.values_mut().map(|sheet| &mut sheet.image))
            .chain(&mut self.examples)
    }

    /// With one line for each tile.
    pub(crate) fn text(&self) -> Result<String, InputError> {
        if self.tiles.0.values().any(|tile| tile.picture.is_some()) {
            return Err(InputError::new("its sprites were made in code, and have no files"));
        }
        let own = Self { version: Some(Version(1)), ..self.clone() };
        let text = ron_options()
            .to_string_pretty(&own, PrettyConfig::default().depth_limit(2).new_line("\n"));
        text.map(|text| format!("Tileset{text}\n"))
            .map_err(|error| InputError::new(error.to_string()))
    }
}

impl Tileset {
    /// It as a RON tileset that is to be kept as `file`. That has the weights and the walkable tiles as they
    /// are now, with weight 0 for what is switched off, and names the same models and pictures.
    ///
    /// # Errors
    /// If it was read from XML, or a file that it names is not on the disk.
    pub fn to_ron(&self, file: impl AsRef<Path>) -> Result<String, InputError> {
        let folder = self.file().and_then(Path::parent).unwrap_or(Path::new(""));
        let file = file.as_ref();
        self.to_ron_from(folder, file).map_err(|error| error.in_file(file))
    }

    /// `folder` is where its names start from.
    pub(crate) fn to_ron_from(&self, folder: &Path, file: &Path) -> Result<String, InputError> {
        let mut spec = self
            .spec()
            .ok_or_else(|| InputError::new("an XML tileset cannot be saved as RON"))?
            .clone();
        let new_folder = file.parent().unwrap_or(Path::new(""));
        for name in spec.file_names() {
            let named = named_file(folder, name)?;
            if !store::is_file(&named) {
                return Err(InputError::new(format!("the tileset's {name} is not on the disk")));
            }
            *name = path_from(new_folder, &named);
        }
        if let Some(imported) = &mut spec.imported {
            imported.from = path_from(new_folder, &folder.join(&imported.from));
        }
        let ring = self.tiling().ring();
        for (own, tile) in spec.tiles.0.values_mut().zip(self.tiles.values()) {
            own.weight = Some(if tile.is_enabled { tile.weight } else { 0.0 })
                .filter(|&weight| weight != 1.0);
            if let Some(is_walkable) = tile.is_walkable {
                (own.walk, own.barriers) =
                    (Some(ring.iter().copied().filter(|_| is_walkable).collect()), Vec::new());
            }
        }
        spec.text()
    }

    /// The files that its spec names, but not those that they name in turn.
    pub(crate) fn named_files(&self) -> Vec<std::path::PathBuf> {
        let folder = self.file().and_then(Path::parent).unwrap_or(Path::new(""));
        let mut files: Vec<_> = self
            .spec()
            .cloned()
            .unwrap_or_default()
            .file_names()
            .filter_map(|name| named_file(folder, name).ok())
            .collect();
        if let Some(artwork) = &self.artwork {
            files.extend(
                artwork
                    .images
                    .keys()
                    .chain(artwork.sheets.iter().flat_map(|sheet| &sheet.file))
                    .chain(artwork.ldtk.iter().map(|project| &project.file))
                    .cloned(),
            );
        }
        files
    }
}
