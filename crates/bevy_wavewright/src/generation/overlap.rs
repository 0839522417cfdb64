use bevy::asset::UntypedAssetId;
use bevy::prelude::*;
use wavewright::overlap::OverlapOptions;
use wavewright::recipe::{OverlapRecipe, PixelPin};
use wavewright::{Coord, Picture, Rgba, Settings, Size};

use super::progress::mark_finished;
use super::start::Generator;
use super::twins::{HasTwins, settle_field};
use super::wave::PictureRun;
use super::{Budget, PixelWave, Playback, Preparation, Progress};
use crate::assets::{AssetAccess, AssetChange, SampleAsset, Unavailable, input_of};
use crate::base::EntityUpdate;

/// Makes a picture in which every small window also occurs in a sample.
///
/// It ends with [`PictureGenerated`] or [`GenerationFailed`](crate::GenerationFailed). Changing a
/// field or the sample starts it over.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_wavewright::prelude::*;
/// fn spawn_picture(mut commands: Commands, assets: Res<AssetServer>) {
///     commands
///         .spawn(OverlapGenerator::new(assets.load("sample.png"), Size::new(48, 48)))
///         .observe(|done: On<PictureGenerated>| info!("{} pixels", done.picture.size()));
/// }
/// ```
#[derive(Component, Clone, Debug, Reflect)]
#[reflect(Component, Clone, Debug)]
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
    /// Its whole description. Saved scenes know it by this name.
    others: OverlapRecipe<Handle<SampleAsset>>,
    #[reflect(ignore)]
    settled: Option<(Handle<SampleAsset>, Size, OverlapOptions)>,
}

impl HasTwins for OverlapGenerator {
    fn settle(&mut self) {
        let before = self.settled.take();
        let (before, recipe) = (before.as_ref(), &mut self.others);
        settle_field(&mut self.sample, &mut recipe.sample, before.map(|(sample, ..)| sample));
        settle_field(&mut self.size, &mut recipe.size, before.map(|(_, size, _)| size));
        settle_field(&mut self.options, &mut recipe.options, before.map(|(.., options)| options));
        self.settled = Some((self.sample.clone(), self.size, self.options.clone()));
    }
}

impl PartialEq for OverlapGenerator {
    fn eq(&self, other: &Self) -> bool {
        self.settings == other.settings && self.description() == other.description()
    }
}

impl OverlapGenerator {
    /// A generator with the default options, and seed 0.
    pub fn new(sample: Handle<SampleAsset>, size: Size) -> Self {
        Self::from_description(OverlapRecipe::of(sample, size))
    }

    /// A generator of what `description` says, with seed 0.
    pub fn from_description(description: OverlapRecipe<Handle<SampleAsset>>) -> Self {
        let OverlapRecipe { sample, size, options, .. } = description.clone();
        Self { sample, size, options, settings: default(), others: description, settled: None }
    }

    /// All its options, as a recipe has them.
    pub fn description(&self) -> OverlapRecipe<Handle<SampleAsset>> {
        let mut all = self.clone();
        all.settle();
        all.others
    }

    /// Fixes every pixel that is not transparent in `picture`, which lies over the result from its top left.
    #[must_use]
    pub fn with_pin_picture(mut self, picture: Handle<SampleAsset>) -> Self {
        self.others.pin_picture = Some(picture);
        self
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
        self.others.pins.retain(|pin| pin.at != at);
        self.others.pins.push(PixelPin::new(at, colour));
        self
    }
}

/// The result of an [`OverlapGenerator`], on its entity.
#[derive(Component, Clone, Debug, Reflect)]
#[reflect(opaque, Clone, Debug)]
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
    type Inputs = AssetAccess<'static, 'static, SampleAsset>;
    type Results = (PixelWave, GeneratedPicture);

    fn asset_changes(samples: &mut AssetAccess<SampleAsset>) -> Vec<AssetChange> {
        samples.changes()
    }

    fn reads(&self, asset: UntypedAssetId) -> bool {
        self.description().pictures().any(|picture| asset == picture.id().untyped())
    }

    fn same_run(&self, other: &Self) -> bool {
        self == other
    }

    fn prepare(&self, samples: &AssetAccess<SampleAsset>) -> Result<Preparation, Unavailable> {
        let recipe = self
            .description()
            .with_inputs(|handle| Ok(input_of(handle, samples.fetch(handle)?.0.clone())))?;
        let settings = self.settings;
        Ok(Preparation::new(|_| async move {
            Ok(PictureRun {
                run: recipe.start(settings)?,
                notes: recipe.notes(),
                conclude: deliver,
            })
        }))
    }
}

fn deliver(picture: Picture) -> EntityUpdate {
    let kept = GeneratedPicture(picture.clone());
    EntityUpdate::new(move |mut generator| {
        let entity = generator.id();
        mark_finished(generator.insert(kept));
        generator.into_world_mut().trigger(PictureGenerated { entity, picture });
    })
}
