//! Many seeds of one recipe, measured.

mod measure;
mod pictures;
mod report;
mod requirement;

use std::collections::BTreeMap;
use std::future::poll_fn;
use std::ops::RangeInclusive;
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

pub use measure::Measure;
pub use report::Spread;
pub use requirement::Requirement;

use super::{Concluded, TilesRecipe};
use crate::base::{Activity, Error, InputError, Picture, SharedStage, Stage, Work, setters};
use crate::export::pen::shrunk;
use crate::level::{Constraints, TileMap};
use crate::rules::TileModel;
use crate::solver::Settings;

const MOST_SEEDS: u64 = 100_000;

/// What a [survey](TilesRecipe::survey) covers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SurveyOptions {
    /// The seeds.
    pub seeds: RangeInclusive<u64>,
    /// Of how many of the first seeds a small picture is kept. 24 by default.
    pub thumbnails: u64,
    /// The time since any fixed moment. Without it, the time is not measured.
    pub clock: Option<fn() -> Duration>,
}

impl SurveyOptions {
    /// For these seeds.
    pub fn new(seeds: RangeInclusive<u64>) -> Self {
        Self { seeds, thumbnails: 24, clock: None }
    }
}

setters!(SurveyOptions {
    with_thumbnails => thumbnails: u64,
    with_clock => clock: Option<fn() -> Duration>,
});

/// What many seeds of one recipe gave.
///
/// ```
/// # use wavewright::{recipe::*, tiles::{*, constraints::Constraints, plans::*}, *};
/// # std::env::set_current_dir("../../assets").unwrap();
/// let mut recipe = TilesRecipe::new(Input::load("tilesets/cave.ron")?, Size::new(40, 30));
/// recipe.plan = Some(Dungeon::default().into());
/// let options = SurveyOptions::new(1..=10).with_thumbnails(0);
/// let survey = recipe.survey(&Constraints::default(), Settings::default(), &options).finish()?;
/// assert_eq!(survey.solved(), 10);
/// assert!(survey.spread(Measure::Walk).unwrap().least >= 20.0);
/// # Ok::<(), wavewright::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Survey {
    /// In order.
    pub seeds: Vec<SurveyedSeed>,
}

/// What one seed gave.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SurveyedSeed {
    /// The seed.
    pub seed: u64,
    /// Why it gave no level, if it did not.
    pub failure: Option<String>,
    /// Those that apply to it.
    pub measures: BTreeMap<Measure, f64>,
    /// The level with its plan, small.
    pub thumbnail: Option<Picture>,
}

impl TilesRecipe {
    /// Makes its level for each of many seeds, and measures them. The stage can use [threads](Stage::with_threads).
    /// It ends in an error if an option is wrong, and not if seeds fail.
    pub fn survey(
        &self,
        custom: &Constraints,
        settings: Settings,
        options: &SurveyOptions,
    ) -> Stage<Result<Survey, Error>> {
        let (shared, options) = (Arc::new((self.clone(), custom.clone())), options.clone());
        Stage::new(|work| async move {
            let (first, last) = options.seeds.clone().into_inner();
            if last.checked_sub(first).is_none_or(|more| more >= MOST_SEEDS) {
                let cause = format!(
                    "the seeds are {first}..{last}, but there must be from 1 to {MOST_SEEDS} of them"
                );
                return Err(InputError::new(cause).into());
            }
            let (model, _) = shared.0.model()?;
            let stage = |seed: u64| {
                let (shared, model, options) = (shared.clone(), model.clone(), options.clone());
                SharedStage::new(Stage::new(|work| async move {
                    let level =
                        shared.0.whole_level(model, &shared.1, settings.with_seed(seed), &work);
                    let (level, time) = timed(level, options.clock).await;
                    SurveyedSeed::new(seed, level, time, seed - first < options.thumbnails)
                }))
            };
            let stages: Vec<_> = options.seeds.clone().map(stage).collect();
            work.finish_all(stages.clone(), Activity::Candidates, [0.0, 1.0]).await;
            let seeds = stages.iter().filter_map(|stage| stage.get().cloned());
            Ok(Survey { seeds: seeds.collect::<Result<_, _>>()? })
        })
    }

    async fn whole_level(
        &self,
        model: TileModel,
        custom: &Constraints,
        settings: Settings,
        work: &Work,
    ) -> Result<TileMap, Error> {
        let mut run = self.prepare_with(model, Vec::new(), custom, settings, work).await?;
        loop {
            match run.go_on(work).await? {
                Concluded::Next(next) => run = next,
                Concluded::Done(map) => return Ok(map),
            }
        }
    }
}

/// The time between its slices does not count.
async fn timed<T>(
    task: impl Future<Output = T>,
    clock: Option<fn() -> Duration>,
) -> (T, Option<Duration>) {
    let (mut task, mut spent) = (pin!(task), Duration::ZERO);
    let now = move || clock.map_or(Duration::ZERO, |clock| clock());
    let slice = poll_fn(|context| {
        let (began, outcome) = (now(), task.as_mut().poll(context));
        spent += now().saturating_sub(began);
        outcome
    });
    (slice.await, clock.map(|_| spent))
}

impl SurveyedSeed {
    fn new(
        seed: u64,
        level: Result<TileMap, Error>,
        time: Option<Duration>,
        has_thumbnail: bool,
    ) -> Result<Self, InputError> {
        let time = time.map(|time| (Measure::Milliseconds, time.as_micros() as f64 / 1000.0));
        let mut own =
            Self { seed, failure: None, measures: time.into_iter().collect(), thumbnail: None };
        match level {
            Ok(map) => {
                own.measures.extend(measure::of(&map));
                let picture = has_thumbnail.then(|| map.picture_with_plan().ok()).flatten();
                own.thumbnail = picture
                    .map(|picture| shrunk(&picture, pictures::thumbnail_width(picture.size())));
            }
            Err(Error::Input(error)) => return Err(error),
            Err(other) => own.failure = Some(other.to_string()),
        }
        Ok(own)
    }
}
