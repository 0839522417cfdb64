//! Finds what an example does not show, and where in it that is.

use std::fmt;
use std::sync::Arc;

use glam::IVec2;

use crate::base::{Coord, Picture, Rgba, Size};
use crate::look::artwork::Example;
use crate::rules::{TileModel, Tileset};
use crate::solver::{Settings, Solver, StateId, StateSet, Status};
use crate::space::{Cell, Side, Tiling};

/// A tile that covers this much of the example is worth a warning.
const LEAST_SHARE: f64 = 0.03;
/// So is one that is drawn so often, and never with a neighbour on some side.
const LEAST_DEAD_ENDS: usize = 3;
const MOST_FLAWS: usize = 4;
const TRIAL_SIDE: u32 = 20;
const TRIAL_WORK: u64 = 20_000;
const MOST_PIXELS: usize = 64 << 20;
const MARK: Rgba = Rgba::hex(0xff00c8);

/// Something that an example would have to show for its levels to be good. It prints as a sentence that says what to draw.
///
/// ```
/// # std::env::set_current_dir("../../assets").unwrap();
/// let tileset = wavewright::tiles::Tileset::load("maps/village.tmx")?;
/// for flaw in tileset.example_flaws() {
///     println!("{flaw}, at {:?}", flaw.cells());
/// }
/// # Ok::<(), wavewright::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExampleFlaw {
    text: String,
    example: usize,
    cells: Vec<Coord>,
}

impl ExampleFlaw {
    /// Which of the examples shows it best, counted from 0.
    pub fn example(&self) -> usize {
        self.example
    }

    /// The cells of that example from which to draw on.
    pub fn cells(&self) -> &[Coord] {
        &self.cells
    }
}

impl fmt::Display for ExampleFlaw {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.text)
    }
}

#[derive(Debug)]
pub(crate) struct Flaws {
    examples: Arc<[Example]>,
    pub list: Vec<ExampleFlaw>,
}

impl Flaws {
    /// `tileset` is as it was learned from `examples`, by pairs.
    pub fn find(tileset: &Tileset, examples: Arc<[Example]>) -> Self {
        let mut list = Vec::new();
        if let Ok(model) = TileModel::new(tileset) {
            let finder = Finder { model: &model, examples: &examples };
            list.extend(finder.open_areas().into_iter().chain(finder.dead_ends()).take(MOST_FLAWS));
        }
        Self { examples, list }
    }

    pub fn none(examples: Arc<[Example]>) -> Self {
        Self { examples, list: Vec::new() }
    }
}

struct Finder<'a> {
    model: &'a TileModel,
    examples: &'a [Example],
}

