//! `wavewright tiles`

use std::path::{Path, PathBuf};

use clap::Args;
use wavewright::growing::{GridShape, GrowOptions, GrowingGrid};
use wavewright::tiles::constraints::{Chisel, Connected, Constraints, Density, Pin};
use wavewright::tiles::{Cell, TileModel, TilePlan, Tileset};
use wavewright::{Collapse, Error, InputError, Picture};

use crate::output::{Format, Outputs, say};
use crate::progress::progress;
use crate::size::{Extent, parse_cell, parse_extent};
use crate::solve::SolverFlags;

/// Enough for a building of a few storeys with a roof.
const DEFAULT_LAYERS: u32 = 5;

#[derive(Args)]
pub struct Arguments {
    /// A RON tileset, or an XML one with its pictures in a folder of the same name
    tileset: PathBuf,
    /// The tiles as .json, a picture as .png, or a scene as .glb; may be given more than once
    #[arg(short, long, required = true, value_name = "OUT")]
    output: Vec<PathBuf>,
    /// The size of the output, in tiles; tiles that stack get 5 layers unless told
    #[arg(long, default_value = "24x24", value_name = "WxH[xLAYERS]", value_parser = parse_extent)]
    size: Extent,
    /// Use only the tiles of this subset
    #[arg(long, value_name = "NAME")]
    subset: Option<String>,
    /// Dress the tiles in this look
    #[arg(long, value_name = "NAME")]
    look: Option<String>,
    /// Make an output that tiles seamlessly
    #[arg(long)]
    periodic: bool,
    /// Bend the level into a grid that grows in this grey picture
    #[arg(long, value_name = "PICTURE")]
    shape: Option<PathBuf>,
    #[command(flatten)]
    constraints: ConstraintFlags,
    #[command(flatten)]
    solver: SolverFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Constraints")]
struct ConstraintFlags {
    /// Put a tile in a cell, as in 3,4=floor; may be given more than once
    #[arg(long, value_name = "X,Y[,LAYER]=TILE", value_parser = parse_pin)]
    pin: Vec<Pin>,
    /// A cell from which one can walk to the others; give it twice or more
    #[arg(long, value_name = "X,Y[,LAYER]", value_parser = parse_cell)]
    connect: Vec<Cell>,
    /// Join the cells of --connect by a chiselled way of floor
    #[arg(long, requires = "connect")]
    chisel: bool,
    /// Join every walkable cell to the rest
    #[arg(long)]
    connect_all: bool,
    /// Open the level up where this grey picture is bright
    #[arg(long, value_name = "PICTURE")]
    density: Option<PathBuf>,
    /// The tile, or #tag, that --chisel and --density take for floor
    #[arg(long, default_value = "floor", value_name = "TILE")]
    floor: String,
}

fn parse_pin(text: &str) -> Result<Pin, &'static str> {
    let (cell, tile) = text.split_once('=').ok_or("expected a cell and a tile, as in 3,4=floor")?;
    Ok(Pin::new(parse_cell(cell)?, tile))
}

impl ConstraintFlags {
    fn constraints(&self) -> Result<Constraints, InputError> {
        let mut all = self.pin.iter().cloned().fold(Constraints::default(), Constraints::with);
        let points = || self.connect.iter().copied();
        if self.chisel {
            all.push(Chisel::new(&*self.floor, points()));
        }
        if self.connect_all {
            all.push(Connected::points(points()).and_everywhere());
        } else if !self.chisel && !self.connect.is_empty() {
            all.push(Connected::points(points()));
        }
        if let Some(file) = &self.density {
            all.push(Density::of_floor(&*self.floor, Picture::load(file)?.brightness()));
        }
        Ok(all)
    }
}

pub fn run(arguments: &Arguments) -> Result<(), Error> {
    let pictures = [&arguments.shape, &arguments.constraints.density].into_iter().flatten();
    let inputs: Vec<&Path> = pictures.chain([&arguments.tileset]).map(PathBuf::as_path).collect();
    let outputs =
        Outputs::check(&arguments.output, &[Format::Json, Format::Png, Format::Glb], &inputs)?;
    let mut tileset = Tileset::load(&arguments.tileset)?;
    arguments.subset.iter().try_for_each(|subset| tileset.select_subset(subset))?;
    arguments.look.iter().try_for_each(|look| tileset.select_look(look))?;
    let model = TileModel::new(&tileset)?;
    warn(&model, &arguments.tileset);

    let (Extent { size, layers }, settings) = (arguments.size, arguments.solver.settings());
    let mut plan = TilePlan::new(size)
        .with_layers(layers.unwrap_or(if tileset.is_layered() { DEFAULT_LAYERS } else { 1 }))
        .with_periodic(arguments.periodic)
        .with_constraints(arguments.constraints.constraints()?);
    if let Some(file) = &arguments.shape {
        let shape = GridShape::load(file)?;
        shape
            .notes()
            .iter()
            .for_each(|note| say(format_args!("warning: {}: {note}", file.display())));
        let options = GrowOptions::default().with_size(Some(size));
        plan.grid = Some(
            GrowingGrid::new(&shape, &options, settings.seed)?.finish_with_progress(progress()),
        );
    }
    let mut run = model.start(&plan, settings)?;
    if outputs.include(Format::Png) {
        run.check_picture()?;
    }
    let map = run.finish_with_progress(progress())?;
    Ok(outputs.write(|format| match format {
        Format::Png => map.picture()?.to_png(),
        Format::Glb => map.to_glb(),
        _ => Ok(map.to_json().into_bytes()),
    })?)
}

pub fn warn(model: &TileModel, file: &Path) {
    model
        .warnings()
        .iter()
        .for_each(|warning| say(format_args!("warning: {}: {warning}", file.display())));
}
