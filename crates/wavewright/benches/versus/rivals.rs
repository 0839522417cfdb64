//! The `wfc` and `ghx_proc_gen` crates, each on a [`Problem`]. Both choose by least entropy.

use std::num::NonZeroU32;
use std::sync::Arc;

use ghx_proc_gen::generator::builder::GeneratorBuilder;
use ghx_proc_gen::generator::model::ModelCollection;
use ghx_proc_gen::generator::node_heuristic::NodeSelectionHeuristic;
use ghx_proc_gen::generator::rules::{Rules, RulesBuilder};
use ghx_proc_gen::generator::socket::{SocketCollection, SocketsCartesian2D};
use ghx_proc_gen::generator::{ModelSelectionHeuristic, RngMode};
use ghx_proc_gen::ghx_grid::cartesian::coordinates::Cartesian2D;
use ghx_proc_gen::ghx_grid::cartesian::grid::CartesianGrid;
use rand_08::{SeedableRng, rngs::SmallRng};
use wfc::wrap::{WrapNone, WrapXY};
use wfc::{GlobalStats, PatternDescription, PatternTable, RunBorrow, Wave, Wrap};

use crate::problem::Problem;

pub struct Wfc {
    rules: GlobalStats,
    wraps: bool,
}

impl Wfc {
    pub fn new(problem: &Problem) -> Self {
        // Its weights are whole numbers.
        let is_whole = problem.weights.iter().all(|weight| weight.fract() == 0.0);
        let scale = if is_whole { 1.0 } else { 1000.0 };
        let describe = |(state, weight): (usize, &f64)| {
            let after = |rows: &[Vec<usize>]| rows[state].iter().map(|&id| id as u32).collect();
            let before = |rows: &[Vec<usize>]| {
                (0..).zip(rows).filter(|(_, row)| row.contains(&state)).map(|(id, _)| id).collect()
            };
            let Problem { east, south, .. } = problem;
            let clockwise_from_north = [before(south), after(east), after(south), before(east)];
            PatternDescription::new(
                NonZeroU32::new((weight * scale).ceil() as u32),
                direction::CardinalDirectionTable::new_array(clockwise_from_north),
            )
        };
        let patterns = problem.weights.iter().enumerate().map(describe).collect();
        Self { rules: GlobalStats::new(PatternTable::from_vec(patterns)), wraps: problem.wraps }
    }

    pub fn solve(&self, side: u32, seed: u64) -> Option<Vec<usize>> {
        if self.wraps { self.run(side, seed, WrapXY) } else { self.run(side, seed, WrapNone) }
    }

    fn run(&self, side: u32, seed: u64, wrap: impl Wrap) -> Option<Vec<usize>> {
        let mut rng = SmallRng::seed_from_u64(seed);
        let (mut context, mut wave) = (wfc::Context::new(), Wave::new(wfc::Size::new(side, side)));
        RunBorrow::new_wrap(&mut context, &mut wave, &self.rules, wrap, &mut rng)
            .collapse(&mut rng)
            .ok()?;
        wave.grid().iter().map(|cell| Some(cell.chosen_pattern_id().ok()? as usize)).collect()
    }
}

pub struct Ghx {
    rules: Arc<Rules<Cartesian2D>>,
    wraps: bool,
}

impl Ghx {
    /// Each side of each state has a socket of its own. Its y grows towards our south.
    pub fn new(problem: &Problem) -> Self {
        let (mut sockets, mut models) = (SocketCollection::new(), ModelCollection::new());
        let [x_pos, x_neg, y_pos, y_neg] =
            [(); 4].map(|()| problem.weights.iter().map(|_| sockets.create()).collect::<Vec<_>>());
        for (state, &weight) in problem.weights.iter().enumerate() {
            sockets.add_connection(x_pos[state], problem.east[state].iter().map(|&id| x_neg[id]));
            sockets.add_connection(y_pos[state], problem.south[state].iter().map(|&id| y_neg[id]));
            let sides = SocketsCartesian2D::Simple {
                x_pos: x_pos[state],
                x_neg: x_neg[state],
                y_pos: y_pos[state],
                y_neg: y_neg[state],
            };
            models.create(sides).with_weight(weight as f32);
        }
        let rules = RulesBuilder::new_cartesian_2d(models, sockets).build();
        Self { rules: Arc::new(rules.expect("there are states")), wraps: problem.wraps }
    }

    pub fn solve(&self, side: u32, seed: u64) -> Option<Vec<usize>> {
        let mut generator = GeneratorBuilder::new()
            .with_shared_rules(self.rules.clone())
            .with_grid(CartesianGrid::new_cartesian_2d(side, side, self.wraps, self.wraps))
            .with_node_heuristic(NodeSelectionHeuristic::MinimumEntropy)
            .with_model_heuristic(ModelSelectionHeuristic::WeightedProbability)
            .with_max_retry_count(0)
            .with_rng(RngMode::Seeded(seed))
            .build()
            .ok()?;
        let (_, cells) = generator.generate_grid().ok()?;
        Some(cells.iter().map(|cell| cell.model_index).collect())
    }
}
