//! Turns a sketch and a level into a canvas that holds every firm demand.

use std::sync::Arc;

use super::ink::wording;
use super::obstacles::Obstacle;
use super::path_patterns::{N, PathPatterns, Shape};
use super::{Level, PathOptions, Sketch, obstacles};
use crate::base::{Coord, Error, Grid, InputError, Size};
use crate::models::windows::{Canvas, Layout, Shade, Wording, draw};
use crate::solver::{Settings, Solver, StateSet};

pub(super) struct Setup {
    pub canvas: Canvas,
    pub published_count: usize,
    pub free_standing: Vec<Obstacle>,
    /// The cells that may be nothing but free.
    pub cleared: Grid<bool>,
}

impl Setup {
    pub fn new(
        sketch: &Sketch,
        level: &Level,
        options: &PathOptions,
        settings: Settings,
    ) -> Result<Self, Error> {
        let wrap = options.periodic_output;
        let palette = sketch.inked.palette_with_twins();
        let wording = wording(&palette, level.size());
        let shapes = Shape::of_level(level, wrap);
        let path_patterns = PathPatterns::new(sketch, &shapes, options)?;
        let has_edge_ends = sketch.runs_off_edge();
        // Stretch that reached a wall could then never be closed off, and would flood the level.
        let would_flood =
            options.masks && !has_edge_ends && !path_patterns.stretch_can_surround_a_loop();
        let PathPatterns { states, published_count } = path_patterns;

        // A masked window is a hole: it asks nothing that cannot be asked of single pixels.
        let layout = Layout::new(level.size(), N, wrap, |corner| {
            options.masks && shapes[corner] != Shape::CLEAR
        })?;
        Solver::check_capacity(layout.cell_count(), states.len())?;
        let (graph, offsets) = layout.bridged_graph()?;
        let rules = states.rules(&offsets)?;
        let mut canvas = Canvas::new(layout, Arc::new(states), rules, graph, settings)?;

        if options.match_shares {
            canvas.solver.match_shares(None);
        }

        let obstacles = obstacles::find(level, wrap);
        let open_edge: Vec<Coord> = if wrap || has_edge_ends {
            Vec::new()
        } else {
            level
                .size()
                .coords()
                .filter(|&at| level.size().is_edge(at) && !level.obstacles()[at])
                .collect()
        };
        let mut no_path = level.obstacles().map(|_| false);
        open_edge.iter().for_each(|&at| no_path[at] = true);
        if !wrap {
            // A path that only clips a corner of the level is a lone pixel, which nobody can walk.
            let Size { width, height } = level.size();
            let corners = [0, height - 1].map(|y| [0, width - 1].map(|x| Coord::new(x, y)));
            corners
                .as_flattened()
                .iter()
                .filter(|at| !level.kept_paths.contains(at))
                .for_each(|&at| no_path[at] = true);
        }
        if options.masks {
            obstacles.iter().flat_map(|obstacle| &obstacle.ring).for_each(|&at| no_path[at] = true);
        } else {
            match_shapes(&mut canvas, level, &shapes, wording)?;
        }

        let (boundary, free_standing): (Vec<_>, Vec<_>) =
            obstacles.into_iter().partition(|obstacle| obstacle.joined_to_edge);
        let mut cleared = level.obstacles().map(|_| false);
        // With no outer wall, stretch at the edge would only turn the routes inside out.
        if options.clear_boundary || would_flood || boundary.is_empty() {
            open_edge
                .iter()
                .chain(boundary.iter().flat_map(|obstacle| &obstacle.ring))
                .for_each(|&at| cleared[at] = true);
        }

        let marked = |grid: &Grid<bool>| {
            grid.iter().filter(|(_, marked)| **marked).map(|(at, _)| at).collect::<Vec<_>>()
        };
        canvas
            .limit(marked(&no_path), |shade| shade != Shade::PATH)
            .and_then(|()| canvas.limit(marked(&cleared), |shade| !shade.is_stretch()))
            .map_err(|refusal| canvas.explain_refusal(refusal, wording))?;
        keep_paths(&mut canvas, level, &no_path, wording)?;
        Ok(Self { canvas, published_count, free_standing, cleared })
    }
}

/// Without masks, each window must be a pattern with the very same obstacles.
fn match_shapes(
    canvas: &mut Canvas,
    level: &Level,
    shapes: &Grid<Shape>,
    wording: Wording,
) -> Result<(), Error> {
    let mut fitting: Vec<Option<StateSet>> = vec![None; Shape::COUNT];
    for (cell, corner) in canvas.layout.windows() {
        let shape = shapes[corner];
        let states = fitting[shape.index()].get_or_insert_with(|| {
            canvas.states_where(|pattern| Shape::of_pattern(pattern) == shape)
        });
        if states.is_empty() {
            let cause = "the sketch has no obstacle shaped like the one around here. Draw it in the \
                         sketch, or turn masks on.";
            let drawn =
                draw(
                    &[&shape.pixels()],
                    N,
                    |shade| if shade == Shade::OBSTACLE { 'O' } else { '.' },
                );
            let error = level.error_at(canvas.layout.middle(cell), cause.to_owned());
            return Err(error
                .with_drawing(format!("{}\n  O is obstacle", drawn.trim_start_matches('\n')))
                .into());
        }
    }
    let limits = canvas
        .layout
        .windows()
        .filter_map(|(cell, corner)| Some((cell, fitting[shapes[corner].index()].as_ref()?)));
    canvas.solver.restrict(limits).map_err(|refusal| canvas.explain_refusal(refusal, wording))
}

fn keep_paths(
    canvas: &mut Canvas,
    level: &Level,
    no_path: &Grid<bool>,
    wording: Wording,
) -> Result<(), Error> {
    if let Some(&at) =
        level.kept_paths.iter().find(|&&at| no_path[at] || canvas.layout.owner(at).is_none())
    {
        return Err(misplaced_path(level, at).into());
    }
    canvas.limit(level.kept_paths.iter().copied(), |shade| shade == Shade::PATH).map_err(
        |refusal| {
            let advice = "The level's black pixels are paths to keep, and the sketch cannot \
                          continue them: redraw them in its style";
            canvas.explain_refusal(refusal, Wording { advice, ..wording })
        },
    )
}

fn misplaced_path(level: &Level, at: Coord) -> InputError {
    let place =
        if level.size().is_edge(at) { "lies on the level's edge" } else { "touches an obstacle" };
    level.error_at(
        at,
        format!(
            "this black pixel is a path to keep, but it {place}, where no path may go. Walls are \
             drawn in {}",
            super::OBSTACLE
        ),
    )
}
