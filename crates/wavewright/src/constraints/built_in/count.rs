use super::Amount;
use super::areas::{Areas, form_areas};

use super::pacing::{Membership, Pacing, Tally};

use crate::base::InputError;
use crate::base::hash;
use crate::level::EndlessRule;
use crate::level::{Breach, Cells, Constraint, Setup};
use crate::rules::{Pick, Selection, TileModel};
use crate::solver::Order;
use crate::space::{Cell, Layout};

/// Up to this many are landmarks, which are scattered over the level before anything else.
const MOST_LANDMARKS: usize = 16;
/// Tiles form areas if, by the weights, at least this share of their neighbours are of their kind.
const AREA_FORMING: f64 = 0.3;
/// A bound was reached too soon if it kept out at least so many more, from this share of the level.
const MISSED_TILES: f64 = 3.0;
const MISSED_SHARE: f64 = 0.15;

/// Bounds how many cells hold some tiles, or what share of them.
///
/// The count is paced over the whole collapse, so the tiles lie all over the level. Those of
/// weight 0 are placed as often as is needed, and no more. A number counts a big tile once, and a
/// share counts all of its cells.
///
/// ```
/// use wavewright::tiles::TilePlan;
/// use wavewright::tiles::constraints::{Amount, Count};
///
/// let plan = TilePlan::new(wavewright::Size::new(64, 64))
///     .with(Count::at_most("house", 20))
///     .with(Count::of("water").with_least(Amount::Percent(10.0)));
/// ```
#[derive(Clone, Debug)]
pub struct Count {
    pick: Pick,
    asked: [Amount; 2],
    /// In cells, once the level's size is known.
    least: usize,
    most: usize,
    tiles: Selection,
    is_weightless: bool,
    /// Whether the tiles that are needed are placed first, at random.
    scatters: bool,
    pacing: Option<Pacing>,
    has_swept: bool,
    /// What takes over from pacing if that fails, for tiles that form areas.
    areas: Option<Areas>,
    forms_areas: bool,
    /// For an endless level that was saved by the first release.
    is_version_1: bool,
    seed: u64,
    memberships: Vec<Membership>,
    /// At the first check, for tiles that form areas.
    first_memberships: Vec<Membership>,
    tally: Tally,
    /// At the first check.
    initial: Option<Tally>,
    last_changed: Cell,
}

impl Count {
    /// Counts `tiles`, as yet without bounds.
    pub fn of(tiles: impl Into<Pick>) -> Self {
        Self {
            pick: tiles.into(),
            asked: [Amount::Cells(0), Amount::Cells(usize::MAX)],
            least: 0,
            most: usize::MAX,
            tiles: Selection::default(),
            is_weightless: false,
            scatters: false,
            pacing: None,
            has_swept: false,
            areas: None,
            forms_areas: false,
            is_version_1: false,
            seed: 0,
            memberships: Vec::new(),
            first_memberships: Vec::new(),
            tally: Tally::default(),
            initial: None,
            last_changed: Cell::default(),
        }
    }

    /// From `least` to `most` of `tiles`, both included.
    pub fn between(tiles: impl Into<Pick>, least: usize, most: usize) -> Self {
        Self::of(tiles).with_least(Amount::Cells(least)).with_most(Amount::Cells(most))
    }

    /// No fewer than `least` of `tiles`.
    pub fn at_least(tiles: impl Into<Pick>, least: usize) -> Self {
        Self::between(tiles, least, usize::MAX)
    }

    /// No more than `most` of `tiles`.
    pub fn at_most(tiles: impl Into<Pick>, most: usize) -> Self {
        Self::between(tiles, 0, most)
    }

    /// So many in a hundred of the level's cells are `tiles`, give or take 2.
    pub fn about(tiles: impl Into<Pick>, percent: f64) -> Self {
        let most = if percent > 100.0 { percent } else { (percent + 2.0).min(100.0) };
        Self::of(tiles)
            .with_least(Amount::Percent((percent - 2.0).max(0.0)))
            .with_most(Amount::Percent(most))
    }

