use std::sync::Arc;

use bevy::asset::UntypedAssetId;
use bevy::prelude::*;
use wavewright::paths::{Drawing, PathModel, PathOptions, Route, RouteOptions};
use wavewright::{Coord, Settings};

use super::progress::mark_finished;
use super::start::Generator;
use super::wave::PictureRun;
use super::{Budget, PixelWave, Playback, Preparation, Progress, failure};
use crate::assets::{AssetAccess, AssetChange, LevelAsset, SketchAsset, Unavailable};
use crate::base::{BackgroundTask, EntityUpdate, WorldRoute, cell_to_local};

/// Fills a level with routes like the one in a sketch.
///
/// It ends with [`PathsGenerated`] or [`GenerationFailed`](crate::GenerationFailed). Changing
/// [`routes`](Self::routes) traces the same drawing again; any other change starts it over.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_wavewright::prelude::*;
/// fn spawn_routes(mut commands: Commands, assets: Res<AssetServer>) {
///     commands
///         .spawn(PathGenerator::new(assets.load("sketch.png"), assets.load("level.png")))
///         .observe(|done: On<PathsGenerated>| info!("{} routes", done.routes.len()));
/// }
/// ```
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug)]
#[require(Playback, Budget, Progress, Transform)]
#[non_exhaustive]
pub struct PathGenerator {
    /// The example of a route.
    pub sketch: Handle<SketchAsset>,
    /// Where the routes go.
    pub level: Handle<LevelAsset>,
    /// How the sketch is collapsed over the level.
    pub options: PathOptions,
    /// How the paths are filtered, simplified and smoothed.
    pub routes: RouteOptions,
    /// The seed, and how the solver searches.
    pub settings: Settings,
}

impl PathGenerator {
    /// A generator with the default options, and seed 0.
    pub fn new(sketch: Handle<SketchAsset>, level: Handle<LevelAsset>) -> Self {
        Self { sketch, level, options: default(), routes: default(), settings: default() }
    }

    /// Sets how the sketch is collapsed over the level.
    #[must_use]
    pub fn with_options(self, options: PathOptions) -> Self {
        Self { options, ..self }
    }

    /// Sets how the paths are filtered, simplified and smoothed.
    #[must_use]
    pub fn with_routes(self, routes: RouteOptions) -> Self {
        Self { routes, ..self }
    }

    /// Sets the seed, and how the solver searches.
    #[must_use]
    pub fn with_settings(self, settings: Settings) -> Self {
        Self { settings, ..self }
    }

    /// Sets the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { settings: self.settings.with_seed(seed), ..self }
    }
}

/// The result of a [`PathGenerator`], on its entity.
#[derive(Component, Clone, Debug, Reflect)]
#[reflect(opaque, Clone, Debug)]
pub struct GeneratedPaths {
    drawing: Arc<Drawing>,
    routes: Arc<[Route]>,
}

impl GeneratedPaths {
    /// The collapsed level.
    pub fn drawing(&self) -> &Drawing {
        &self.drawing
    }

    /// The routes in the level's cells.
    pub fn routes(&self) -> &[Route] {
        &self.routes
    }

    /// One cell of each obstacle that was to be encircled, and lies in no route.
    pub fn unenclosed(&self) -> Vec<Coord> {
        self.drawing.unenclosed(&self.routes)
    }

    /// The routes in the world, for a level that stands at `placement`.
    pub fn world_routes(&self, placement: &GlobalTransform) -> Vec<WorldRoute> {
        let size = self.drawing.level().size();
        let place =
            |&point: &[f32; 2]| placement.transform_point(cell_to_local(size, point.into()));
        let routes = self.routes.iter();
        routes
            .filter_map(|route| {
                WorldRoute::new(route.points.iter().map(place).collect(), route.closed)
            })
            .collect()
    }
}

/// A [`PathGenerator`] has finished, or has traced its routes again.
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct PathsGenerated {
    /// The generator, which now has [`GeneratedPaths`].
    pub entity: Entity,
    /// The routes, placed by the generator's transform.
    pub routes: Vec<WorldRoute>,
}

/// A finished drawing, and the options that it was last traced with, or failed to be.
#[derive(Component)]
pub(crate) struct Traced {
    drawing: Arc<Drawing>,
    options: RouteOptions,
}

type Inputs<'w, 's> = (AssetAccess<'w, 's, SketchAsset>, AssetAccess<'w, 's, LevelAsset>);

impl Generator for PathGenerator {
    type Inputs = Inputs<'static, 'static>;
    type Results = (PixelWave, GeneratedPaths, Traced, BackgroundTask<GeneratedPaths>);

    fn asset_changes((sketches, levels): &mut Inputs) -> Vec<AssetChange> {
        sketches.changes().into_iter().chain(levels.changes()).collect()
    }

    fn reads(&self, asset: UntypedAssetId) -> bool {
        asset == self.sketch.id().untyped() || asset == self.level.id().untyped()
    }

    fn same_run(&self, other: &Self) -> bool {
        let Self { sketch, level, options, routes: _, settings } = self;
        (sketch, level, options, settings)
            == (&other.sketch, &other.level, &other.options, &other.settings)
    }

    fn prepare(&self, (sketches, levels): &Inputs) -> Result<Preparation, Unavailable> {
        let sketch = sketches.fetch(&self.sketch)?.0.clone();
        let level = levels.fetch(&self.level)?.0.clone();
        let (options, routes, settings) =
            (self.options.clone(), self.routes.clone(), self.settings);
        Ok(Preparation::new(|_| async move {
            let run = PathModel::new(&sketch, &options)?.start(&level, settings)?;
            Ok(PictureRun {
                run,
                notes: Vec::new(),
                conclude: |drawing| trace(Arc::new(drawing), routes),
            })
        }))
    }
}

pub(super) fn retrace(
    generators: Query<
        (Entity, &PathGenerator, &Traced),
        (Or<(Changed<PathGenerator>, Changed<Traced>)>, Without<BackgroundTask<GeneratedPaths>>),
    >,
    mut commands: Commands,
) {
    for (entity, generator, traced) in &generators {
        // Compared as text, in which a NaN equals itself: it is then reported once, not each frame.
        if format!("{:?}", generator.routes) != format!("{:?}", traced.options) {
            let (drawing, options) = (traced.drawing.clone(), generator.routes.clone());
            commands.entity(entity).try_insert(BackgroundTask::<GeneratedPaths>::spawn(
                move || trace(drawing, options),
            ));
        }
    }
}

fn trace(drawing: Arc<Drawing>, options: RouteOptions) -> EntityUpdate {
    let paths = drawing
        .routes(&options)
        .map(|routes| GeneratedPaths { drawing: drawing.clone(), routes: routes.into() });
    let notes = paths.as_ref().map(|paths| drawing.notes(&paths.routes)).unwrap_or_default();
    EntityUpdate::new(move |mut generator| {
        let entity = generator.insert(Traced { drawing, options }).id();
        let paths = match paths {
            Ok(paths) => paths,
            Err(error) => return failure(error.into()).apply(generator),
        };
        let routes = paths.world_routes(generator.get().unwrap_or(&GlobalTransform::IDENTITY));
        mark_finished(generator.insert(paths));
        if let Some(mut progress) = generator.get_mut::<Progress>() {
            progress.notes.clear();
            progress.add_notes(notes);
        }
        generator.into_world_mut().trigger(PathsGenerated { entity, routes });
    })
}
