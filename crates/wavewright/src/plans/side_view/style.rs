//! What kind of side view the tiles can make, found from their example and by trials.

use crate::level::planning::{PlanFault, Site};
use crate::plan::Terrain::{self, Floor, Hazard, Ladder, Platform, Wall};
use crate::plans::rect::{Rect, pattern};
use crate::space::Side;

/// Something is left out if it fits worse than flat ground by this much.
const WORST_MISFIT: f32 = 2.5;

#[derive(Clone, Copy, Debug)]
pub(super) struct Style {
    /// Whether it has a roof.
    pub is_cave: bool,
    /// The columns of wall at each end.
    pub end_wall: i32,
    /// Whether hazard, such as lava, runs along the bottom and shows in the gaps.
    pub has_deadly_bottom: bool,
    pub has_spikes: bool,
    pub has_ladders: bool,
    /// What ledges in the air are made of, and how thick they are.
    pub ledge: Option<(Terrain, i32)>,
    /// The width of one step of a slope, and of the narrowest pillar.
    pub tread: i32,
    pub pillar: i32,
}

impl Style {
    pub fn of(site: &Site) -> Result<Self, PlanFault> {
        for (terrain, cause) in [
            (
                Floor,
                "a side view needs air, but no tile is open on all sides. Give some tiles the role \"floor\"",
            ),
            (
                Wall,
                "a side view needs ground, but no tile is solid. Give some tiles the role \"wall\"",
            ),
        ] {
            if !site.has(terrain) {
                return Err(site.model().error(cause).into());
            }
        }
        let misfit = |parts: &[(Rect, Terrain)]| {
            site.misfit(&pattern(
                [16, 16],
                Floor,
                &[&[(Rect::new([0, 11], [16, 5]), Wall)], parts].concat(),
            ))
        };
        let flat = misfit(&[]).ok_or_else(|| {
            PlanFault::Impossible("no tile makes flat ground with air above it".to_owned())
        })?;
        let cliff = (Rect::new([9, 6], [7, 5]), Wall);
        let with_cliff = misfit(&[cliff]).ok_or_else(|| {
            PlanFault::Impossible("no tile makes a step in the ground".to_owned())
        })?;
        let fits =
            |parts: &[(Rect, Terrain)]| misfit(parts).is_some_and(|own| own <= flat + WORST_MISFIT);
        let ledges = [(Platform, 1), (Wall, 1), (Wall, 2)].into_iter();
        let slope = |tread: i32| {
            [0, 1, 2].map(|step| (Rect::new([4 + step * tread, 10 - step], [16, 1]), Wall))
        };
        let is_cave = site.edge_of_example(Side::North).is_none_or(|edge| edge == Wall);
        Ok(Self {
            is_cave,
            // With sockets, a wall's tile may be half air.
            end_wall: i32::from(is_cave) + i32::from(!site.has_example()),
            has_deadly_bottom: site.edge_of_example(Side::South) == Some(Hazard),
            has_spikes: fits(&[(Rect::new([6, 10], [4, 1]), Hazard)])
                || fits(&[(Rect::new([6, 11], [4, 1]), Hazard)]),
            has_ladders: misfit(&[cliff, (Rect::new([8, 6], [1, 5]), Ladder)])
                .is_some_and(|own| own <= with_cliff + 4.0 * WORST_MISFIT),
            ledge: ledges
                .into_iter()
                .find(|&(terrain, rows)| fits(&[(Rect::new([5, 5], [4, rows]), terrain)])),
            tread: (1..3).find(|&tread| fits(&slope(tread))).unwrap_or(3),
            pillar: (2..4)
                .find(|&width| fits(&[(Rect::new([6, 7], [width, 4]), Wall)]))
                .unwrap_or(4),
        })
    }
}
