//! A plan, with the variants that each of its cells may take.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use indexmap::IndexSet;

use super::{Palette, PlanFault, roles, sockets};
use crate::base::{Grid, InputError, Note, NoteKind, Work, list_some};
use crate::level::setup::Limit;
use crate::level::{KeptLevel, TileMap};
use crate::plan::{Furnishing, LevelPlan, MarkerKind, Terrain};
use crate::rules::{Pair, Role, Selection, TileModel};
use crate::solver::{Solver, StateId, Steering};
use crate::space::{Cell, Layout, Side};

/// How many times as likely furniture is where it is to be dense, and a theme's tiles are in its rooms.
const DENSE: f64 = 3.0;
const THEMED: f64 = 12.0;
/// A rare learned tile is ruled out whenever a neighbour is chosen plain first. Weights are raised to this power
/// to make up for that.
const FLATTENING: f64 = 0.55;

#[derive(Clone, Debug)]
pub(crate) struct Filling {
    pub plan: LevelPlan,
    pub(super) palette: Arc<Palette>,
    /// The palette's, with the pairs that this plan needs.
    pub model: TileModel,
    /// For learned tiles, one way to fill it.
    pub(super) draft: Option<Vec<usize>>,
    /// With a draft, by cell: whether it is rock or sky, far from all else.
    is_deep: Vec<bool>,
    sets: Vec<Selection>,
    /// By cell, as places in `sets`.
    set_of: Vec<u32>,
    themes: Themes,
    pub(super) remarks: Vec<String>,
}

/// The tiles that belong to rooms of some tag.
#[derive(Clone, Debug, Default)]
struct Themes {
    /// A bit for each theme: by variant, and by cell.
    of_variant: Vec<u64>,
    of_cell: Vec<u64>,
}

/// How much of a draft a run has to keep, for when a freer one has failed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Freedom {
    /// Each cell may take any variant that suits it.
    Full,
    /// Only the open ground is free.
    OpenGround,
    /// The draft, or bare ground where there is none.
    None,
}

