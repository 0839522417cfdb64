//! An overworld in the making.

use glam::IVec2;

use crate::level::planning::{PlanFault, Random, Site};
use crate::plan::{LevelPlan, Proof, Terrain};
use crate::plans::rect::{Rect, cell, first_good, pattern, place};
use crate::space::{Cell, Layout, Tiling};

pub(super) struct Country<'a> {
    pub layout: &'a Layout,
    pub plan: LevelPlan,
    pub random: Random,
    /// In cells.
    pub road_width: i32,
    pub has_bridges: bool,
    /// Whether some tile ends a road.
    pub has_road_ends: bool,
    /// By cell, from 0 to 1: how hard the ground is to cross. Roads and rivers wind around it.
    pub roughness: Vec<f32>,
}

/// How wide the tiles make a road or a river, if they can.
pub(in crate::plans) fn width_of(terrain: Terrain, site: &Site) -> Option<i32> {
    let bend = |width: i32| {
        let legs = [Rect::new([0, 4], [8 + width, width]), Rect::new([8, 4], [width, 12])];
        site.misfit(&pattern([16, 16], Terrain::Land, &legs.map(|leg| (leg, terrain))))
    };
    if site.has_example() {
        first_good(&[1, 2, 3, 4], bend)
    } else {
        // On hexagons the trial's bend is no line.
        let is_hex = site.layout().tiling() == Tiling::Hex;
        (if is_hex { site.has(terrain) } else { bend(1).is_some() }).then_some(1)
    }
}

/// Whether a road or a river can stop in open land.
pub(super) fn can_end(terrain: Terrain, site: &Site) -> bool {
    let stub = pattern([12, 9], Terrain::Land, &[(Rect::new([0, 4], [6, 1]), terrain)]);
    site.has_example() || site.misfit(&stub).is_some()
}

impl<'a> Country<'a> {
    pub fn new(site: &mut Site<'a>) -> Result<Self, PlanFault> {
        if !site.has(Terrain::Road) {
            return Err(site.model().error("an overworld needs roads, but no tile is one. Give some tiles the role \"road\"").into());
        }
        let road_width = width_of(Terrain::Road, site)
            .ok_or_else(|| PlanFault::Impossible("no tiles make a road with a bend".to_owned()))?;
        let (layout, random) = (site.layout(), site.random().apart(0));
        let mut plan = LevelPlan::new(layout, Terrain::Land);
        plan.proof = Proof::Roads;
        let roughness =
            layout.cells().map(|own| noise(&random, place(own), 3 + road_width)).collect();
        Ok(Self {
            layout,
            plan,
            random,
            road_width,
            has_bridges: site.has(Terrain::Bridge),
            has_road_ends: can_end(Terrain::Road, site),
            roughness,
        })
    }

    pub fn bounds(&self) -> Rect {
        Rect::of(self.layout.size())
    }

    /// The cells that a way of this width covers about a cell of its middle line, and `more` all round.
    pub fn about(&self, middle: Cell, width: i32, more: i32) -> impl Iterator<Item = Cell> + use<> {
        let (rect, bounds) =
            (Rect::new(place(middle) - (width - 1) / 2, [width; 2]).grown(more), self.bounds());
        rect.cells().filter(move |&at| bounds.contains(at)).map(|at| cell(at, 0))
    }

    pub fn is(&self, cell: Cell, terrain: Terrain) -> bool {
        self.plan.terrain(cell) == Some(terrain)
    }

    /// Any cell that is at least `margin` from the edge, if there is one.
    pub fn any_cell(&mut self, margin: i32) -> Cell {
        let size = self.bounds().size;
        let along = |length: i32| {
            let margin = margin.min((length - 1) / 2);
            self.random.between(margin, length - 1 - margin)
        };
        cell(size.to_array().map(along).into(), 0)
    }
}

/// Smooth, from 0 to 1, with hills about `scale` cells apart.
pub(super) fn noise(random: &Random, at: IVec2, scale: i32) -> f32 {
    let (corner, within) = (at / scale, (at % scale).as_vec2() / scale as f32);
    let height = |x: i32, y: i32| {
        random.apart(((corner.x + x) as u64) << 32 | (corner.y + y) as u64).fraction() as f32
    };
    let row = |y| height(0, y) * (1.0 - within.x) + height(1, y) * within.x;
    row(0) * (1.0 - within.y) + row(1) * within.y
}
