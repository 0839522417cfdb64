//! `wavewright tiles`

use std::path::{Path, PathBuf};

use clap::Args;
use wavewright::recipe::{Input, Outcome, TilesRecipe};
use wavewright::tiles::spec::TilesetSpec;
use wavewright::tiles::{Learning, Tileset};
use wavewright::{Error, InputError, Settings, Size};

use crate::constraints::ConstraintFlags;
use crate::output::{Format, Outputs, warn};
use crate::progress::{progress, with_progress};
use crate::remedies::of_note;
use crate::size::{Extent, parse_extent, parse_size};
use crate::solve::SolverFlags;

#[derive(Args)]
pub struct Arguments {
    /// A RON tileset, an XML one with its pictures in a folder of the same name, or a Tiled tileset with
    /// terrain; or examples to learn from: Tiled maps, an LDtk project, or pictures of levels
    #[arg(required = true)]
    tileset: Vec<PathBuf>,
    /// The tiles as .json, a picture as .png, a scene as .glb, a map for Tiled as .tmx, a project as .ldtk, or what was learned
    /// as .ron; may be given more than once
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
    /// Let walkers onto these tiles, whatever the tileset says; @48 is every stack with tile 48
    #[arg(long, value_name = "TILE,…", value_delimiter = ',')]
    walkable: Vec<String>,
    #[command(flatten)]
    blocks: BlockFlags,
    #[command(flatten)]
    learning: LearningFlags,
    #[command(flatten)]
    constraints: ConstraintFlags,
    #[command(flatten)]
    solver: SolverFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Endless and large levels")]
struct BlockFlags {
    /// Write a window of the endless level
    #[arg(long, conflicts_with_all = ["periodic", "shape"])]
    endless: bool,
    /// The column and row at which that window begins
    #[arg(long, value_name = "X,Y", requires = "endless", allow_hyphen_values = true, value_parser = parse_origin)]
    origin: Option<[i64; 2]>,
    /// Solve a finite level in blocks, which is some times the work but uses every core
    #[arg(long, conflicts_with = "endless")]
    in_blocks: bool,
    /// How many threads solve blocks or candidates; it changes no tile [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
}

fn parse_origin(text: &str) -> Result<[i64; 2], &'static str> {
    let parsed = text
        .split_once(',')
        .and_then(|(x, y)| Some([x.trim().parse().ok()?, y.trim().parse().ok()?]));
    parsed.ok_or("expected a column and a row, as in -40,25")
}

#[derive(Args)]
#[command(next_help_heading = "Learning from examples")]
struct LearningFlags {
    /// Learn only neighbours (1), or strict windows of 2x2 or 3x3 tiles [default: the example's shapes]
    #[arg(long)]
    n: Option<u32>,
    /// Count the examples turned too
    #[arg(long)]
    turns: bool,
    /// Count the examples mirrored too
    #[arg(long)]
    mirrors: bool,
    /// The size of a picture's tiles, in pixels [default: a guess]
    #[arg(long, value_name = "W[xH]", value_parser = parse_tile_size)]
    tile_size: Option<Size>,
    /// The terrain set of a Tiled tileset [default: the largest]
    #[arg(long, value_name = "NAME")]
    terrain: Option<String>,
}

impl LearningFlags {
    fn over(&self, mut learning: Learning) -> Learning {
        learning.n = self.n.unwrap_or(learning.n);
        learning.shapes &= self.n.is_none();
        learning.turns |= self.turns;
        learning.mirrors |= self.mirrors;
        learning.tile_size =
            self.tile_size.map(|size| [size.width, size.height]).or(learning.tile_size);
        learning.terrain = self.terrain.clone().or(learning.terrain);
        learning
    }

    fn load(&self, files: &[PathBuf]) -> Result<Tileset, InputError> {
        let asked = self.over(Learning::default());
        match files {
            [file] if asked == Learning::default() => Tileset::load(file),
            [file]
                if file.extension().is_some_and(|kind| {
                    kind.eq_ignore_ascii_case("ron") || kind.eq_ignore_ascii_case("xml")
                }) =>
            {
                let tileset = Tileset::load(file)?;
                tileset.relearned(&self.over(tileset.learning().cloned().unwrap_or_default()))
            }
            _ => TilesetSpec::default().with_examples(files, asked).build(),
        }
    }
}

fn parse_tile_size(text: &str) -> Result<Size, String> {
    text.parse()
        .map(|side| Size::new(side, side))
        .or_else(|_| parse_size(text).map_err(|error| error.to_string()))
}

pub fn run(arguments: &Arguments) -> Result<(), Error> {
    let pictures = [&arguments.shape, &arguments.constraints.density].into_iter().flatten();
    let inputs: Vec<&Path> = pictures.chain(&arguments.tileset).map(PathBuf::as_path).collect();
    let outputs = Outputs::check(
        &arguments.output,
        &[Format::Json, Format::Png, Format::Glb, Format::Tmx, Format::Ldtk, Format::Ron],
        &inputs,
    )?;
    let Extent { size, layers } = arguments.size;
    let mut level =
        TilesRecipe::new(Input::made(arguments.learning.load(&arguments.tileset)?), size);
    level.layers = layers.unwrap_or(level.tileset.usual_layers());
    level.periodic = arguments.periodic;
    let BlockFlags { endless, origin, in_blocks, threads } = arguments.blocks;
    (level.endless, level.in_blocks, level.threads) =
        (endless.then(|| origin.unwrap_or_default()), in_blocks, threads.unwrap_or(0));
    level.choices.subset.clone_from(&arguments.subset);
    level.choices.look.clone_from(&arguments.look);
    level.choices.walkable.extend(arguments.walkable.iter().map(|tile| (tile.clone(), true)));
    level.shape = arguments.shape.as_ref().map(Input::load).transpose()?;
    arguments.constraints.add_to(&mut level)?;
    write(&level, arguments.solver.settings(), &outputs)
}

pub fn write(level: &TilesRecipe, settings: Settings, outputs: &Outputs) -> Result<(), Error> {
    let run = with_progress(
        level.start_stage(&Default::default(), settings).with_threads(level.threads),
    )?;
    if outputs.include(Format::Png) {
        run.check_picture()?;
    }
    let outcome =
        Outcome::Tiles(run.finish_with_progress(progress(), |note| warn(of_note(&note)))?);
    Ok(outputs.write_files(|file, _| outcome.files(file))?)
}
