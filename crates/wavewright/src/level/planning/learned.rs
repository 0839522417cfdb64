//! Fills a plan with tiles that were learned from examples: each cell takes after the example's cells that
//! have the same terrain around them.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::Palette;
use super::contexts::{Candidate, Context, Contexts, Seen};
use super::draft::{Choice, Drafting, MOST_CHOICES, PASSES};
use super::seams::Seams;
use crate::base::{Coord, Grid, Offset, Size, Work};
use crate::look::artwork::Stack;
use crate::plan::{Terrain, Terrains};
use crate::rules::TileModel;
use crate::space::{Arrangement, Side};

/// The table of seams grows with the square of this.
const MOST_VARIANTS: usize = 4096;
/// A variant that costs so much more than the likeliest is not weighed for a cell.
const MOST_COST: f32 = 20.0;
/// What furniture costs in a draft, which is to be bare.
const FURNITURE: f32 = 6.0;
/// A wall may be any variant that the example has in surroundings at most this much less alike.
const SLACK: u32 = 1;
/// The same for what stands on open ground, in the eight cells around it.
const GROUND_SLACK: u32 = 12;
/// About the cost, and the difference, of one place that looks odd.
const ONE_MISFIT: f32 = 12.0;
const STEPS: [(Side, Offset); 4] = [
    (Side::East, Offset::new(1, 0)),
    (Side::West, Offset::new(-1, 0)),
    (Side::South, Offset::new(0, 1)),
    (Side::North, Offset::new(0, -1)),
];

#[derive(Debug)]
pub(super) struct Learned {
    examples: Vec<Grid<Terrain>>,
    contexts: Contexts,
    pub seams: Seams,
}

/// One layer of a plan with a variant for each cell.
pub(super) struct Draft {
    pub variants: Vec<usize>,
    pub contexts: Grid<Context>,
    /// By cell: whether no other terrain is within three cells.
    pub is_deep: Vec<bool>,
    candidates: Vec<Arc<[Candidate]>>,
}

impl Learned {
    /// `None` without examples of square cells. It corrects `terrain` and `is_furniture` by what they show.
    pub fn new(
        model: &TileModel,
        terrains: Terrains,
        terrain: &mut [Terrain],
        is_furniture: &mut [bool],
    ) -> Option<Self> {
        let is_square =
            matches!(model.shape().arrangement(), Arrangement::Squares | Arrangement::Isometric);
        let examples = model
            .tileset()
            .shapes
            .as_ref()
            .filter(|_| is_square && terrain.len() <= MOST_VARIANTS)?;
        let weighted = model.variants()[..model.variant_count()].iter().enumerate().rev();
        let variant_of: HashMap<&Stack, usize> =
            weighted.filter_map(|(index, own)| Some((own.stack.as_ref()?, index))).collect();
        let variant = |stack: &Option<Stack>| variant_of.get(stack.as_ref()?).copied();
        let examples: Vec<_> = examples.iter().map(|example| example.map(variant)).collect();
        // The second time finds the lower halves of things that are two cells high.
        for _ in (0..2).filter(|_| terrains.contains(Terrain::Floor)) {
            for obstacle in obstacles(&examples, terrain, terrains.is_side_view()) {
                (terrain[obstacle], is_furniture[obstacle]) = (Terrain::Floor, true);
            }
        }
        let terrain_of = |own: &Option<usize>| own.map_or(Terrain::Any, |variant| terrain[variant]);
        let sorted: Vec<_> = examples.iter().map(|example| example.map(terrain_of)).collect();
        let seen: Vec<Seen> = (examples.iter().zip(&sorted))
            .flat_map(|(variants, terrain)| {
                let contexts = Context::all_of(terrain);
                variants.iter().filter_map(move |(at, own)| {
                    Some(Seen {
                        variant: (*own)?,
                        context: contexts[at],
                        outside: Context::outside(terrain.size(), at),
                    })
                })
            })
            .collect();
        let contexts = Contexts::new(seen.iter().copied());
        if !terrains.is_side_view() && terrains.contains(Terrain::Floor) {
            mark_things_on_floors(model, &seen, &contexts, is_furniture);
        }
        Some(Self { examples: sorted, contexts, seams: Seams::new(model) })
    }

    pub fn edge(&self, side: Side) -> Option<Terrain> {
        let (_, step) = STEPS.into_iter().find(|(own, _)| *own == side)?;
        let along = self.examples.iter().flat_map(|example| {
            example.iter().filter(move |&(at, _)| example.size().shift(at, step, false).is_none())
        });
        commonest(along.map(|(_, &own)| own as usize)).map(|own| Terrain::ALL[own])
    }