impl Filling {
    pub async fn new(
        palette: &Arc<Palette>,
        mut plan: LevelPlan,
        layout: &Layout,
        work: &Work,
    ) -> Result<Self, PlanFault> {
        plan.terrains = palette.terrains;
        plan.clear_the_ways();
        let used: crate::plan::Terrains = plan.terrain.iter().copied().collect();
        if let Some(lacking) =
            Terrain::ALL.into_iter().find(|&own| used.contains(own) && !palette.has(own))
        {
            return Err(palette.lack(lacking).into());
        }
        let (model, pins) = (&palette.model, pins(palette, &plan, layout)?);
        let themes = Themes::new(model, &plan, layout)?;
        let (count, area) = (model.variants().len(), layout.size().area());
        let mut lists: IndexSet<Vec<usize>> = IndexSet::new();
        let (mut set_of, mut drafted, mut is_deep) = (Vec::new(), Vec::new(), Vec::new());
        let suits = |cell: usize, variant: usize| {
            let (own, themed) = (&model.variants()[variant], themes.of_variant[variant]);
            let is_pinned_only = own.has_role(Role::Door) || own.has_role(Role::Stairs);
            let is_in_the_way =
                plan.furnishing[cell] == Furnishing::Clear && palette.is_furniture[variant];
            let is_for_other_rooms = themed != 0 && themed & themes.of_cell[cell] == 0;
            !(is_pinned_only || is_in_the_way || is_for_other_rooms)
        };
        if let Some(learned) = &palette.learned {
            for (first, terrain) in (0..).step_by(area).zip(plan.terrain.chunks(area)) {
                let fixed = |cell| pins.get(&(first + cell)).map(|own: &Vec<usize>| own[0]);
                let terrain = Grid::new(layout.size(), terrain.to_vec())?;
                let mut draft = learned.draft(palette, &terrain, fixed, work).await;
                if palette.lays_bridges() {
                    super::decks::lay(model, &terrain, &mut draft.variants);
                }
                let mut known = HashMap::new();
                for (at, (cell, &own)) in (first..).zip(&draft.variants).enumerate() {
                    let key = (
                        draft.contexts.values()[at],
                        own,
                        draft.is_deep[at],
                        plan.furnishing[cell],
                        themes.of_cell[cell],
                    );
                    let alike = || {
                        draft
                            .alike(at, &learned.seams)
                            .filter(|&other| other != own && suits(cell, other))
                    };
                    set_of.push(match pins.get(&cell) {
                        Some(pinned) => lists.insert_full(pinned.clone()).0,
                        None => *known
                            .entry(key)
                            .or_insert_with(|| lists.insert_full(alike().chain([own]).collect()).0),
                    } as u32);
                }
                let is_a_room =
                    |own: &Terrain| own.is_open_ground() && !palette.terrains.is_side_view();
                is_deep.extend(
                    draft
                        .is_deep
                        .iter()
                        .zip(terrain.values())
                        .map(|(&is_deep, own)| is_deep && !is_a_room(own)),
                );
                drafted.extend(draft.variants);
            }
        } else {
            let mut known = HashMap::new();
            for (cell, need) in sockets::needs(&plan, layout).into_iter().enumerate() {
                let variants = || {
                    let all: Vec<_> = (0..count).filter(|&own| palette.meets(own, need)).collect();
                    // The first of these that leaves any.
                    let filters: [&dyn Fn(&usize) -> bool; 3] = [
                        &|&own| suits(cell, own) && own < model.variant_count(),
                        &|&own| suits(cell, own),
                        &|_| true,
                    ];
                    let mut left = filters
                        .iter()
                        .map(|keep| all.iter().copied().filter(keep).collect::<Vec<_>>());
                    left.find(|left| !left.is_empty()).unwrap_or_default()
                };
                let set = match pins.get(&cell) {
                    Some(pinned) => lists.insert_full(pinned.clone()).0,
                    None => *known
                        .entry((need, plan.furnishing[cell], themes.of_cell[cell]))
                        .or_insert_with(|| lists.insert_full(variants()).0),
                };
                if lists[set].is_empty() {
                    return Err(PlanFault::TryAgain(format!("no tile is {}", need.describe())));
                }
                set_of.push(set as u32);
            }
        }
        let select = |list: &Vec<usize>| {
            let mut is_in = vec![false; count];
            list.iter().for_each(|&own| is_in[own] = true);
            model.select_where(|own| is_in[own])
        };
        Ok(Self {
            model: model.with_pairs(&unfit_pairs(model, layout, &drafted))?,
            draft: palette.learned.is_some().then_some(drafted),
            sets: lists.iter().map(select).collect(),
            palette: palette.clone(),
            remarks: Vec::new(),
            plan,
            is_deep,
            set_of,
            themes,
        })
    }

    /// Lets the pairs of `variants` fit too, which a saved level has.
    pub fn allow(&mut self, layout: &Layout, variants: &[usize]) -> Result<(), InputError> {
        if self.draft.is_some() {
            self.model = self.model.with_pairs(&unfit_pairs(&self.model, layout, variants))?;
        }
        Ok(())
    }

    pub(super) fn with_freedom(&self, freedom: Freedom) -> Self {
        let (mut own, palette) = (self.clone(), &self.palette);
        match &self.draft {
            _ if freedom == Freedom::Full => {}
            Some(draft) => {
                let first = own.sets.len();
                own.sets.extend_from_slice(palette.model.singles());
                for ((set, terrain), drafted) in
                    own.set_of.iter_mut().zip(&self.plan.terrain).zip(draft)
                {
                    if freedom == Freedom::None || !terrain.is_open_ground() {
                        *set = (first + drafted) as u32;
                    }
                }
            }
            None => {
                for set in own.sets.iter_mut().filter(|_| freedom == Freedom::None) {
                    let bare = self
                        .model
                        .select_where(|own| set.contains(own) && !palette.is_furniture[own]);
                    *set = if bare.is_empty() { set.clone() } else { bare };
                }
            }
        }
        own
    }

