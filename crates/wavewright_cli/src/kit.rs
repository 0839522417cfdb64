//! `wavewright import` and `wavewright export`

use std::path::PathBuf;

use clap::Args;
use wavewright::files::write_atomically;
use wavewright::recipe::Input;
use wavewright::tiles::{TileModel, Tileset};
use wavewright::{Error, InputError};

use crate::file_names::file_stems;
use crate::output::{Format, Outputs, note, say};
use crate::progress::with_progress;

#[derive(Args)]
pub struct Import {
    /// A folder of glTF files, or one file with many named objects
    kit: PathBuf,
    /// The tileset, as .ron. If it is there already, only new models are added to it
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
}

#[derive(Args)]
pub struct Export {
    /// The tileset
    tileset: PathBuf,
    /// Where the models go; it is made if need be
    #[arg(short, long, value_name = "FOLDER")]
    output: PathBuf,
}

pub fn import(Import { kit, output }: &Import) -> Result<(), Error> {
    Outputs::check(std::slice::from_ref(output), &[Format::Ron], &[])?;
    let tileset = with_progress(Input::import_stage(kit, output))?;
    tileset.notes().iter().for_each(note);
    tileset.save(output)?;
    let (tiles, shape) =
        (tileset.tile_names().count(), format!("{:?}", tileset.tiling()).to_lowercase());
    say(format_args!(
        "wrote {}: {tiles} tiles, in {shape} cells {} wide",
        output.display(),
        tileset.cell_width()
    ));
    Ok(())
}

pub fn export(Export { tileset, output }: &Export) -> Result<(), Error> {
    let (model, mut files) = (TileModel::new(&Tileset::load(tileset)?)?, Vec::new());
    let tiles: Vec<_> = model
        .variants()
        .chunk_by(|a, b| a.placed().tile() == b.placed().tile())
        .map(|variants| &variants[0])
        .collect();
    let names: Vec<&str> = tiles.iter().map(|tile| tile.placed().tile()).collect();
    for ((tile, name), stem) in tiles.iter().zip(&names).zip(file_stems(&names)) {
        let Some(bytes) = tile.to_glb()? else { continue };
        if stem != *name {
            note(format_args!("tile \"{name}\" is written as {stem}.glb"));
        }
        files.push((output.join(format!("{stem}.glb")), bytes));
    }
    if let Some((file, _)) = files.iter().find(|(file, _)| file.exists()) {
        return Err(InputError::new(
            "this is there already, and may be a model of yours: choose an empty folder",
        )
        .in_file(file)
        .into());
    }
    std::fs::create_dir_all(output)
        .map_err(|error| InputError::new(format!("cannot be made: {error}")).in_file(output))?;
    files.iter().try_for_each(|(file, bytes)| write_atomically(file, bytes))?;
    say(format_args!("wrote {} models to {}", files.len(), output.display()));
    Ok(())
}
