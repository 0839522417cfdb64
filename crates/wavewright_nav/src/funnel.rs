//! A line through a row of portals, pulled taut a portal at a time.

use glam::{Vec3, Vec3Swizzles};

use crate::geometry::side;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Funnel {
    /// The line's last corner.
    pub apex: Vec3,
    /// What the line leads on between.
    walls: [Wall; 2],
}

/// An end of a portal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wall {
    pub point: Vec3,
    /// The caller's number for that portal.
    pub portal: u32,
}

impl Funnel {
    pub fn at(apex: Vec3) -> Self {
        Self { apex, walls: [Wall { point: apex, portal: 0 }; 2] }
    }

    /// Leads the line through a portal, or gives the wall that it must bend round first. The funnel is
    /// then at that wall, and has to be given all the later portals again.
    pub fn pass(&mut self, ends: [Vec3; 2], portal: u32) -> Result<(), Wall> {
        let turn = |wall: usize, end: usize| {
            [1.0, -1.0][wall] * side([self.apex, self.walls[wall].point], ends[end].xz())
        };
        let narrows = [0, 1].map(|wall| turn(wall, wall) >= 0.0);
        if let Some(wall) =
            [0, 1].into_iter().find(|&wall| narrows[1 - wall] && turn(wall, 1 - wall) < 0.0)
        {
            let wall = self.walls[wall];
            *self = Self::at(wall.point);
            return Err(wall);
        }
        for wall in [0, 1].into_iter().filter(|&wall| narrows[wall]) {
            self.walls[wall] = Wall { point: ends[wall], portal };
        }
        Ok(())
    }

    /// From the apex, round one wall at most. It is never too long.
    pub fn length_to(&self, point: Vec3) -> f32 {
        let [first, second] = self.walls.map(|wall| side([self.apex, wall.point], point.xz()));
        let bend = match (first < 0.0, second > 0.0) {
            (true, _) => self.walls[0].point,
            (_, true) => self.walls[1].point,
            _ => return self.apex.distance(point),
        };
        self.apex.distance(bend) + bend.distance(point)
    }
}