    /// The commonest size of the blocks of `terrain`, each measured from its top left cell.
    pub fn footprint(&self, terrain: Terrain) -> Option<Size> {
        let sizes = self.examples.iter().flat_map(|example| {
            let is = move |x: u32, y: u32| example.get(Coord::new(x, y)) == Some(&terrain);
            let is_first = move |at: &Coord| {
                is(at.x, at.y) && !is(at.x.wrapping_sub(1), at.y) && !is(at.x, at.y.wrapping_sub(1))
            };
            example.size().coords().filter(is_first).map(move |Coord { x, y }| {
                [(x..).take_while(|&x| is(x, y)).count(), (y..).take_while(|&y| is(x, y)).count()]
            })
        });
        commonest(sizes).map(|[width, height]| Size::new(width as u32, height as u32))
    }

    /// `fixed` gives the variant of a cell that has no choice.
    pub async fn draft(
        &self,
        palette: &Palette,
        terrain: &Grid<Terrain>,
        fixed: impl Fn(usize) -> Option<usize>,
        work: &Work,
    ) -> Draft {
        let (mut drafting, draft) = self.begin(palette, terrain, fixed);
        for _ in 0..PASSES {
            for row in drafting.rows_of_a_pass() {
                drafting.send(row);
                work.spend(u64::from(terrain.size().width)).await;
            }
        }
        Draft { variants: drafting.finish(), ..draft }
    }

    pub fn draft_at_once(&self, palette: &Palette, terrain: &Grid<Terrain>) -> Draft {
        let (mut drafting, draft) = self.begin(palette, terrain, |_| None);
        (0..PASSES).for_each(|_| drafting.rows_of_a_pass().for_each(|row| drafting.send(row)));
        Draft { variants: drafting.finish(), ..draft }
    }

    fn begin(
        &self,
        palette: &Palette,
        terrain: &Grid<Terrain>,
        fixed: impl Fn(usize) -> Option<usize>,
    ) -> (Drafting<'_>, Draft) {
        let (size, contexts) =
            (terrain.size(), Context::all_of(&terrain.map(|&own| palette.stand_in(own))));
        let mut candidates: Vec<Arc<[Candidate]>> = Vec::with_capacity(size.area());
        for (cell, &context) in contexts.values().iter().enumerate() {
            let same = candidates.last().filter(|_| contexts.values()[cell - 1] == context);
            candidates.push(same.cloned().unwrap_or_else(|| self.contexts.candidates(context)));
        }
        let is_deep: Vec<bool> = size.coords().map(|at| is_deep(&contexts, at)).collect();
        let choices = size.coords().zip(&candidates).enumerate().map(|(cell, (at, candidates))| {
            let choice = |own: &Candidate| Choice {
                variant: own.variant,
                cost: own.cost + if palette.is_furniture[own.variant] { FURNITURE } else { 0.0 },
            };
            let count = if is_deep[cell] { 1 } else { MOST_CHOICES };
            let likely = candidates.iter().take_while(|own| own.cost <= MOST_COST).map(choice);
            let mut choices: Vec<Choice> = likely.take(2 * count + 2).collect();
            choices.sort_by(|a, b| a.cost.total_cmp(&b.cost));
            choices.truncate(count);
            // A tile of weight 0 is in no example, and may be all that a terrain has.
            let unseen = || palette.terrain.iter().position(|&own| own == contexts[at].middle());
            let only = fixed(cell).or_else(|| choices.is_empty().then(|| unseen().unwrap_or(0)));
            only.map_or(choices, |variant| vec![Choice { variant, cost: 0.0 }])
        });
        let drafting = Drafting::new(size, &self.seams, choices.collect());
        (drafting, Draft { variants: Vec::new(), contexts, is_deep, candidates })
    }

    pub fn misfit(&self, palette: &Palette, pattern: &Grid<Terrain>) -> f32 {
        let draft = self.draft_at_once(palette, pattern);
        let cells = 0..draft.variants.len();
        let unlike = cells.filter_map(|cell| draft.drafted(cell)).map(|own| own.near_difference);
        let seams = pairs(pattern.size()).map(|(first, side, second)| {
            self.seams.cost(draft.variants[first], side, draft.variants[second])
        });
        (unlike.sum::<u32>() as f32 / 4.0 + seams.sum::<f32>()) / ONE_MISFIT
    }
}

