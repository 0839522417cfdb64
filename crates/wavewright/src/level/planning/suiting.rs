//! Finds the variants that suit each cell of a plan.

use std::collections::HashMap;

use indexmap::IndexSet;

use super::learned::Learned;
use super::themes::Themes;
use super::{Palette, PlanFault, decks, roles, sockets};
use crate::base::{Grid, InputError, Work};
use crate::plan::{Furnishing, LevelPlan, MarkerKind, Terrain};
use crate::rules::Role;
use crate::space::{Cell, Layout, Side};

pub(super) struct Suiting<'a> {
    palette: &'a Palette,
    plan: &'a LevelPlan,
    layout: &'a Layout,
    pins: HashMap<usize, Vec<usize>>,
    pub themes: Themes,
    /// Each list of variants once, and by cell its place among them.
    pub lists: IndexSet<Vec<usize>>,
    pub list_of: Vec<u32>,
    /// With an example, by cell: its variant in the draft, and whether it is rock or sky far from all else.
    pub drafted: Vec<usize>,
    pub is_deep: Vec<bool>,
}

impl<'a> Suiting<'a> {
    pub fn new(
        palette: &'a Palette,
        plan: &'a LevelPlan,
        layout: &'a Layout,
    ) -> Result<Self, InputError> {
        let (pins, themes) =
            (pins(palette, plan, layout)?, Themes::new(&palette.model, plan, layout)?);
        let (lists, list_of, drafted, is_deep) = Default::default();
        Ok(Self { palette, plan, layout, pins, themes, lists, list_of, drafted, is_deep })
    }

    fn suits(&self, cell: usize, variant: usize) -> bool {
        let (own, themed) =
            (&self.palette.model.variants()[variant], self.themes.of_variant[variant]);
        let is_pinned_only = own.has_role(Role::Door) || own.has_role(Role::Stairs);
        let is_in_the_way =
            self.plan.furnishing[cell] == Furnishing::Clear && self.palette.is_furniture[variant];
        let is_for_other_rooms = themed != 0 && themed & self.themes.of_cell[cell] == 0;
        !(is_pinned_only || is_in_the_way || is_for_other_rooms)
    }

    /// Gives the next cell its list. Cells of the same `kind` share one, unless they are pinned or furnished differently.
    fn push<K: Eq + std::hash::Hash>(
        &mut self,
        known: &mut HashMap<(K, Furnishing, u64), usize>,
        kind: K,
        list: impl FnOnce(&Self, usize) -> Vec<usize>,
    ) -> &[usize] {
        let cell = self.list_of.len();
        let key = (kind, self.plan.furnishing[cell], self.themes.of_cell[cell]);
        let place = match (self.pins.get(&cell), known.get(&key)) {
            (Some(pinned), _) => self.lists.insert_full(pinned.clone()).0,
            (None, Some(&place)) => place,
            (None, None) => *known.entry(key).or_insert(self.lists.insert_full(list(self, cell)).0),
        };
        self.list_of.push(place as u32);
        &self.lists[place]
    }

    pub async fn by_example(&mut self, learned: &Learned, work: &Work) -> Result<(), InputError> {
        let (palette, size, mut known) = (self.palette, self.layout.size(), HashMap::new());
        for layer in self.plan.terrain.chunks(size.area()) {
            let (terrain, first) = (Grid::new(size, layer.to_vec())?, self.list_of.len());
            let fixed = |at: usize| self.pins.get(&(first + at)).map(|own| own[0]);
            let mut draft = learned.draft(palette, &terrain, fixed, work).await;
            if palette.lays_bridges() {
                decks::lay(&palette.model, &terrain, &mut draft.variants);
            }
            for (at, &drafted) in draft.variants.iter().enumerate() {
                let kind = (draft.contexts.values()[at], drafted, draft.is_deep[at]);
                self.push(&mut known, kind, |own, cell| {
                    let alike = draft.alike(at, &learned.seams);
                    alike
                        .filter(|&other| other != drafted && own.suits(cell, other))
                        .chain([drafted])
                        .collect()
                });
            }
            let is_a_room =
                |own: &Terrain| own.is_open_ground() && !palette.terrains.is_side_view();
            let cells = draft.is_deep.iter().zip(layer);
            self.is_deep.extend(cells.map(|(&is_deep, own)| is_deep && !is_a_room(own)));
            self.drafted.extend(draft.variants);
        }
        Ok(())
    }

    pub fn by_sockets(&mut self) -> Result<(), PlanFault> {
        let (palette, model, mut known) = (self.palette, &self.palette.model, HashMap::new());
        for need in sockets::needs(self.plan, self.layout) {
            let list = self.push(&mut known, need, |own, cell| {
                // Tiles without weight, and then tiles that do not suit, are only for want of others.
                let rank = |&variant: &usize| {
                    (!own.suits(cell, variant), variant >= model.variant_count())
                };
                let all = (0..model.variants().len()).filter(|&own| palette.meets(own, need));
                let best = all.clone().map(|own| rank(&own)).min();
                all.filter(|own| Some(rank(own)) == best).collect()
            });
            if list.is_empty() {
                return Err(PlanFault::TryAgain(format!("no tile is {}", need.describe())));
            }
        }
        Ok(())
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
