//! A kit of glTF models as a tileset, with sockets from what the models look like along their sides.

mod cell;
mod doubts;
mod merge;
mod model;
mod profile;
mod props;
mod sockets;
mod stacking;
mod weights;

use std::path::Path;

use glam::Vec3;

use self::doubts::Doubts;
use super::spec::{Imported, TileSpec, TilesetSpec};
use crate::base::NoteKind;
use crate::base::{Activity, Stage, Work};
use crate::base::{InputError, Note};
use crate::constraints::ConstraintSpec;
use crate::files;
use crate::files::{decode_text, parse_ron, path_from};
use crate::look::Solidity;
use crate::rules::{TileModel, Tileset};
use crate::space::Side;
use cell::KitCell;
use model::Model;
use profile::{Interior, Profile};
use sockets::Sockets;
use stacking::{AIR, Stacking};

/// The tag of the plain tiles that props stand on.
const BARE: &str = "bare";
/// The tag of the tiles that may be in the lowest layer.
const GROUND: &str = "ground";

/// A model that fills a cell, or stands on one that does.
struct KitTile<'a> {
    model: &'a Model,
    /// Of its cell, in the model.
    centre: Vec3,
    is_ground: bool,
    sides: Vec<Profile>,
    interior: Interior,
}

impl Tileset {
    /// Makes a tileset of a kit: a folder of glTF files, or one file with many named objects. Its
    /// [notes](Self::notes) tell what was in doubt.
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
        let (kit, file) = (kit.as_ref().to_owned(), file.as_ref().to_owned());
        Stage::new(|work| async move { import(&kit, &file, &work).await })
    }
}

