//! The flags of `wavewright tiles` that add constraints.

use std::path::PathBuf;

use clap::Args;
use wavewright::InputError;
use wavewright::recipe::{DensityRecipe, Input, TilesRecipe};
use wavewright::tiles::Cell;
use wavewright::tiles::constraints::{Amount, ConstraintSpec};

use crate::size::parse_cell;

#[derive(Args)]
#[command(next_help_heading = "Constraints (most may be given more than once)")]
pub struct ConstraintFlags {
    /// Put a tile in a cell, as in 3,4=floor
    #[arg(long, value_name = "X,Y[,LAYER]=TILE", value_parser = parse_pin)]
    pin: Vec<ConstraintSpec>,
    /// Bound the number or share of a tile or #tag, as in house=..20, water=10%..30% or altar=1
    #[arg(long, value_name = "TILE=LEAST..MOST", value_parser = parse_count)]
    count: Vec<ConstraintSpec>,
    /// Ask for a share of the level to be a tile, as in water=30%
    #[arg(long, value_name = "TILE=PERCENT", value_parser = parse_share)]
    share: Vec<ConstraintSpec>,
    /// Keep tiles some steps apart, as in tower=5 or house,water=3
    #[arg(long, value_name = "TILE[,OTHER]=STEPS", value_parser = parse_spacing)]
    spacing: Vec<ConstraintSpec>,
    /// Make the outermost cells of this tile
    #[arg(long, value_name = "TILE")]
    border: Option<String>,
    /// Lay a road through waypoints, as in road=0,4:9,4:9,12
    #[arg(long, value_name = "TILE=X,Y:X,Y…", value_parser = parse_road)]
    road: Vec<ConstraintSpec>,
    /// Any constraint, as it is written in a tileset; --help lists them
    #[arg(long, value_name = "RON", long_help = list_constraints())]
    constraint: Vec<ConstraintSpec>,
    /// Of how many levels the best is used, by the constraints that start with Prefer [default: 8]
    #[arg(long, value_name = "N")]
    candidates: Option<u32>,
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
    pub density: Option<PathBuf>,
    /// The tile, or #tag, that --chisel and --density take for floor
    #[arg(long, default_value = "floor", value_name = "TILE")]
    floor: String,
}

impl ConstraintFlags {
    pub fn add_to(&self, level: &mut TilesRecipe) -> Result<(), InputError> {
        level.candidates = self.candidates;
        let all = &mut level.constraints;
        if let Some(tile) = &self.border {
            all.push(ConstraintSpec::Border {
                of: Some(tile.as_str().into()),
                facing: None,
                sides: None,
            });
        }
        all.extend(
            [&self.pin, &self.road, &self.count, &self.share, &self.spacing, &self.constraint]
                .into_iter()
                .flatten()
                .cloned(),
        );
        if self.chisel {
            all.push(ConstraintSpec::Chisel(self.floor.as_str().into(), self.connect.clone()));
        }
        if self.connect_all {
            all.push(ConstraintSpec::join_all(self.connect.clone()));
        } else if !self.chisel && !self.connect.is_empty() {
            all.push(ConstraintSpec::Join(self.connect.clone()));
        }
        if let Some(file) = &self.density {
            level.densities.push(DensityRecipe::of_floor(&*self.floor, Input::load(file)?));
        }
        Ok(())
    }
}

fn list_constraints() -> String {
    let mut help = "Any constraint, as it is written in a tileset:".to_owned();
    for example in ConstraintSpec::examples(&"wall".into()) {
        help += &format!("\n\n{}\n  {example}", example.about());
    }
    help
}

fn parse_pin(text: &str) -> Result<ConstraintSpec, &'static str> {
    let (cell, tile) = text.split_once('=').ok_or("expected a cell and a tile, as in 3,4=floor")?;
    Ok(ConstraintSpec::Pin(parse_cell(cell)?, tile.into()))
}

fn parse_count(text: &str) -> Result<ConstraintSpec, InputError> {
    let wrong =
        || InputError::new("expected a tile and its bounds, as in house=..20 or water=10%..30%");
    let (tile, bounds) = text.rsplit_once('=').ok_or_else(wrong)?;
    let (least, most) = bounds.split_once("..").unwrap_or((bounds, bounds));
    let bound = |text: &str| (!text.trim().is_empty()).then(|| text.parse::<Amount>()).transpose();
    match (bound(least)?, bound(most)?) {
        (None, None) => Err(wrong()),
        (least, most) => Ok(ConstraintSpec::count(tile, least, most)),
    }
}

fn parse_share(text: &str) -> Result<ConstraintSpec, &'static str> {
    let share = text.rsplit_once('=').and_then(|(tile, percent)| {
        Some((tile, percent.trim().trim_end_matches('%').parse().ok()?))
    });
    share
        .map(|(tile, percent)| ConstraintSpec::share_of(tile, percent))
        .ok_or("expected a tile and a whole share, as in water=30%")
}

fn parse_spacing(text: &str) -> Result<ConstraintSpec, &'static str> {
    const WRONG: &str = "expected one or two tiles and the steps between them, as in tower=5";
    let (tiles, steps) = text.rsplit_once('=').ok_or(WRONG)?;
    let (of, from) =
        tiles.split_once(',').map_or((tiles, None), |(of, from)| (of, Some(from.into())));
    Ok(ConstraintSpec::Spacing {
        of: of.into(),
        from,
        steps: steps.trim().parse().map_err(|_| WRONG)?,
    })
}

fn parse_road(text: &str) -> Result<ConstraintSpec, &'static str> {
    let (tile, waypoints) =
        text.rsplit_once('=').ok_or("expected a tile and waypoints, as in road=0,4:9,4")?;
    Ok(ConstraintSpec::Road(
        tile.into(),
        waypoints.split(':').map(parse_cell).collect::<Result<_, _>>()?,
    ))
}
