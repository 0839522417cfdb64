use super::{Breach, Cells, Constraint, Selection, Setup};
use crate::InputError;
use crate::tiles::{Cell, Pick};

/// Bounds how many cells hold some tiles. Those that are needed are spread over the level first.
#[derive(Clone, Debug)]
pub struct Count {
    pick: Pick,
    least: usize,
    most: usize,
    tiles: Selection,
    standings: Vec<Standing>,
    /// The cells that are certain, and those that are certain or possible.
    certain: usize,
    possible: usize,
    last_changed: Cell,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Standing {
    RuledOut,
    Possible,
    Certain,
}

impl Count {
    /// From `least` to `most` of `tiles`, both included.
    pub fn between(tiles: impl Into<Pick>, least: usize, most: usize) -> Self {
        Self {
            pick: tiles.into(),
            least,
            most,
            tiles: Selection::default(),
            standings: Vec::new(),
            certain: 0,
            possible: 0,
            last_changed: Cell::default(),
        }
    }

    /// No fewer than `least` of `tiles`.
    pub fn at_least(tiles: impl Into<Pick>, least: usize) -> Self {
        Self::between(tiles, least, usize::MAX)
    }

    /// No more than `most` of `tiles`.
    pub fn at_most(tiles: impl Into<Pick>, most: usize) -> Self {
        Self::between(tiles, 0, most)
    }

    fn note(&mut self, cell: Cell, cells: &Cells) {
        let now = match (cells.may_be(cell, &self.tiles), cells.must_be(cell, &self.tiles)) {
            (_, true) => Standing::Certain,
            (true, _) => Standing::Possible,
            _ => Standing::RuledOut,
        };
        let before = std::mem::replace(&mut self.standings[cells.layout().id(cell).index()], now);
        let count = |total: usize, counts: fn(Standing) -> bool| {
            total + usize::from(counts(now)) - usize::from(counts(before))
        };
        self.certain = count(self.certain, |standing| standing == Standing::Certain);
        self.possible = count(self.possible, |standing| standing != Standing::RuledOut);
        if now != before {
            self.last_changed = cell;
        }
    }

    fn open_cells(&self, cells: &Cells) -> impl Iterator<Item = Cell> {
        let all = cells.layout().cells().zip(&self.standings);
        all.filter_map(|(cell, &standing)| (standing == Standing::Possible).then_some(cell))
    }

    fn random_open_cell(&self, cells: &mut Cells) -> Option<Cell> {
        // A few blind tries spare a walk over the whole level, while open cells are common.
        let layout = cells.layout();
        let is_open = |&cell: &Cell| self.standings[layout.id(cell).index()] == Standing::Possible;
        (0..16).map(|_| cells.random_cell()).find(is_open).or_else(|| {
            let drawn = cells.random_below(self.possible - self.certain);
            self.open_cells(cells).nth(drawn)
        })
    }
}

impl Constraint for Count {
    fn start(&mut self, setup: &mut Setup) -> Result<(), InputError> {
        let Self { pick, least, most, .. } = &*self;
        if least > most {
            let cause = format!("at least {least} of {pick} are asked for, but at most {most}");
            return Err(setup.model().error(cause));
        }
        self.tiles =
            if *least > 0 { setup.select_some(pick)? } else { setup.model().select(pick)? };
        self.standings = vec![Standing::RuledOut; setup.layout().cell_count()];
        Ok(())
    }

    fn check(&mut self, cells: &mut Cells) -> Result<(), Breach> {
        cells.changed().iter().for_each(|&cell| self.note(cell, cells));
        let Self { pick, least, most, certain, possible, .. } = &*self;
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
        if certain == possible {
            return Ok(());
        }
        if certain == most || possible == least {
            let rest = if certain == most { self.tiles.complement() } else { self.tiles.clone() };
            let open: Vec<Cell> = self.open_cells(cells).collect();
            return open.into_iter().try_for_each(|cell| cells.keep(cell, &rest));
        }
        if certain < least
            && let Some(cell) = self.random_open_cell(cells)
        {
            cells.suggest(cell, &self.tiles);
        }
        Ok(())
    }
}