impl Draft {
    pub fn drafted(&self, cell: usize) -> Option<&Candidate> {
        self.candidates[cell].iter().find(|own| own.variant == self.variants[cell])
    }

    /// The variants that suit `cell` about as well as the drafted one.
    pub fn alike(&self, cell: usize, seams: &Seams) -> impl Iterator<Item = usize> {
        let (drafted, terrain) =
            (self.drafted(cell).copied(), self.contexts.values()[cell].middle());
        let suits = move |own: &&Candidate| match drafted {
            _ if terrain == Terrain::Any => true,
            Some(drafted) if terrain.is_open_ground() => {
                own.near_difference <= drafted.near_difference + GROUND_SLACK
            }
            // The rock stays plain, but for single stones.
            Some(drafted) if self.is_deep[cell] && terrain == Terrain::Wall => {
                own.difference <= drafted.difference
                    && seams.stands_alone_in(own.variant, drafted.variant)
            }
            Some(drafted) => {
                own.near_difference <= drafted.near_difference
                    && own.difference <= drafted.difference + SLACK
            }
            None => false,
        };
        self.candidates[cell].iter().filter(suits).map(|own| own.variant)
    }
}

fn is_deep(contexts: &Grid<Context>, at: Coord) -> bool {
    contexts[at].is_uniform()
        && contexts.size().around(at, false).all(|next| contexts[next].is_uniform())
}

/// Each cell with the one to its east, and with the one to its south.
fn pairs(size: Size) -> impl Iterator<Item = (usize, Side, usize)> {
    let width = size.width as usize;
    let east = (0..size.area()).filter(move |cell| (cell + 1) % width > 0);
    let south = (width..size.area()).map(move |cell| (cell - width, Side::South, cell));
    east.map(|cell| (cell, Side::East, cell + 1)).chain(south)
}

fn commonest<T: Ord>(all: impl Iterator<Item = T>) -> Option<T> {
    let mut counts = BTreeMap::new();
    all.for_each(|own| *counts.entry(own).or_insert(0_usize) += 1);
    counts.into_iter().max_by_key(|(_, count)| *count).map(|(own, _)| own)
}

/// The variants that cannot be walked on, but mostly stand free on the floor as crates do.
fn obstacles(
    examples: &[Grid<Option<usize>>],
    terrain: &[Terrain],
    is_side_view: bool,
) -> Vec<usize> {
    let mut lead = vec![0_i32; terrain.len()];
    for example in examples {
        for (at, variant) in example.iter().filter_map(|(at, own)| Some((at, (*own)?))) {
            let is_floor = STEPS.map(|(_, step)| {
                let next = example.size().shift(at, step, false).and_then(|next| example[next]);
                next.is_some_and(|next| terrain[next] == Terrain::Floor)
            });
            // Seen from the side, what has air below it is the end of a ledge.
            let floats = is_side_view && is_floor[Side::South as usize];
            let stands_free = is_floor.iter().filter(|&&is| is).count() >= 3 && !floats;
            lead[variant] += if stands_free { 1 } else { -2 };
        }
    }
    (0..terrain.len()).filter(|&own| terrain[own] == Terrain::Wall && lead[own] > 0).collect()
}

/// A floor with more layers than the likeliest one in its place has something standing on it.
fn mark_things_on_floors(
    model: &TileModel,
    seen: &[Seen],
    contexts: &Contexts,
    is_furniture: &mut [bool],
) {
    let layers = |variant: usize| {
        let gids = model.variants()[variant].stack.iter().flat_map(Stack::gids);
        gids.filter(|gid| gid.0 != 0).count()
    };
    let mut is_usual = vec![false; is_furniture.len()];
    let floors = || seen.iter().filter(|own| own.context.middle() == Terrain::Floor);
    let barest = floors().map(|own| layers(own.variant)).min().unwrap_or(0);
    for &Seen { variant, context, .. } in floors().filter(|own| layers(own.variant) > barest) {
        let bare =
            contexts.candidates(context).iter().find(|own| layers(own.variant) == barest).copied();
        // Such as a shadow, which every floor in such a place has.
        is_usual[variant] |= bare.is_none_or(|bare| bare.near_difference >= 12);
    }
    for &Seen { variant, .. } in floors() {
        is_furniture[variant] |= layers(variant) > barest && !is_usual[variant];
    }
}
