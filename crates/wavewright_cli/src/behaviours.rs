//! `wavewright behaviours`

use std::path::PathBuf;

use clap::Args;
use wavewright::behaviours::{BehaviourModel, BlockSet, trees_to_json, trees_to_svg};
use wavewright::{Collapse, Error};

use crate::output::{Format, Outputs};
use crate::progress::progress;
use crate::solve::SolverFlags;

#[derive(Args)]
pub struct Arguments {
    /// A RON block set
    blocks: PathBuf,
    /// The trees as .json or .svg; may be given more than once
    #[arg(short, long, required = true, value_name = "OUT")]
    output: Vec<PathBuf>,
    /// Only for this kind of NPC [default: each]
    #[arg(long, value_name = "NAME")]
    kind: Option<String>,
    /// Trees for each kind, from one seed after another
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..=10_000))]
    count: u32,
    /// Switch a block off; may be given more than once
    #[arg(long, value_name = "BLOCK")]
    off: Vec<String>,
    #[command(flatten)]
    solver: SolverFlags,
}

pub fn run(arguments: &Arguments) -> Result<(), Error> {
    let outputs =
        Outputs::check(&arguments.output, &[Format::Json, Format::Svg], &[&arguments.blocks])?;
    let mut blocks = BlockSet::load(&arguments.blocks)?;
    arguments.off.iter().try_for_each(|block| blocks.set_enabled(block, false))?;
    let kinds: Vec<&str> =
        arguments.kind.as_deref().map_or_else(|| blocks.kinds().collect(), |kind| vec![kind]);
    let (settings, mut trees) = (arguments.solver.settings(), Vec::new());
    for kind in kinds {
        let model = BehaviourModel::new(&blocks, kind)?;
        let mut report = progress();
        for step in 0..arguments.count {
            let seed = settings.seed.wrapping_add(step.into());
            trees.push(model.start(settings.with_seed(seed))?.finish()?);
            report(step as f32 / arguments.count as f32);
        }
    }
    Ok(outputs.write(|format| {
        Ok(if format == Format::Svg { trees_to_svg(&trees) } else { trees_to_json(&trees) }
            .into_bytes())
    })?)
}
