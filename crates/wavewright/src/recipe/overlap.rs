//! The one description of a picture, and its run.

use serde::{Deserialize, Serialize};

use super::Input;
use super::stored_forms::{StoredPin, size_as_pair};
use crate::base::NoteKind;
use crate::base::{Coord, Error, InputError, Note, Picture, Rgba, Size};
use crate::models::overlap::{OverlapModel, OverlapOptions, OverlapRun, SampleFlaw};
use crate::solver::Settings;

/// More of a sample. `Image` is how it holds its pictures, as for a [`TilesRecipe`](crate::recipe::TilesRecipe).
///
/// ```
/// # use wavewright::{recipe::*, *};
/// # std::env::set_current_dir("../../assets").unwrap();
/// let recipe = OverlapRecipe::new(Input::load("samples/islands.png")?, Size::new(24, 24));
/// let picture = recipe.start(Settings::seeded(1))?.finish()?;
/// assert_eq!(picture.size(), Size::new(24, 24));
/// # Ok::<(), wavewright::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[serde(deny_unknown_fields, rename = "Overlap")]
#[non_exhaustive]
pub struct OverlapRecipe<Image = Input<Picture>> {
    /// The size of the result.
    #[serde(with = "size_as_pair")]
    pub size: Size,
    /// How the sample is read.
    #[serde(default)]
    pub options: OverlapOptions,
    /// Pixels of the result that are fixed.
    #[serde(default)]
    pub pins: Vec<PixelPin>,
    /// A picture laid over the result from its top left, whose pixels are fixed too. Those that are
    /// transparent stay free.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pin_picture: Option<Image>,
    /// What to make more of.
    pub sample: Image,
}

/// One pixel whose colour is fixed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[serde(from = "StoredPin", into = "StoredPin")]
#[non_exhaustive]
pub struct PixelPin {
    /// Which pixel.
    pub at: Coord,
    /// Its colour.
    pub colour: Rgba,
}

impl PixelPin {
    /// Fixes the pixel `at` to `colour`.
    pub fn new(at: Coord, colour: Rgba) -> Self {
        Self { at, colour }
    }
}

impl<Image> OverlapRecipe<Image> {
    /// Like [`new`](OverlapRecipe::new), however the pictures are held.
    pub fn of(sample: Image, size: Size) -> Self {
        Self {
            sample,
            size,
            options: OverlapOptions::default(),
            pins: Vec::new(),
            pin_picture: None,
        }
    }

    /// The same, with its pictures held in another way.
    ///
    /// # Errors
    /// If `convert` fails.
    pub fn with_inputs<New, E>(
        &self,
        mut convert: impl FnMut(&Image) -> Result<New, E>,
    ) -> Result<OverlapRecipe<New>, E> {
        Ok(OverlapRecipe {
            sample: convert(&self.sample)?,
            pin_picture: self.pin_picture.as_ref().map(convert).transpose()?,
            size: self.size,
            options: self.options.clone(),
            pins: self.pins.clone(),
        })
    }

    /// The sample, and then any picture of pins.
    pub fn pictures(&self) -> impl Iterator<Item = &Image> {
        std::iter::once(&self.sample).chain(&self.pin_picture)
    }
}

impl OverlapRecipe {
    /// With the default options.
    pub fn new(sample: Input<Picture>, size: Size) -> Self {
        Self::of(sample, size)
    }

    /// The sample's [flaws](SampleFlaw).
    pub fn notes(&self) -> Vec<Note> {
        let flaws = SampleFlaw::find(&self.sample, &self.options);
        flaws
            .iter()
            .map(|flaw| {
                Note::new(NoteKind::FlawedPicture, flaw, self.sample.link())
                    .with_remedy(flaw.remedy())
            })
            .collect()
    }

    /// Learns the sample, and prepares a run with all the pins.
    ///
    /// # Errors
    /// If an option is wrong, or the pins or the ground cannot hold.
    pub fn start(&self, settings: Settings) -> Result<OverlapRun<Rgba>, Error> {
        let model = OverlapModel::from_picture(&self.sample, &self.options)
            .map_err(self.sample.blame("the sample"))?;
        let mut run = model.start(self.size, settings)?;
        if let Some(picture) = &self.pin_picture {
            let (own, blame) = (picture.size(), picture.blame("the picture of pins"));
            if own.width > self.size.width || own.height > self.size.height {
                return Err(blame(InputError::new(format!(
                    "the picture of pins is {own}, which is larger than the {} output",
                    self.size
                )))
                .into());
            }
            let pins = picture
                .iter()
                .filter(|(_, colour)| colour.0[3] > 0)
                .map(|(at, &colour)| (at, colour));
            run.pin_colours(pins).map_err(|error| match error {
                Error::Input(error) => blame(error).into(),
                unsolved => unsolved,
            })?;
        }
        run.pin_colours(self.pins.iter().map(|pin| (pin.at, pin.colour)))?;
        Ok(run)
    }
}