impl Finder<'_> {
    fn name(&self, variant: usize) -> &str {
        self.model.variants()[variant].placed().tile()
    }

    /// The cells of a tile that are furthest towards `sides`, in the example that has most of it.
    fn flaw(&self, variant: usize, sides: &[Side], advice: String) -> Option<ExampleFlaw> {
        let (stack, arrangement) =
            (self.model.variants()[variant].stack.as_ref()?, self.model.shape().arrangement());
        let places = |example: &Example| -> Vec<Coord> {
            example
                .iter()
                .filter(|(_, own)| own.as_ref() == Some(stack))
                .map(|(at, _)| at)
                .collect()
        };
        let (index, all) =
            self.examples.iter().map(places).enumerate().max_by_key(|(_, all)| all.len())?;
        let example = &self.examples[index];
        let ends_on = |at: Coord, side: Side| {
            let next = arrangement.step_to(side, at.x, at.y).map(|[x, y, _]| {
                Coord::new(at.x.wrapping_add_signed(x), at.y.wrapping_add_signed(y))
            });
            next.and_then(|next| example.get(next)?.as_ref()).is_none()
        };
        let mut cells: Vec<Coord> =
            all.iter().copied().filter(|&at| sides.iter().any(|&side| ends_on(at, side))).collect();
        if cells.is_empty() {
            cells = all;
        }
        let text = format!("{advice} (see cell {} of the example)", cells.get(cells.len() / 2)?);
        Some(ExampleFlaw { text, example: index, cells })
    }

    /// Tiles that the example only has on its edge.
    fn dead_ends(&self) -> Vec<ExampleFlaw> {
        let variants = self.model.variants();
        let all: f64 = variants.iter().map(|own| own.weight).sum();
        let mut common: Vec<usize> = (0..variants.len())
            .filter(|&at| variants[at].weight >= (LEAST_SHARE * all).max(LEAST_DEAD_ENDS as f64))
            .collect();
        common.sort_by(|&a, &b| variants[b].weight.total_cmp(&variants[a].weight));
        let flaw = |variant: usize| {
            let side = *self
                .model
                .sides()
                .iter()
                .find(|&&side| self.model.fits(variant, side).next().is_none())?;
            self.flaw(variant, &[side], format!(
                "tile \"{}\" never has a neighbour on its {side} side, so it can only lie on a level's edge. To use it elsewhere, draw what lies on that side", self.name(variant)))
        };
        common.into_iter().filter_map(flaw).collect()
    }

    /// Terrains that cannot end within the commonest one, nor that within them.
    fn open_areas(&self) -> Vec<ExampleFlaw> {
        let variants = self.model.variants();
        let all: f64 = variants.iter().map(|own| own.weight).sum();
        let fills = |&at: &usize| {
            self.model
                .sides()
                .iter()
                .all(|&side| self.model.fits(at, side).any(|other| other == at))
        };
        let mut terrains: Vec<usize> = (0..variants.len())
            .filter(|&at| variants[at].weight >= LEAST_SHARE * all)
            .filter(fills)
            .collect();
        terrains.sort_by(|&a, &b| variants[b].weight.total_cmp(&variants[a].weight));
        terrains.truncate(MOST_FLAWS + 1);
        let is_plain = self.model.shape().tiling == Tiling::Square
            && self.model.shape().arrangement().staggers() == [false; 2];
        let Some((&ground, others)) = terrains.split_first().filter(|_| is_plain) else {
            return Vec::new();
        };
        if self.is_side_view(ground) {
            return Vec::new();
        }
        let ring = Tiling::Square.ring();
        let flaw = |&terrain: &usize| {
            if self.may_end(terrain, ground, ring) || self.may_end(ground, terrain, ring) {
                return None;
            }
            let corners = [Side::North, Side::South]
                .into_iter()
                .flat_map(|down| [Side::West, Side::East].map(|across| [down, across]));
            let missing: Vec<[Side; 2]> =
                corners.filter(|corner| !self.may_end(terrain, ground, corner)).collect();
            let names: Vec<String> =
                missing.iter().map(|[down, across]| format!("{down} {across}")).collect();
            let lack = match &names[..] {
                [] => "its corners do not join up".to_owned(),
                [one] => format!("the example has no {one} corner of one"),
                [_, _, _, _] => "the example has no corner of one".to_owned(),
                [first @ .., last] => {
                    format!("the example has no {} or {last} corner of one", first.join(", "))
                }
            };
            let open: Vec<Side> = ring
                .iter()
                .copied()
                .filter(|side| {
                    missing.is_empty() || missing.iter().flatten().any(|own| own == side)
                })
                .collect();
            self.flaw(terrain, &open, format!(
                "areas of tile \"{}\" cannot end, so they run to a level's edge: {lack}. Unless that is meant, draw a whole one with tile \"{}\" all around it",
                self.name(terrain), self.name(ground)))
        };
        others.iter().filter_map(flaw).collect()
    }

    /// Sky is along the top of each example and not along its foot. Ground that runs to the edge is meant there.
    fn is_side_view(&self, commonest: usize) -> bool {
        let stack = &self.model.variants()[commonest].stack;
        self.examples.iter().all(|example| {
            let Size { width, height } = example.size();
            let count =
                |y| (0..width).filter(|&x| example[Coord::new(x, y)] == *stack).count() as u32;
            4 * count(0) >= 3 * width && 4 * count(height - 1) <= width
        })
    }

    /// Whether `inner` may be in the middle of a small level that has `outer` along these sides. In doubt, it may.
    fn may_end(&self, inner: usize, outer: usize, sides: &[Side]) -> bool {
        let plan = crate::level::TilePlan::new(Size::new(TRIAL_SIDE, TRIAL_SIDE));
        let rules = self.model.rules();
        let Ok(layout) = plan.layout(self.model) else { return true };
        let Ok(mut solver) = layout.graph().and_then(|graph| {
            Solver::new(rules.clone(), graph, Settings::default().with_restarts(0))
        }) else {
            return true;
        };
        let [inner, outer] = [inner, outer]
            .map(|own| StateSet::matching(rules, |state| state == StateId(own as u32)));
        let rim = layout
            .cells()
            .filter(|&cell| sides.iter().any(|&side| layout.neighbour(cell, side).is_none()));
        let middle = Cell::new(TRIAL_SIDE / 2, TRIAL_SIDE / 2, 0);
        let pins = rim.map(|cell| (layout.id(cell), &outer)).chain([(layout.id(middle), &inner)]);
        solver.restrict(pins).is_ok()
            && (solver.advance(TRIAL_WORK) != Status::Failed
                || solver
                    .failure()
                    .is_some_and(|own| own.kind != crate::base::FailureKind::Impossible))
    }
}

impl Tileset {
    /// What its examples would have to show for better levels. Its [notes](Self::notes) say the same.
    pub fn example_flaws(&self) -> &[ExampleFlaw] {
        self.attachments.get::<Flaws>().map_or(&[], |own| &own.list)
    }

    /// The example with this index, counted from 0, with a frame around each cell of its [flaws](Self::example_flaws).
    /// `None` if there is no such example, or the picture would be too large.
    pub fn example_picture(&self, index: usize) -> Option<Picture> {
        let (artwork, example) =
            (self.artwork.as_deref()?, self.attachments.get::<Flaws>()?.examples.get(index)?);
        let size = Some(example.size())
            .filter(|&size| artwork.picture_size(size).area() <= MOST_PIXELS)?;
        let mut picture = artwork.paint(size, |at| example[at].as_ref(), &[]);
        let (cell, marked) =
            (artwork.cells.size, self.example_flaws().iter().filter(|flaw| flaw.example == index));
        let thickness = cell.min_element().div_ceil(8);
        let is_frame =
            |at: &Coord| at.x.min(at.y).min(cell.x - 1 - at.x).min(cell.y - 1 - at.y) < thickness;
        for &at in marked.flat_map(|flaw| &flaw.cells) {
            for within in Size::new(cell.x, cell.y).coords().filter(is_frame) {
                let pixel = artwork.corner_in_picture(size, at)
                    + IVec2::new(within.x as i32, within.y as i32);
                if let Some(pixel) = crate::space::coord_in(picture.size(), pixel.as_i64vec2()) {
                    picture[pixel] = MARK;
                }
            }
        }
        Some(picture)
    }
}
