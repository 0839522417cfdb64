//! A recipe's tileset while a designer edits it.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::Input;
use crate::base::InputError;
use crate::base::Stage;
use crate::files;
use crate::files::{check_output, decode_text, spell, write_atomically};
use crate::import::kit::{ImportedKit, Request, import};
use crate::import::spec::TilesetSpec;
use crate::import::spec::imported::Corrections;
use crate::rules::Tileset;

impl Input<Tileset> {
    /// As [`Tileset::import`]. Nothing is written: a recipe keeps it until it is [saved](Self::save) as `file`.
    ///
    /// # Errors
    /// As there.
    pub fn import(kit: impl AsRef<Path>, file: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::import_stage(kit, file).finish()
    }

    /// [`import`](Self::import), a little at a time.
    pub fn import_stage(
        kit: impl AsRef<Path>,
        file: impl AsRef<Path>,
    ) -> Stage<Result<Self, InputError>> {
        let file = file.as_ref().to_owned();
        Tileset::import_stage(kit, &file).map(move |tileset| Self::imported(tileset?, file))
    }

    /// The tileset of an import, which is to be kept as `file` and has not been saved yet.
    ///
    /// # Errors
    /// If it cannot be written as RON.
    pub fn imported(tileset: Tileset, file: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::linked(tileset.clone(), file.as_ref()).holding(tileset, file.as_ref())
    }

    /// Imports its kit again with these `corrections` in place of its own, and keeps its edits. `None` if it is not of a kit.
    pub fn corrected_stage(
        &self,
        corrections: Corrections,
    ) -> Option<Stage<Result<ImportedKit, InputError>>> {
        let (spec, file) = (self.spec()?, self.home()?.to_owned());
        let request = Request {
            kit: Path::new(".").join(self.folder()).join(&spec.imported.as_ref()?.from),
            file,
            earlier: Some(spec.clone()),
            corrections: Some(corrections),
            more_corrections: Corrections::default(),
        };
        Some(Stage::new(|work| async move { import(request, &work).await }))
    }

    /// The tileset that `spec` gives in this one's place. Its own file stays as it is until it is [saved](Self::save).
    ///
    /// # Errors
    /// If the spec is inconsistent, or a file that it names cannot be read.
    pub fn edited(&self, spec: &TilesetSpec) -> Result<Self, InputError> {
        let Some(file) = self.file.as_ref().map(|file| file.with_extension("ron")) else {
            return spec.build().map(Self::made);
        };
        let mut own = self.clone();
        let tileset = spec.clone().open(Some(&file), "", &mut |path| {
            let bytes = self.fetch(path)?;
            let name = spell(path.strip_prefix(self.folder()).unwrap_or(path));
            Arc::make_mut(&mut own.files).entry(name).or_insert_with(|| bytes.as_slice().into());
            Ok(bytes)
        })?;
        own.holding(tileset, &file)
    }

    fn holding(mut self, tileset: Tileset, file: &Path) -> Result<Self, InputError> {
        let text = tileset.spec().map(TilesetSpec::text).transpose()?.unwrap_or_default();
        let name = file.file_name().unwrap_or_default().to_string_lossy().into();
        Arc::make_mut(&mut self.files).insert(name, text.into_bytes().into());
        Ok(Self {
            value: tileset.into(),
            file: Some(file.to_owned()),
            is_linked: false,
            is_edited: self.is_edited || self.is_linked,
            ..self
        })
    }

    /// How its spec would name a file on the disk.
    pub fn name_for(&self, file: impl AsRef<Path>) -> String {
        files::path_from(self.folder(), file.as_ref())
    }

    /// The file that it is linked to, or that it is an edit of.
    pub fn home(&self) -> Option<&Path> {
        self.file.as_deref().filter(|_| self.is_linked || self.is_edited)
    }

    /// Writes it as RON, whole or not at all, and gives it linked to that file. Models and pictures that
    /// were packed go into a folder beside it. If the file had comments, it is kept with `.bak` added to its name.
    ///
    /// # Errors
    /// If it was read from XML, or a file cannot be written.
    pub fn save(&self, file: impl AsRef<Path>) -> Result<Self, InputError> {
        let file = file.as_ref();
        check_output(file, &[])?;
        let folder =
            if self.home().is_some() { self.folder().to_owned() } else { self.unpack(file)? };
        let text = self.to_ron_from(&folder, file).map_err(|error| error.in_file(file))?;
        if let Ok(old) = files::read(file)
            && ["//", "/*"].iter().any(|mark| decode_text(&old).contains(mark))
        {
            write_atomically(file.with_added_extension("bak"), &old)?;
        }
        write_atomically(file, text.as_bytes())?;
        Self::load(file)
    }

    /// Gives the folder that its names then start from.
    fn unpack(&self, beside: &Path) -> Result<PathBuf, InputError> {
        let mut folder = beside.with_extension("files");
        let others = || {
            self.files
                .iter()
                .filter(|(name, _)| Some(name.as_str()) != self.name() || !name.ends_with(".ron"))
        };
        let climb = |name: &String| {
            Path::new(name).components().filter(|part| *part == Component::ParentDir).count()
        };
        // However far a name climbs, it stays within the new folder.
        folder.extend((0..others().map(|(name, _)| climb(name)).max().unwrap_or(0)).map(|_| "in"));
        for (name, bytes) in others() {
            if !matches!(
                Path::new(name).components().next(),
                Some(Component::Normal(_) | Component::ParentDir)
            ) {
                return Err(InputError::new(format!(
                    "the packed file {name} has a path that leads elsewhere"
                ))
                .in_file(beside));
            }
            let target = folder.join(name);
            // Writing tells of a folder that could not be made.
            let _ = target.parent().map(files::store::make_folder);
            write_atomically(target, bytes)?;
        }
        Ok(folder)
    }
}
