//! The grid's growth, which comes before the collapse and is driven like it.

use bevy::prelude::*;
use wavewright::growing::{GridShape, GrowOptions, GrowingGrid, QuadGrid};
use wavewright::tiles::{TileModel, TilePlan};
use wavewright::{Error, Grid, InputError, Settings, Stats, Status};

use super::run::Laying;
use crate::errand::Delivery;
use crate::generation::job::Job;
use crate::generation::{LiveRun, Phase};

/// A draw takes about as long as this many of the solver's units of work.
const WORK_PER_DRAW: u64 = 20;
/// What one step of the playback does: an epoch, which adds a row or a column.
const DRAWS_PER_STEP: u64 = 2_000;

/// The grid of a [`TileGenerator`](crate::TileGenerator) with a shape, as far as it has grown.
#[derive(Component, Clone, Debug)]
pub struct GrownGrid {
    grid: QuadGrid,
    centre: Vec2,
    scale: f32,
}

impl GrownGrid {
    /// In the shape's pixels. It can tell its [distortion](QuadGrid::distortion).
    pub fn grid(&self) -> &QuadGrid {
        &self.grid
    }

    /// About where a pixel of the shape will lie in the level. Once the grid has grown, the
    /// [layout](crate::TileWave::layout) tells exactly.
    pub fn to_local(&self, pixel: [f32; 2]) -> Vec3 {
        let flat = (Vec2::from(pixel) - self.centre) * self.scale;
        Vec3::new(flat.x, 0.0, flat.y)
    }
}

pub(super) struct Growth {
    growing: GrowingGrid,
    shown: GrownGrid,
    model: TileModel,
    plan: TilePlan,
    settings: Settings,
}

impl Growth {
    pub fn new(
        brightness: &Grid<u8>,
        model: TileModel,
        plan: TilePlan,
        settings: Settings,
    ) -> Result<Self, InputError> {
        let shape = GridShape::from_brightness(brightness)?;
        shape.notes().iter().for_each(|note| warn!("{note}"));
        let growing = GrowingGrid::new(
            &shape,
            &GrowOptions::default().with_size(Some(plan.size)),
            settings.seed,
        )?;

        // The points will be as dense as the shape is bright, and their mean will be the origin.
        let weighted = |(at, &value): (wavewright::Coord, &u8)| {
            UVec3::new(at.x, at.y, 1).as_dvec3() * f64::from(value)
        };
        let moments = brightness.iter().map(weighted).sum::<bevy::math::DVec3>();
        let inside = brightness.values().iter().filter(|&&value| value > 0).count();
        let shown = GrownGrid {
            grid: growing.grid().clone(),
            centre: (moments.truncate() / moments.z).as_vec2() + 0.5,
            scale: model.cell_width() * (plan.size.area() as f32 / inside as f32).sqrt(),
        };
        Ok(Self { growing, shown, model, plan, settings })
    }
}

impl LiveRun for Growth {
    fn phase(&self) -> Phase {
        Phase::Growing
    }

    fn advance(&mut self, work: u64) -> Status {
        self.growing.advance(work.div_ceil(WORK_PER_DRAW))
    }

    fn step(&mut self) -> Status {
        self.growing.advance(DRAWS_PER_STEP)
    }

    fn stats(&self) -> Stats {
        Stats::default()
    }

    fn pace(&self) -> f32 {
        self.growing.fraction()
    }

    fn opening(&mut self) -> Delivery {
        self.news()
    }

    fn news(&mut self) -> Delivery {
        let shown = GrownGrid { grid: self.growing.grid().clone(), ..self.shown };
        Delivery::new(move |mut generator| {
            generator.insert(shown);
        })
    }

    fn conclude(mut self: Box<Self>) -> Result<Delivery, Error> {
        self.plan.grid = Some(self.growing.finish());
        let run = self.model.start(&self.plan, self.settings)?;
        Ok(Delivery::new(move |mut generator| {
            generator.insert(Job::new(Box::new(move || Ok(Box::new(Laying::new(run))))));
        }))
    }
}