    /// Sets the lower bound.
    #[must_use]
    pub fn with_least(mut self, least: Amount) -> Self {
        self.asked[0] = least;
        self
    }

    /// Sets the upper bound.
    #[must_use]
    pub fn with_most(mut self, most: Amount) -> Self {
        self.asked[1] = most;
        self
    }

    pub(crate) fn within(tiles: Pick, least: Option<Amount>, most: Option<Amount>) -> Self {
        let count = Self::of(tiles);
        Self { asked: [least.unwrap_or(count.asked[0]), most.unwrap_or(count.asked[1])], ..count }
    }

    /// Whether its bounds mean the same in a level of any size.
    fn is_a_share(&self) -> bool {
        self.asked
            .iter()
            .all(|bound| matches!(bound, Amount::Percent(_) | Amount::Cells(0 | usize::MAX)))
    }

    fn bounds_in_cells(&self, total: usize) -> Result<[usize; 2], String> {
        let [least, most] = self.asked;
        let (low, high) = (least.cells(total)?, most.cells(total)?);
        if low > high {
            return Err(format!(
                "at least {least} of {} are asked for, but at most {most}",
                self.pick
            ));
        }
        // "30% to 30%" seldom falls on a whole cell, and then means the next.
        Ok([low.ceil() as usize, high.max(low.ceil()) as usize])
    }

    /// A share is of cells, and a big tile has several. A bound in tiles beside it is turned into cells.
    fn count_all_cells(&mut self, model: &TileModel) {
        let variants =
            model.variants().iter().enumerate().filter(|&(at, _)| self.tiles.contains(at));
        let sizes = variants.map(|(_, own)| {
            own.part().map_or(1, |part| part.size.iter().product::<u32>() as usize)
        });
        let (smallest, largest) = (sizes.clone().min().unwrap_or(1), sizes.max().unwrap_or(1));
        if matches!(self.asked[0], Amount::Cells(_)) {
            self.least = self.least.saturating_mul(largest);
        }
        if matches!(self.asked[1], Amount::Cells(_)) {
            self.most = self.most.saturating_mul(smallest);
        } else if self.least > 0 {
            // "10% to 10%" seldom falls on a whole tile, and then means the next.
            self.most = self.most.max(self.least.next_multiple_of(smallest));
        }
    }

    fn lay_out_areas(&mut self, cells: &mut Cells) {
        let (first, now) = (&self.first_memberships, &self.memberships);
        self.areas =
            Some(Areas::new(cells, &self.tiles, [self.least, self.most], first, now, self.seed));
    }

    /// The same share in every block of an endless level would erase a biome. So it holds over the
    /// level at large, and each block gets the part that the biome gives it.
    fn follow_biome(&mut self, cells: &mut Cells) {
        let Some(wishes) = cells.steering_for(&self.tiles) else { return };
        let total = cells.layout().cell_count();
        if self.forms_areas {
            self.lay_out_areas(cells);
            (self.least, self.most) = (0, usize::MAX);
            return;
        }
        let wish = wishes.iter().sum::<f64>() / wishes.len() as f64;
        let shifted =
            |bound: usize| bound as f64 + wish * bound.min(total.saturating_sub(bound)) as f64;
        self.least = shifted(self.least) as usize;
        self.most = (shifted(self.most) as usize).max(self.tally.certain);
    }

