//! Opens a tileset of any format.

use std::path::Path;

use super::learn::Examples;
use super::spec::{Learning, TilesetSpec};
use super::xml_file;
use crate::base::InputError;
use crate::constraints::ConstraintRegistry;
use crate::files;
use crate::files::{Element, decode_text, looks_like_picture};
use crate::level::Constraints;
use crate::rules::Tileset;

impl Tileset {
    /// Reads a RON tileset, or an XML one. The pictures of `Name.xml` are in the folder `Name`
    /// beside it, and those of a `data.xml` in its own folder.
    ///
    /// It also learns one from a map of Tiled's in XML or JSON, from a tileset of Tiled's with terrain, from a project of LDtk's, or
    /// from a picture of a level. [`relearned`](Self::relearned) does that in other ways.
    ///
    /// # Errors
    /// If the file, or one that it names, cannot be read or is malformed.
    pub fn load(file: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::decode(&files::read(file.as_ref())?, file, files::read)
    }

    /// Like [`load`](Self::load), for bytes already read from `file`. The pictures and scenes that
    /// it names are asked of `read`, by paths that start as `file` does.
    ///
    /// # Errors
    /// If the tileset is malformed, or `read` fails.
    pub fn decode(
        bytes: &[u8],
        file: impl AsRef<Path>,
        mut read: impl FnMut(&Path) -> Result<Vec<u8>, InputError>,
    ) -> Result<Self, InputError> {
        let (text, file) = (decode_text(bytes), file.as_ref());
        let is_named = |kind| file.extension().is_some_and(|own| own.eq_ignore_ascii_case(kind));
        if is_named("aseprite") || is_named("ase") {
            return Err(
                InputError::of(crate::base::ErrorKind::Unsupported, files::ASEPRITE).in_file(file)
            );
        }
        let is_tiled =
            ["tmx", "tsx", "tmj", "tsj", "json", "ldtk", "ldtkl"].into_iter().any(is_named)
                || text.trim_start().starts_with('{')
                || matches!(Element::root_name(&text).as_deref(), Some("map" | "tileset"));
        if is_tiled || looks_like_picture(bytes) {
            let read =
                &mut |other: &Path| if other == file { Ok(bytes.to_vec()) } else { read(other) };
            let spec =
                TilesetSpec { learning: Some(Learning::default()), ..TilesetSpec::default() };
            return spec.learn(
                Examples::read(vec![file.to_owned()], read)?.into(),
                Some(file),
                "",
                read,
            );
        }
        let is_xml = text.trim_start().starts_with('<') || is_named("xml");
        let decode = if is_xml { xml_file::decode } else { super::ron_file::decode };
        decode(&text, file, &mut read).map_err(|error| error.in_file(file))
    }

    /// The same tileset, with any of the game's own constraints that its file names. A
    /// [recipe](crate::recipe::TilesRecipe::registry) does this by itself.
    ///
    /// # Errors
    /// If one is not registered, or its fields are wrong.
    pub fn with_registry(mut self, registry: &ConstraintRegistry) -> Result<Self, InputError> {
        let mut all = Constraints::default();
        for constraint in self.spec().into_iter().flat_map(|spec| &spec.constraints) {
            registry.add_to(constraint, &mut all).map_err(|error| error.in_source(self.file()))?;
        }
        self.attachments.set(all);
        Ok(self)
    }

    /// What it was made from, to be edited. The files in that are named from its own file's folder. An XML tileset has none.
    pub fn spec(&self) -> Option<&TilesetSpec> {
        self.attachments.get()
    }
}
