//! The ground of a side view, which grows column by column, and what is above it.

use glam::IVec2;

use super::{SideView, Style};
use crate::level::planning::{PlanFault, Random, Site};
use crate::plan::{Furnishing, Jump, LevelPlan, Marker, MarkerKind, Proof, Terrain};
use crate::plans::rect::{Rect, cell, place};
use crate::space::Layout;

/// The rows of lava, and those of a cave's roof.
const BOTTOM: i32 = 2;
const ROOF: i32 = 2;
const LEAST_WIDTH: i32 = 20;

#[derive(Clone)]
pub(super) struct Course {
    pub style: Style,
    pub jump: Jump,
    pub random: Random,
    pub size: IVec2,
    difficulty: f32,
    /// By column: the row of its surface, which is below the level in a gap that has no ground.
    ground: Vec<i32>,
    /// By column: the highest row that anything is stood on.
    highest: Vec<i32>,
    /// The row of the surface that the next challenge begins on.
    pub row: i32,
    /// The highest and the lowest that it may be.
    pub rows: [i32; 2],
    pub things: Vec<(Rect, Terrain)>,
    markers: Vec<Marker>,
}

impl Course {
    pub fn new(asked: &SideView, style: Style, site: &mut Site) -> Result<Self, PlanFault> {
        let (size, jump) = (Rect::of(site.layout().size()).size, asked.jump);
        let above = jump.up.min(4) as i32 + 1 + if style.is_cave { ROOF } else { 0 };
        let rows = [above, size.y - BOTTOM - 2];
        if size.x < LEAST_WIDTH || rows[1] <= rows[0] {
            let least = format!("{LEAST_WIDTH}x{}", above + BOTTOM + 3);
            return Err(PlanFault::Impossible(format!(
                "a side view with a jump of {jump} needs at least {least} cells"
            )));
        }
        // Under an open sky, high ground would leave little else to see.
        let rows = [
            if style.is_cave { above } else { above.max(size.y * 3 / 10).min(rows[1] - 1) },
            rows[1],
        ];
        let mut random = site.random().apart(0);
        let row = random.between((rows[0] + rows[1] + 1) / 2, rows[1] - 1);
        let (ground, highest, things, markers) = Default::default();
        Ok(Self {
            style,
            jump,
            random,
            size,
            difficulty: asked.difficulty,
            ground,
            highest,
            row,
            rows,
            things,
            markers,
        })
    }

    /// The next to be laid.
    pub fn column(&self) -> i32 {
        self.ground.len() as i32
    }

    /// From 0 to 1, growing along the level.
    pub fn difficulty(&self) -> f32 {
        self.difficulty * (0.3 + 0.8 * self.column() as f32 / self.size.x as f32).min(1.0)
    }

    /// So many columns with their surface in `row`, which the route need not touch.
    pub fn lay(&mut self, columns: i32, row: i32) {
        for _ in 0..columns {
            self.ground.push(row);
            self.highest.push(row.min(self.row));
        }
    }

    pub fn flat(&mut self, columns: i32) {
        self.lay(columns, self.row);
    }

    /// A ledge in the air, over columns that are laid.
    pub fn ledge(&mut self, corner: IVec2, width: i32) {
        let Some((terrain, rows)) = self.style.ledge else { return };
        self.things.push((Rect::new(corner, [width, rows]), terrain));
        let columns = self.highest.iter_mut().skip(corner.x as usize).take(width as usize);
        columns.for_each(|highest| *highest = corner.y.min(*highest));
    }

    /// On the surface in `row`.
    pub fn mark(&mut self, kind: MarkerKind, column: i32, row: i32) {
        let marker = Marker::new(kind, cell(IVec2::new(column, row - 1), 0))
            .with_difficulty(self.difficulty());
        if self.markers.iter().all(|other| other.cell != marker.cell) {
            self.markers.push(marker);
        }
    }

    /// By column: the first row of air.
    fn roof(&mut self) -> Vec<i32> {
        let (mut roof, reach) = (Vec::new(), self.jump.across as usize / 2 + 2);
        while self.style.is_cave && roof.len() < self.ground.len() {
            let end = roof.len() + self.random.between(3, 7) as usize;
            let near = &self.highest
                [roof.len().saturating_sub(reach)..(end + reach).min(self.highest.len())];
            let clear = near.iter().min().map_or(0, |row| row - self.jump.up as i32 - 1);
            roof.resize(end, (clear - self.random.between(0, 2)).max(ROOF));
        }
        roof.resize(self.ground.len(), 0);
        roof
    }

    pub fn into_plan(mut self, layout: &Layout) -> LevelPlan {
        let (mut plan, roof) = (LevelPlan::new(layout, Terrain::Wall), self.roof());
        let (style, inside) = (self.style, self.style.end_wall..self.size.x - self.style.end_wall);
        for at in Rect::new([0, 0], self.size).cells() {
            let (ground, roof) = (self.ground[at.x as usize], roof[at.x as usize]);
            if style.has_deadly_bottom && at.y >= self.size.y - BOTTOM {
                plan.set(cell(at, 0), Terrain::Hazard);
            } else if (roof..ground).contains(&at.y) && inside.contains(&at.x) {
                plan.set(cell(at, 0), Terrain::Floor);
                // A block may stand on wide flat ground, where one can always jump over it.
                let is_flat =
                    (-1..=2).all(|step| self.ground.get((at.x + step) as usize) == Some(&ground));
                let is_near = |rect: Rect| rect.grown(2).contains(at);
                let is_apart = !self.things.iter().any(|(rect, _)| is_near(*rect))
                    && !self
                        .markers
                        .iter()
                        .any(|marker| is_near(Rect::new(place(marker.cell), [1, 1]).grown(-1)));
                let has_space = is_flat && is_apart && at.y + 2 >= ground;
                plan.furnish(
                    cell(at, 0),
                    if has_space { Furnishing::Dense } else { Furnishing::Clear },
                );
            }
        }
        for &(rect, terrain) in &self.things {
            rect.cells().for_each(|at| plan.set(cell(at, 0), terrain));
        }
        (plan.markers, plan.proof) = (self.markers, Proof::Jumps(self.jump));
        plan
    }
}