async fn import(kit: &Path, file: &Path, work: &Work) -> Result<Tileset, InputError> {
    let mut notes = Doubts::default();
    let folder = file.parent().unwrap_or(Path::new(""));
    let earlier = file.is_file().then(|| earlier_import(file)).transpose()?;
    let models = model::read_all(kit, folder, &mut notes, work).await?;
    let mut spec = describe(&models, &mut notes, work).await.map_err(|error| error.in_file(kit))?;
    spec.imported = Some(Imported {
        from: path_from(folder, kit),
        models: models.iter().map(|model| model.name.clone()).collect(),
    });
    let open = |spec: TilesetSpec| {
        spec.open(Some(file), "", &mut files::read).map_err(|error| error.in_file(file))
    };
    work.pause().await;
    let spec = without_dead_ends(&open(spec)?, &mut notes)?;
    let spec = match earlier {
        Some(earlier) => merge::add_new_models(earlier, &spec, &mut notes),
        None => spec,
    };
    work.pause().await;
    let mut tileset = open(spec)?;
    tileset.notes.extend(notes.texts().map(|text| Note::new(NoteKind::Import, text, Some(kit))));
    Ok(tileset)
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

/// To four digits, which is what a person would have typed.
fn rounded(value: f32) -> f32 {
    (value * 1e4).round() / 1e4 + 0.0
}

async fn describe(
    models: &[Model],
    notes: &mut Doubts,
    work: &Work,
) -> Result<TilesetSpec, InputError> {
    let cell = KitCell::of(models)?;
    let (mut tiles, mut others) = (Vec::new(), Vec::new());
    for (place, model) in models.iter().enumerate() {
        work.report(Activity::MeasuringModels, place as f32 / models.len() as f32);
        work.spend(model::WORK_PER_MODEL).await;
        match cell.centre_in(model) {
            Some(centre) => tiles.push(cell.tile(model, centre, true)),
            None => others.push(model),
        }
    }
    let ground = profile::usual_height(&tiles, cell.width);
    // A castle may fill a cell too, but it stands on the ground and is not part of it.
    let depth = ground - cell.usual_centre.y;
    let stands_on_top = |tile: &mut KitTile| {
        depth > 0.01 * cell.width
            && tile.model.low.y > ground - depth / 2.0
            && tile.model.high.y > ground + 0.1 * cell.width
    };
    others.extend(tiles.extract_if(.., stands_on_top).map(|tile| tile.model));
    let stacking = Stacking::find(&cell, ground, &mut tiles, &mut others);
    work.pause().await;
    let sockets = Sockets::of(&tiles, cell.width, ground, stacking.is_some(), notes);
    work.pause().await;
    let shares = weights::shares(&tiles, &sockets, stacking.as_ref(), notes);

    let mut spec =
        TilesetSpec::default().with_tiling(cell.tiling).with_cell_width(rounded(cell.width));
    for (index, tile) in tiles.iter().enumerate() {
        let sides = sockets.of_tile(index);
        let part = tile.model.part(cell.turn, tile.centre.with_y(ground));
        let is_walkable = sides.iter().any(|side| sockets.is_walkable(side.class));
        let is_bare = sides.iter().all(|side| side.class == sockets.main)
            && tile.is_ground
            && tile.interior.is_bare
            && sockets.is_true_to(index, tile);
        let mut tags: Vec<&str> = sides
            .iter()
            .filter(|side| side.class != sockets.main)
            .map(|side| sockets.name(side.class))
            .collect();
        tags.sort_unstable();
        tags.dedup();
        tags.extend(
            is_bare
                .then_some(BARE)
                .into_iter()
                .chain((tile.is_ground && stacking.is_some()).then_some(GROUND)),
        );
        let mut own = TileSpec::default()
            .with_sides(sides.iter().map(|&side| sockets.text(side)))
            .with_tags(tags)
            .with_part(if is_walkable { part } else { part.with_solid(Solidity::Obstacle) });
        let (by_look, by_sockets) = (tile.interior.different_turns, sockets.different_turns(index));
        (own.turns, own.keep_alike) =
            ((by_look == 1 && by_sockets == 1).then_some(false), by_look > by_sockets);
        own.weight = Some((shares[index] / by_look.max(by_sockets) as f64 * 1e3).round() / 1e3);
        if let Some(stacking) = &stacking {
            [own.top, own.bottom] = stacking.ends[index].clone();
            // A street or a house that began in mid-air would have all below it filled in to carry it.
            let stays_low = tile.is_ground
                && (stacking.carries(index) || sides.iter().any(|side| side.class != sockets.main));
            own.bottom.take_if(|_| stays_low);
        }
        spec.tiles.0.insert(tile.model.name.clone(), own);
    }
    spec.walkable = sockets.walkable_names();
    spec.match_shares = true;
    if let Some(stacking) = &stacking {
        let air = TileSpec::default()
            .with_sides(vec![sockets.name(sockets.main); cell.tiling.ring().len()])
            .with_top(AIR)
            .with_bottom(AIR);
        let name = std::iter::successors(Some(AIR.to_owned()), |name| Some(format!("open {name}")))
            .find(|name| spec.tile(name).is_none())
            .unwrap_or_default();
        spec.constraints = vec![
            ConstraintSpec::Border {
                of: Some(format!("#{GROUND}").into()),
                facing: None,
                sides: Some(vec![Side::Down]),
            },
            ConstraintSpec::Border {
                of: None,
                facing: Some(name.as_str().into()),
                sides: Some(vec![Side::Up]),
            },
        ];
        for (own, _) in spec.tiles.0.values_mut().zip(&tiles).filter(|(_, tile)| !tile.is_ground) {
            own.walk = Some(Vec::new());
        }
        spec = spec
            .with_layer_height(rounded(stacking.height))
            .with_tile(name, air.with_weight(weights::OF_AIR).with_walk([]));
    }
    props::add(&mut spec, &cell, &others, notes);
    Ok(spec)
}

/// A tile that nothing goes on from would be crowded along the level's edge.
fn without_dead_ends(tileset: &Tileset, notes: &mut Doubts) -> Result<TilesetSpec, InputError> {
    let (mut spec, mut weighted) = (tileset.spec().cloned().unwrap_or_default(), tileset.clone());
    weighted.tiles.values_mut().for_each(|tile| tile.is_enabled = tile.weight > 0.0);
    let model = TileModel::new(&weighted)?;
    let stranded = model.stranded();
    if stranded.len() < weighted.tiles.values().filter(|tile| tile.is_enabled).count() {
        for warning in stranded {
            spec.tiles.0[warning.tile()].weight = Some(0.0);
            notes.add([warning.tile()], |_| format!("{warning}, so it has weight 0"));
        }
    }
    Ok(spec)
}
