use bevy::asset::UntypedAssetId;
use bevy::prelude::*;
use wavewright::overlap::{OverlapModel, OverlapOptions};
use wavewright::recipe::PixelPin;
use wavewright::{Coord, Picture, Rgba, Settings, Size};

use super::progress::mark_finished;
use super::start::{Generator, Input, Touch};
use super::wave::PictureRun;
use super::{Budget, PixelWave, Playback, Preparation, Progress};
use crate::SampleAsset;
use crate::assets::{Absence, in_file_of};
use crate::errand::Delivery;

/// Makes a picture in which every small window also occurs in a sample.
///
/// It ends with [`PictureGenerated`] or [`GenerationFailed`](crate::GenerationFailed). Changing a
/// field or the sample starts it over.
#[derive(Component, Clone, Debug, PartialEq)]
#[require(Playback, Budget, Progress)]
#[non_exhaustive]
pub struct OverlapGenerator {
    /// What to make more of.
    pub sample: Handle<SampleAsset>,
    /// The size of the result.
    pub size: Size,
    /// How the sample is read.
    pub options: OverlapOptions,
    /// The seed, and how the solver searches.
    pub settings: Settings,
    pub(crate) pins: Vec<PixelPin>,
}

impl OverlapGenerator {
    /// A generator with the default options, and seed 0.
    pub fn new(sample: Handle<SampleAsset>, size: Size) -> Self {
        Self { sample, size, options: default(), settings: default(), pins: Vec::new() }
    }

    /// Sets how the sample is read.
    #[must_use]
    pub fn with_options(self, options: OverlapOptions) -> Self {
        Self { options, ..self }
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

    /// Fixes the colour of one pixel.
    #[must_use]
    pub fn with_pin(mut self, at: Coord, colour: Rgba) -> Self {
        self.pins.retain(|pin| pin.at != at);
        self.pins.push(PixelPin::new(at, colour));
        self
    }
}

/// The result of an [`OverlapGenerator`], on its entity.
#[derive(Component, Clone, Debug)]
pub struct GeneratedPicture(Picture);

impl GeneratedPicture {
    /// The picture.
    pub fn picture(&self) -> &Picture {
        &self.0
    }
}

/// An [`OverlapGenerator`] has finished.
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct PictureGenerated {
    /// The generator.
    pub entity: Entity,
    /// The result, which also stays on the entity as a [`GeneratedPicture`].
    pub picture: Picture,
}

impl Generator for OverlapGenerator {
    type Inputs = Input<'static, 'static, SampleAsset>;
    type Results = (PixelWave, GeneratedPicture);

    fn touched(samples: &mut Input<SampleAsset>) -> Vec<Touch> {
        samples.touched().collect()
    }

    fn reads(&self, asset: UntypedAssetId) -> bool {
        asset == self.sample.id().untyped()
    }

    fn same_run(&self, other: &Self) -> bool {
        self == other
    }

    fn prepare(&self, samples: &Input<SampleAsset>) -> Result<Preparation, Absence> {
        let picture = samples.fetch(&self.sample)?.0.clone();
        let Self { sample, size, options, settings, pins } = self.clone();
        Ok(Box::new(move || {
            let model = OverlapModel::new(&picture, &options)
                .map_err(|error| in_file_of(&sample, error))?;
            let mut run = model.start(size, settings)?;
            pins.iter().try_for_each(|pin| run.pin(pin.at, &pin.colour))?;
            Ok(Box::new(PictureRun { run, conclude: deliver }))
        }))
    }
}

fn deliver(picture: Picture) -> Delivery {
    let kept = GeneratedPicture(picture.clone());
    Delivery::new(move |mut generator| {
        let entity = generator.id();
        mark_finished(generator.insert(kept));
        generator.into_world_mut().trigger(PictureGenerated { entity, picture });
    })
}