    /// Whether the weights would give far too few, and one of the tiles does not lead to more.
    /// Scattering a tile that forms areas would flood the level with it.
    fn is_rare(&self, model: &TileModel, layout: &Layout) -> bool {
        let share_among = |variants: &mut dyn Iterator<Item = usize>| {
            let (mut own, mut all) = (0.0, f64::MIN_POSITIVE);
            for variant in variants {
                let weight = model.variants()[variant].weight();
                own += weight * f64::from(self.tiles.contains(variant));
                all += weight;
            }
            own / all
        };
        let variants = 0..model.variants().len();
        let counted = variants.clone().filter(|&variant| self.tiles.contains(variant));
        let mut neighbours = counted.flat_map(|variant| {
            layout.sides().iter().flat_map(move |&side| model.fits(variant, side))
        });
        let expected = share_among(&mut variants.clone()) * layout.cell_count() as f64;
        10.0 * expected < self.least as f64 && share_among(&mut neighbours) < AREA_FORMING
    }

    fn note(&mut self, cell: Cell, cells: &Cells) {
        let now = match (cells.may_be(cell, &self.tiles), cells.must_be(cell, &self.tiles)) {
            (_, true) => Membership::Certain,
            (true, _) => Membership::Possible,
            _ => Membership::RuledOut,
        };
        let before = std::mem::replace(&mut self.memberships[cells.layout().id(cell).index()], now);
        let count = |total: usize, counted| {
            total + usize::from(now == counted) - usize::from(before == counted)
        };
        self.tally.certain = count(self.tally.certain, Membership::Certain);
        self.tally.open = count(self.tally.open, Membership::Possible);
        if let Some(areas) = &mut self.areas
            && (now == Membership::Possible) != (before == Membership::Possible)
        {
            areas.set_open(cells.layout().id(cell).index(), now == Membership::Possible);
        }
        if now != before {
            self.last_changed = cell;
        }
    }

    /// Whether chance has used up the upper bound while much of the level is still to come.
    fn has_peaked_early(&self, initial: Tally, cells: &Cells) -> bool {
        let placed = self.tally.certain.saturating_sub(initial.certain) as f64;
        let rest = self.tally.open as f64 / initial.open.max(1) as f64;
        self.tally.certain >= self.most
            && initial.certain < self.most
            && !cells.was_suggested()
            && rest >= MISSED_SHARE
            && placed * rest >= MISSED_TILES * (1.0 - rest)
    }

    fn open_cells(&self, cells: &Cells) -> impl Iterator<Item = Cell> {
        let all = cells.layout().cells().zip(&self.memberships);
        all.filter_map(|(cell, &membership)| (membership == Membership::Possible).then_some(cell))
    }

    fn random_open_cell(&self, cells: &mut Cells) -> Option<Cell> {
        // A few blind tries spare a walk over the whole level, while open cells are common.
        let layout = cells.layout();
        let is_open =
            |&cell: &Cell| self.memberships[layout.id(cell).index()] == Membership::Possible;
        (0..16).map(|_| cells.random_cell()).find(is_open).or_else(|| {
            let drawn = cells.random_below(self.tally.open);
            self.open_cells(cells).nth(drawn)
        })
    }

    fn enforce(&mut self, cells: &mut Cells) -> Result<(), Breach> {
        let Self { ref pick, least, most, tally: Tally { certain, open }, .. } = *self;
        let possible = certain + open;
        let breach = |reason| Err(Breach::new(self.last_changed, reason));
        if certain > most {
            return breach(format!(
                "there must be {certain} of {pick}, but at most {most} are allowed"
            ));
        }
        if possible < least {
            return breach(format!(
                "there is room for {possible} of {pick}, but at least {least} are needed"
            ));
        }
        if open == 0 {
            return Ok(());
        }
        let is_full = certain == most || (self.is_weightless && certain >= least);
        if is_full || possible == least {
            let rest = if is_full { self.tiles.complement() } else { self.tiles.clone() };
            let open: Vec<Cell> = self.open_cells(cells).collect();
            return open.into_iter().try_for_each(|cell| cells.keep(cell, &rest));
        }
        if let Some(areas) = &mut self.areas {
            areas.steer(certain, cells);
            return Ok(());
        }
        if let Some(pacing) = &self.pacing {
            pacing.steer(self.tally, self.is_version_1, cells);
        }
        let is_far_behind =
            || self.pacing.as_ref().is_some_and(|pacing| pacing.is_far_behind(self.tally));
        if certain < least
            && (self.scatters || is_far_behind())
            && let Some(cell) = self.random_open_cell(cells)
        {
            cells.suggest(cell, &self.tiles);
        }
        Ok(())
    }
}

