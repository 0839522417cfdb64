//! A kit of glTF models as a tileset. Each model is taken for what its shape says, and its name only breaks ties.

mod cell;
mod indoors;
mod merge;
mod model;
mod notes;
mod outdoors;
mod piece;
mod reading;
mod report;
mod sorting;
mod stairs;
mod trial;

use std::path::{Path, PathBuf};

use self::cell::KitCell;
use self::model::Model;
use self::notes::{Gravity, Notes};
pub use self::report::{ImportedKit, KitModel};
use self::sorting::Sorting;
use super::spec::imported::{Corrections, ModelKind, fits};
use super::spec::{Imported, TilesetSpec};
use crate::base::{InputError, Note, NoteKind, Stage, Work, unknown};
use crate::files::{self, decode_text, parse_ron, path_from, store};
use crate::rules::{TileModel, Tileset};

impl Tileset {
    /// Makes a tileset of a kit: a folder of glTF files, or one file with many named objects. Its
    /// [notes](Self::notes) tell what was in doubt, the gravest first.
    ///
    /// It is to be kept as `file`, but nothing is written. If that is an earlier import, all in it stays as it
    /// is, and only new models are added.
    ///
    /// # Errors
    /// If no model fills a square or hexagonal cell, or `file` is something other than an import.
    pub fn import(kit: impl AsRef<Path>, file: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::import_stage(kit, file).finish()
    }

    /// [`import`](Self::import), a little at a time.
    pub fn import_stage(
        kit: impl AsRef<Path>,
        file: impl AsRef<Path>,
    ) -> Stage<Result<Self, InputError>> {
        ImportedKit::stage(kit, file, Corrections::default()).map(|kit| Ok(kit?.tileset))
    }
}

/// What is to be imported.
pub(crate) struct Request {
    pub kit: PathBuf,
    pub file: PathBuf,
    /// `None` for what `file` holds, if anything.
    pub earlier: Option<TilesetSpec>,
    /// `None` keeps the earlier ones.
    pub corrections: Option<Corrections>,
    /// They go over those.
    pub more_corrections: Corrections,
}

pub(crate) async fn import(request: Request, work: &Work) -> Result<ImportedKit, InputError> {
    let Request { kit, file, earlier, corrections, more_corrections } = request;
    let (mut notes, folder) = (Notes::default(), file.parent().unwrap_or(Path::new("")));
    let earlier = match earlier {
        None if store::is_file(&file) => Some(earlier_import(&file)?),
        known => known,
    };
    let before = earlier.as_ref().and_then(TilesetSpec::corrections).cloned().unwrap_or_default();
    let corrections = more_corrections.over(&corrections.unwrap_or(before.clone()));
    let mut models = reading::read_all(&kit, folder, &mut notes, work).await?;
    correct(&mut models, &corrections, &before).map_err(|error| error.in_file(&kit))?;
    let mut sorting = Sorting::new(&models);
    let spec = describe(&mut sorting, corrections.cell, &mut notes, work).await;
    let spec = spec.map_err(|error| error.in_file(&kit))?;
    let open = |spec: TilesetSpec| {
        spec.open(Some(&file), "", &mut files::read).map_err(|error| error.in_file(&file))
    };
    work.pause().await;
    let mut spec = without_dead_ends(&open(spec)?, &mut notes)?;
    let verdicts = report::verdicts(&models, &sorting, &mut notes);
    let is_corrected = corrections != before;
    spec.imported = Some(Imported {
        from: path_from(folder, &kit),
        models: models.iter().map(|model| model.name.clone()).collect(),
        corrections,
        written: merge::hashes(&spec),
    });
    let spec = match earlier {
        Some(earlier) if is_corrected => merge::keep_edits(&earlier, spec, &mut notes),
        Some(earlier) => merge::add_new_models(earlier, &spec, &mut notes),
        None => spec,
    };
    work.pause().await;
    let mut tileset = open(spec)?;
    let is_sound = trial::check(&tileset, &mut notes, work).await;
    tileset
        .notes
        .splice(..0, notes.texts().map(|text| Note::new(NoteKind::Import, text, Some(&kit))));
    let models = models.into_iter().zip(verdicts).map(KitModel::new).collect();
    Ok(ImportedKit { tileset, models, is_sound })
}

fn earlier_import(file: &Path) -> Result<TilesetSpec, InputError> {
    let spec: TilesetSpec =
        parse_ron(&decode_text(&files::read(file)?), 1).map_err(|error| error.in_file(file))?;
    if spec.imported.is_none() {
        return Err(InputError::new(
            "this tileset was not made by an import, and would be lost: choose another name",
        )
        .in_file(file));
    }
    Ok(spec)
}

/// A new correction must name a model. One from `before` may be of a model that has gone since.
fn correct(
    models: &mut [Model],
    all: &Corrections,
    before: &Corrections,
) -> Result<(), InputError> {
    if let Some(width) = all.cell.filter(|width| !(0.01..=1000.0).contains(width)) {
        return Err(InputError::new(format!(
            "the cell is to be {width} wide, but must be from 0.01 to 1000"
        )));
    }
    let names = || models.iter().map(|model| model.name.as_str());
    let patterns = all.kinds.keys().filter(|&own| !before.kinds.contains_key(own));
    let ground = all.ground.iter().filter(|_| all.ground != before.ground);
    let strange = patterns.filter(|own| !names().any(|name| fits(own, name)));
    if let Some(name) = strange.chain(ground.filter(|&own| names().all(|name| name != own))).next()
    {
        return Err(unknown("model", name, names()).into());
    }
    for model in models {
        model.told = all.kind_of(&model.name);
        model.is_told_ground = all.ground.as_ref() == Some(&model.name);
    }
    Ok(())
}

async fn describe(
    sorting: &mut Sorting<'_>,
    width: Option<f32>,
    notes: &mut Notes,
    work: &Work,
) -> Result<TilesetSpec, InputError> {
    let cell = KitCell::of(&sorting.free(), width)?;
    let ground = outdoors::Ground::measure(sorting.candidates(ModelKind::Tile), &cell, work).await;
    match indoors::describe(sorting, &cell, ground.patterned_tiles(), notes, work).await {
        Some(spec) => Ok(spec),
        None => outdoors::describe(sorting, &cell, ground, notes, work).await,
    }
}

/// A tile that nothing goes on from would be crowded along the level's edge.
fn without_dead_ends(tileset: &Tileset, notes: &mut Notes) -> Result<TilesetSpec, InputError> {
    let (mut spec, mut weighted) = (tileset.spec().cloned().unwrap_or_default(), tileset.clone());
    weighted.tiles.values_mut().for_each(|tile| tile.is_enabled = tile.weight > 0.0);
    let model = TileModel::new(&weighted)?;
    let stranded = model.stranded();
    if stranded.len() < weighted.tiles.values().filter(|tile| tile.is_enabled).count() {
        for warning in stranded {
            spec.tiles.0[warning.tile()].weight = Some(0.0);
            notes
                .add(Gravity::Loss, [warning.tile()], |_| format!("{warning}, so it has weight 0"));
        }
    }
    Ok(spec)
}