    /// In a level that is changed, a cell may always stay as it is.
    pub(in crate::level) fn limits(&self, layout: &Layout, kept: Option<&KeptLevel>) -> Vec<Limit> {
        let limit = |(cell, &set): (Cell, &u32)| {
            let (id, planned) = (layout.id(cell), &self.sets[set as usize]);
            let tiles = match kept.map(|kept| (kept, kept.states[id.index()].index())) {
                Some((kept, _)) if !kept.is_free(cell) => return None,
                Some((kept, now)) if kept.overrules_plan => {
                    // A tile of weight 0 stays only while the plan holds it there.
                    let weighted = self.model.variant_count();
                    (now >= weighted)
                        .then(|| self.model.select_where(|own| own < weighted || own == now))?
                }
                Some((_, now)) if !planned.contains(now) => {
                    self.model.select_where(|own| own == now || planned.contains(own))
                }
                _ => planned.clone(),
            };
            Some(Limit { cell: id, tiles, is_pin: true })
        };
        layout.cells().zip(&self.set_of).filter_map(limit).collect()
    }

    /// Favours furniture and themes where the plan has them, and aims at shares that the plan leaves possible.
    pub(in crate::level) fn steer(&self, solver: &mut Solver) {
        let variants = self.model.variants();
        if let Some(targets) = solver.target_shares() {
            let mut cells = vec![0.0; self.sets.len()];
            self.set_of
                .iter()
                .for_each(|&set| cells[set as usize] += 1.0 / self.set_of.len() as f64);
            targets.fill(0.0);
            for (set, share) in self.sets.iter().zip(cells).filter(|(_, share)| *share > 0.0) {
                let members = || (0..variants.len()).filter(|&own| set.contains(own));
                let weight = |own: usize| variants[own].weight.max(1e-9);
                let all: f64 = members().map(weight).sum();
                members().for_each(|own| targets[own] += share * weight(own) / all);
            }
        }
        let mut kinds = IndexSet::from([(false, false, 0)]);
        let cells = self.plan.furnishing.iter().zip(&self.themes.of_cell).enumerate();
        let levels = cells.map(|(cell, (&furnishing, &themes))| {
            let is_flattened =
                !self.model.matches_shares() && self.is_deep.get(cell) == Some(&false);
            u8::try_from(
                kinds.insert_full((furnishing == Furnishing::Dense, is_flattened, themes)).0,
            )
            .unwrap_or(0)
        });
        let levels: Vec<u8> = levels.collect();
        let flattened: Vec<f64> =
            variants.iter().map(|own| libm::pow(own.weight.max(1e-9), FLATTENING - 1.0)).collect();
        let factor = |level: u8, state: StateId| {
            let (is_dense, is_flattened, themes) =
                kinds.get_index(level.into()).copied().unwrap_or_default();
            let dense =
                if is_dense && self.palette.is_furniture[state.index()] { DENSE } else { 1.0 };
            let flat = if is_flattened { flattened[state.index()] } else { 1.0 };
            dense
                * flat
                * if themes & self.themes.of_variant[state.index()] != 0 { THEMED } else { 1.0 }
        };
        if kinds.len() > 1 {
            solver.steer(Steering::new(levels, variants.len(), factor));
        }
    }

    pub(in crate::level) fn notes(&self, map: &TileMap) -> Vec<Note> {
        let variants: Vec<usize> = map.states.iter().map(|state| state.index()).collect();
        let name = |variant: usize| self.model.variants()[variant].placed.tile();
        let describe = |pair: &Pair| {
            let place = if pair.side == Side::East { "left of" } else { "above" };
            format!("{} {place} {}", name(pair.first), name(pair.second))
        };
        let added: Vec<String> =
            unfit_pairs(&self.palette.model, &map.layout, &variants).iter().map(describe).collect();
        let mended = (!added.is_empty()).then(|| {
            format!(
                "the example lacks some corners or joins that the plan needs, so {} pairs of tiles were added: {}. Draw such places in the example to choose them yourself",
                added.len(),
                list_some(added.iter().cloned(), 6)
            )
        });
        let all = self.remarks.iter().cloned().chain(mended);
        all.map(|text| Note::new(NoteKind::Plan, text, self.model.file())).collect()
    }
}

