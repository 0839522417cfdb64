//! Which windows of a sketch become solver states.

use super::{Level, PathOptions, Sketch, sides};
use crate::base::{Grid, InputError, Size};
use crate::models::windows::{Patterns, Shade, read_window, window_corners};

/// Paths are always learnt from 3×3 windows.
pub(super) const N: u32 = 3;
const AREA: usize = (N * N) as usize;
/// Over ten times what a sketch of one route has.
const MAX_PATTERNS: usize = 4096;

/// Which of a window's nine pixels are obstacles, one bit each in reading order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Shape(u16);

impl Shape {
    pub const COUNT: usize = 1 << AREA;
    pub const CLEAR: Self = Self(0);
    const SOLID: Self = Self(Self::COUNT as u16 - 1);

    fn of(blocked: impl DoubleEndedIterator<Item = bool>) -> Self {
        Self(blocked.rfold(0, |bits, blocked| bits << 1 | u16::from(blocked)))
    }

    pub fn of_pattern(pattern: &[Shade]) -> Self {
        Self::of(pattern.iter().map(|&shade| shade == Shade::OBSTACLE))
    }

    /// The shape of each window of a level, by its top left corner.
    pub fn of_level(level: &Level, wrap: bool) -> Grid<Self> {
        let mut window = Vec::new();
        Grid::from_fn(window_corners(level.size(), N, wrap), |corner| {
            read_window(level.obstacles(), corner, N, &mut window);
            Self::of(window.iter().copied())
        })
    }

    pub fn index(self) -> usize {
        self.0.into()
    }

    /// The shape as obstacles in free space.
    pub fn pixels(self) -> [Shade; AREA] {
        std::array::from_fn(
            |bit| if self.0 >> bit & 1 == 1 { Shade::OBSTACLE } else { Shade::FREE },
        )
    }
}

pub(super) struct PathPatterns {
    pub states: Patterns,
    /// See [`Drawing::pattern_count`](crate::paths::Drawing::pattern_count).
    pub published_count: usize,
}

impl PathPatterns {
    pub fn new(
        sketch: &Sketch,
        shapes: &Grid<Shape>,
        options: &PathOptions,
    ) -> Result<Self, InputError> {
        let symmetry = if options.symmetry { 8 } else { 1 };
        let extract = |shades: &Grid<Shade>| {
            Patterns::extract(shades, N, symmetry, options.periodic_input, MAX_PATTERNS).ok_or_else(
                || {
                    let cause = format!(
                        "the sketch has over {MAX_PATTERNS} different patterns: draw one simple \
                         route"
                    );
                    InputError::new(cause).in_source(sketch.file.as_deref())
                },
            )
        };
        let mut states = extract(&sketch.inked.shades)?;
        states.ensure(&[Shade::FREE; AREA]);
        let published_count =
            states.len() + if options.masks { count_masks(&states, shapes) } else { 0 };

        let mut plain: Vec<Shade> = sketch.inked.stretch_shades().chain([Shade::FREE]).collect();
        if let Some([one_way, other_way]) = sides::labellings(&sketch.inked.shades) {
            states = extract(&one_way)?;
            states.absorb(&extract(&other_way)?);
            plain = plain.into_iter().flat_map(|shade| [shade, shade.twin()]).collect();
        }
        if options.masks {
            let uncovered: Vec<_> = states
                .states()
                .filter_map(|state| without_obstacles(states.pixels(state)))
                .collect();
            states.retain(|pattern| Shape::of_pattern(pattern) == Shape::CLEAR);
            uncovered.iter().for_each(|pattern| states.ensure(pattern));
        }
        plain.into_iter().for_each(|shade| states.ensure(&[shade; AREA]));
        Ok(Self { states, published_count })
    }

    /// Whether a loop can have stretch on its outside. That takes an outermost corner at each of
    /// its four extremes, which a sketch that only bulges outwards does not show.
    pub fn stretch_can_surround_a_loop(&self) -> bool {
        /// What comes before a window's middle in reading order, and the same turned three times.
        const OUTSIDES: [[usize; 4]; 4] = [[0, 1, 2, 3], [2, 5, 8, 1], [8, 7, 6, 5], [6, 3, 0, 7]];
        OUTSIDES.iter().all(|outside| {
            let mut patterns = self.states.states().map(|state| self.states.pixels(state));
            patterns.any(|pattern| {
                pattern[AREA / 2] == Shade::PATH
                    && outside.iter().all(|&at| pattern[at].is_stretch())
            })
        })
    }
}

/// The level's distinct windows that hold an obstacle. Only the solid one can equal a sketch window.
fn count_masks(sketched: &Patterns, shapes: &Grid<Shape>) -> usize {
    let mut met = [false; Shape::COUNT];
    shapes.values().iter().for_each(|shape| met[shape.index()] = true);
    met[Shape::CLEAR.index()] = false;
    if sketched.states().any(|state| Shape::of_pattern(sketched.pixels(state)) == Shape::SOLID) {
        met[Shape::SOLID.index()] = false;
    }
    met.iter().filter(|&&met| met).count()
}

/// The pattern with its obstacles replaced by the one colour around them, if there is just one.
///
/// Masks drop the windows that hold obstacles. In a sketch whose gap is a single pixel, those are
/// the only ones that show the inner side of the path.
fn without_obstacles(pattern: &[Shade]) -> Option<Vec<Shade>> {
    let square = Size::new(N, N);
    let obstacles = square.coords().zip(pattern).filter(|&(_, &shade)| shade == Shade::OBSTACLE);
    let mut around = obstacles
        .flat_map(|(at, _)| square.around(at, false))
        .map(|at| pattern[(at.y * N + at.x) as usize])
        .filter(|&shade| shade != Shade::OBSTACLE);
    let fill = around
        .next()
        .filter(|&first| first != Shade::PATH && around.all(|shade| shade == first))?;
    Some(pattern.iter().map(|&shade| if shade == Shade::OBSTACLE { fill } else { shade }).collect())
}