impl Constraint for Count {
    fn start(&mut self, setup: &mut Setup) -> Result<(), InputError> {
        let (model, layout) = (setup.model(), setup.layout());
        [self.least, self.most] =
            self.bounds_in_cells(layout.cell_count()).map_err(|cause| model.error(cause))?;
        self.tiles = if self.least > 0 {
            setup.model().select_some(&self.pick)?
        } else {
            model.select(&self.pick)?
        };
        self.is_version_1 = setup.save_version() == 1;
        if self.is_version_1 || !self.asked.iter().any(|bound| matches!(bound, Amount::Percent(_)))
        {
            self.tiles = model.first_cells(&self.tiles);
        } else {
            self.count_all_cells(model);
        }
        self.forms_areas = !self.is_version_1 && form_areas(model, layout, &self.tiles);
        if self.forms_areas {
            setup.offer_last_resort();
        }
        self.seed = hash(self.pick.text().bytes().map(u64::from).chain([!setup.seed()]));
        setup.expect_count(&self.tiles, self.least, self.most);
        self.is_weightless = self.least > 0
            && !(0..model.variant_count()).any(|variant| self.tiles.contains(variant));
        if self.is_weightless {
            setup.admit(&self.tiles);
        }
        self.scatters = self.least <= MOST_LANDMARKS || self.is_rare(model, layout);
        self.memberships = vec![Membership::RuledOut; layout.cell_count()];
        Ok(())
    }

    fn check(&mut self, cells: &mut Cells) -> Result<(), Breach> {
        cells.changed().iter().for_each(|&cell| self.note(cell, cells));
        if self.initial.is_none() && self.forms_areas {
            self.first_memberships.clone_from(&self.memberships);
        }
        if cells.is_last_resort() {
            // Plain pacing looks worse, but is surer.
            (self.areas, self.forms_areas) = (None, false);
        }
        if self.initial.is_none() && cells.layout().is_window() && !self.is_version_1 {
            self.follow_biome(cells);
        }
        let initial = *self.initial.get_or_insert(self.tally);
        if self.areas.is_some() {
            return self.enforce(cells);
        }
        let has_peaked_early = self.has_peaked_early(initial, cells);
        let has_overshot = self.pacing.as_mut().is_some_and(|own| own.has_overshot(self.tally));
        if self.forms_areas && (has_peaked_early || has_overshot) {
            self.lay_out_areas(cells);
            cells.restart(Order::ByHeuristic);
            return Ok(());
        }
        // An upper bound is only paced once it has proved tight, so a loose one changes no level.
        if self.pacing.is_none() && (!self.scatters || has_peaked_early) {
            let bounds = [self.least, self.most];
            self.pacing =
                Some(Pacing::new(cells.model(), cells.layout(), &self.tiles, initial, bounds));
            if has_peaked_early {
                cells.restart(Order::ByHeuristic);
                return Ok(());
            }
        } else if has_peaked_early && !std::mem::replace(&mut self.has_swept, true) {
            // No weight keeps a tile out of a gap that only it fits, and a sweep leaves no gaps.
            cells.restart(Order::Sweep);
            return Ok(());
        }
        self.enforce(cells)
    }

    fn endless_rule(&self, _: &TileModel, _: u32) -> Result<EndlessRule, InputError> {
        Ok(if self.is_a_share() {
            EndlessRule::within(0).except_in_edits()
        } else {
            EndlessRule::refused(
                "a number of tiles has no meaning there. Ask for a share, or for Spacing",
            )
        })
    }
}
