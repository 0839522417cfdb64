//! Recipes in RON.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use ron::extensions::Extensions;
use ron::ser::PrettyConfig;
use serde::{Deserialize, Serialize};

use super::input::Stored;
use super::{
    BehavioursRecipe, DensityRecipe, Input, OverlapRecipe, PathsRecipe, PixelPin, Readable, Recipe,
    Redraw, Subject, TileChoices, TilesRecipe,
};
use crate::files::{Fault, Reader, parse_ron};
use crate::overlap::OverlapOptions;
use crate::paths::{PathOptions, RouteOptions};
use crate::tiles::Pick;
use crate::tiles::constraints::ConstraintSpec;
use crate::{Coord, InputError, Rgba, Settings, Size};

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename = "Recipe")]
struct File {
    version: Option<u32>,
    #[serde(default)]
    settings: Settings,
    make: Make,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
enum Make {
    Overlap {
        size: [u32; 2],
        #[serde(default)]
        options: OverlapOptions,
        #[serde(default)]
        pins: Vec<StoredPin>,
        sample: Stored,
    },
    Paths {
        #[serde(default)]
        options: PathOptions,
        #[serde(default)]
        routes: RouteOptions,
        sketch: Stored,
        level: Stored,
    },
    Tiles {
        size: [u32; 2],
        layers: Option<u32>,
        #[serde(default)]
        periodic: bool,
        #[serde(default)]
        choices: TileChoices,
        #[serde(default)]
        constraints: Vec<ConstraintSpec>,
        #[serde(default)]
        redraws: Vec<Redraw>,
        #[serde(default)]
        straightness: f32,
        shape: Option<Stored>,
        #[serde(default)]
        densities: Vec<StoredDensity>,
        tileset: Stored,
    },
    Behaviours {
        kind: String,
        #[serde(default)]
        off: BTreeSet<String>,
        #[serde(default)]
        weights: BTreeMap<String, f64>,
        blocks: Stored,
    },
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredPin {
    at: [u32; 2],
    rgba: [u8; 4],
}

#[derive(Serialize, Deserialize)]
enum StoredDensity {
    Floor(Pick, Stored),
    Tiles(Pick, Stored),
}

struct Shelf<'a, 'r> {
    folder: &'a Path,
    read: Reader<'r>,
}

impl Shelf<'_, '_> {
    fn take<T: Readable>(&mut self, stored: Stored, field: &str) -> Result<Input<T>, Fault> {
        Input::restore(stored, self.folder, self.read)
            .map_err(|error| Fault::new(error.to_string()).in_field(field))
    }
}

pub(super) fn decode(text: &str, file: &Path, read: Reader) -> Result<Recipe, InputError> {
    let File { settings, make, .. } = parse_ron(text, VERSION)?;
    let subject = make.restore(&mut Shelf { folder: file.parent().unwrap_or(Path::new("")), read });
    let recipe = Recipe { subject: subject.map_err(|fault| fault.into_error(text))?, settings };
    // Only a NaN keeps a recipe from being equal to its clone.
    if recipe != recipe.clone() {
        return Err(Fault::new("NaN is not a number that a recipe can have")
            .after("NaN".into())
            .into_error(text));
    }
    Ok(recipe)
}

pub(super) fn encode(recipe: &Recipe, file: &Path) -> Result<String, InputError> {
    let make = Make::store(recipe.subject.clone(), file.parent().unwrap_or(Path::new("")))?;
    let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
    let text = options.to_string_pretty(
        &File { version: Some(VERSION), settings: recipe.settings, make },
        PrettyConfig::default().depth_limit(3).new_line("\n"),
    );
    Ok(format!(
        "Recipe{}\n",
        text.map_err(|error| InputError::new(format!("cannot be written: {error}")))?
    ))
}

impl Make {
    fn restore(self, shelf: &mut Shelf) -> Result<Subject, Fault> {
        Ok(match self {
            Self::Overlap { size: [width, height], options, pins, sample } => {
                Subject::Overlap(OverlapRecipe {
                    sample: shelf.take(sample, "sample")?,
                    size: Size::new(width, height),
                    options,
                    pins: pins
                        .into_iter()
                        .map(|StoredPin { at: [x, y], rgba }| PixelPin {
                            at: Coord::new(x, y),
                            colour: Rgba(rgba),
                        })
                        .collect(),
                })
            }
            Self::Paths { options, routes, sketch, level } => Subject::Paths(PathsRecipe {
                sketch: shelf.take(sketch, "sketch")?,
                level: shelf.take(level, "level")?,
                options,
                routes,
            }),
            Self::Tiles {
                size: [width, height],
                layers,
                periodic,
                choices,
                constraints,
                redraws,
                straightness,
                shape,
                densities,
                tileset,
            } => {
                let density = |stored: StoredDensity| {
                    let is_of_floor = matches!(stored, StoredDensity::Floor(..));
                    let (StoredDensity::Floor(tiles, map) | StoredDensity::Tiles(tiles, map)) =
                        stored;
                    Ok(DensityRecipe { tiles, is_of_floor, map: shelf.take(map, "densities")? })
                };
                Subject::Tiles(TilesRecipe {
                    densities: densities.into_iter().map(density).collect::<Result<_, _>>()?,
                    tileset: shelf.take(tileset, "tileset")?,
                    shape: shape.map(|shape| shelf.take(shape, "shape")).transpose()?,
                    size: Size::new(width, height),
                    layers: layers.unwrap_or(1),
                    choices,
                    periodic,
                    constraints,
                    straightness,
                    redraws,
                })
            }
            Self::Behaviours { kind, off, weights, blocks } => {
                Subject::Behaviours(BehavioursRecipe {
                    blocks: shelf.take(blocks, "blocks")?,
                    kind,
                    switched_off: off,
                    weights,
                })
            }
        })
    }

    fn store(subject: Subject, folder: &Path) -> Result<Self, InputError> {
        Ok(match subject {
            Subject::Overlap(OverlapRecipe { sample, size, options, pins }) => Self::Overlap {
                size: [size.width, size.height],
                options,
                pins: pins
                    .into_iter()
                    .map(|PixelPin { at, colour }| StoredPin { at: [at.x, at.y], rgba: colour.0 })
                    .collect(),
                sample: sample.store(folder)?,
            },
            Subject::Paths(PathsRecipe { sketch, level, options, routes }) => Self::Paths {
                options,
                routes,
                sketch: sketch.store(folder)?,
                level: level.store(folder)?,
            },
            Subject::Tiles(TilesRecipe {
                tileset,
                choices,
                size,
                layers,
                periodic,
                constraints,
                shape,
                straightness,
                densities,
                redraws,
            }) => {
                let density = |DensityRecipe { tiles, is_of_floor, map }| {
                    Ok(if is_of_floor { StoredDensity::Floor } else { StoredDensity::Tiles }(
                        tiles,
                        map.store(folder)?,
                    ))
                };
                Self::Tiles {
                    size: [size.width, size.height],
                    layers: Some(layers),
                    shape: shape.map(|shape| shape.store(folder)).transpose()?,
                    densities: densities
                        .into_iter()
                        .map(density)
                        .collect::<Result<_, InputError>>()?,
                    tileset: tileset.store(folder)?,
                    periodic,
                    choices,
                    constraints,
                    redraws,
                    straightness,
                }
            }
            Subject::Behaviours(BehavioursRecipe { blocks, kind, switched_off, weights }) => {
                Self::Behaviours { kind, off: switched_off, weights, blocks: blocks.store(folder)? }
            }
        })
    }
}