/// The variants of each cell that is pinned, the heaviest first: by the plan, or as stairs or a door.
fn pins(
    palette: &Palette,
    plan: &LevelPlan,
    layout: &Layout,
) -> Result<HashMap<usize, Vec<usize>>, InputError> {
    let (model, mut pins) = (&palette.model, HashMap::new());
    let mut pin = |cell: Cell, is_wanted: &dyn Fn(usize) -> bool| {
        let mut variants: Vec<usize> =
            (0..model.variants().len()).filter(|&own| is_wanted(own)).collect();
        variants
            .sort_by(|&a, &b| model.variants()[b].weight.total_cmp(&model.variants()[a].weight));
        if !variants.is_empty() {
            pins.insert(layout.id(cell).index(), variants);
        }
    };
    for door in &plan.doors {
        let is_door = |own: usize| {
            let own = &model.variants()[own];
            own.has_role(Role::Door)
                && own.is_open(door.facing)
                && own.is_open(door.facing.opposite())
        };
        door.cells.iter().for_each(|&cell| pin(cell, &is_door));
    }
    let stairs: Vec<Cell> = plan.markers_of(MarkerKind::Stairs).map(|marker| marker.cell).collect();
    for (&cell, side) in stairs.iter().flat_map(|cell| [(cell, Side::Up), (cell, Side::Down)]) {
        if layout.neighbour(cell, side).is_some_and(|other| stairs.contains(&other)) {
            pin(cell, &|own| {
                model.variants()[own].placed.tile().starts_with(roles::stairs_towards(side))
            });
        }
    }
    for (cell, pick) in &plan.pins {
        let tiles = model.select_some(pick)?;
        pin(*cell, &|own| tiles.contains(own));
    }
    Ok(pins)
}

fn unfit_pairs(model: &TileModel, layout: &Layout, variants: &[usize]) -> Vec<Pair> {
    let mut all = BTreeSet::new();
    for side in [Side::East, Side::South] {
        let mut last = None;
        for (cell, &first) in layout.cells().zip(variants) {
            let pair = layout.neighbour(cell, side).map(|next| Pair {
                first,
                side,
                second: variants[layout.id(next).index()],
            });
            if pair != std::mem::replace(&mut last, pair) {
                all.extend(pair);
            }
        }
    }
    all.into_iter()
        .filter(|pair| model.fits(pair.first, pair.side).all(|own| own != pair.second))
        .collect()
}

impl Themes {
    fn new(model: &TileModel, plan: &LevelPlan, layout: &Layout) -> Result<Self, InputError> {
        let mut themes = Self {
            of_variant: vec![0; model.variants().len()],
            of_cell: vec![0; layout.cell_count()],
        };
        let of_rooms = plan
            .rooms
            .iter()
            .flat_map(|room| &room.tags)
            .filter(|tag| tag.parse::<Role>().is_err());
        let tags: BTreeSet<&String> = of_rooms.chain(plan.themes.keys()).collect();
        let mut bits = (0..u64::BITS).map(|bit| 1_u64 << bit);
        for tag in tags {
            let listed = plan.themes.get(tag).into_iter().flatten().map(|pick| model.select(pick));
            let listed = listed.collect::<Result<Vec<_>, _>>()?;
            let belongs = |&own: &usize| {
                model.variants()[own].placed.has_tag(tag)
                    || listed.iter().any(|tiles| tiles.contains(own))
            };
            let members: Vec<usize> = (0..model.variants().len()).filter(belongs).collect();
            if members.is_empty() {
                continue;
            }
            let bit =
                bits.next().ok_or_else(|| InputError::new("a plan can have at most 64 themes"))?;
            members.into_iter().for_each(|own| themes.of_variant[own] |= bit);
            // A room's walls belong to it.
            for cell in
                plan.rooms.iter().filter(|room| room.has_tag(tag)).flat_map(|room| &room.cells)
            {
                for at in layout.size().around(cell.coord(), false).chain([cell.coord()]) {
                    themes.of_cell[layout.id(Cell::new(at.x, at.y, cell.layer)).index()] |= bit;
                }
            }
        }
        Ok(themes)
    }
}
