//! The `samples.xml` of Gumin's WaveFunctionCollapse: a list of pictures to generate.

use std::path::{Path, PathBuf};

use crate::files::Element;
use crate::overlap::{OverlapModel, OverlapOptions};
use crate::tiles::{TileModel, TilePlan, Tileset};
use crate::{Collapse, Error, Heuristic, InputError, Picture, Preview, Settings, Size, Status};

const COMMON: [&str; 8] =
    ["name", "size", "width", "height", "periodic", "heuristic", "screenshots", "limit"];
const MAX_SCREENSHOTS: u32 = 1000;

/// One line of the list.
#[derive(Clone, Debug)]
pub struct Entry {
    name: String,
    file: PathBuf,
    model: Model,
    size: Size,
    heuristic: Option<Heuristic>,
    screenshots: u32,
    /// Stops after this many choices.
    limit: Option<u64>,
}

#[derive(Clone, Debug)]
enum Model {
    Overlapping(OverlapOptions),
    Tiled { subset: Option<String>, periodic: bool, black_background: bool, text_output: bool },
}

/// What an [`Entry`] gives for one seed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rendering {
    /// The result, or the averaged wave if the entry has a `limit`.
    pub picture: Picture,
    /// The tiles' names, row by row, if the entry asks for `textOutput` and was finished.
    pub text: Option<String>,
}

/// Reads a list. Its samples are in `samples/` beside it, and its tilesets in `tilesets/`.
///
/// # Errors
/// If the list cannot be read or is malformed. The files that it names are read later.
pub fn load(file: impl AsRef<Path>) -> Result<Vec<Entry>, InputError> {
    let file = file.as_ref();
    let root = Element::load(file, "samples")?;
    let folder = file.parent().unwrap_or(Path::new(""));
    let entries = || {
        root.allow_only(&[], &["overlapping", "simpletiled"])?;
        root.children.iter().map(|element| Entry::read(element, folder)).collect::<Result<_, _>>()
    };
    entries().map_err(|error| error.in_file(file))
}

impl Entry {
    fn read(element: &Element, folder: &Path) -> Result<Self, InputError> {
        let name = element.required("name")?;
        let flag = |attribute| Ok::<_, InputError>(element.flag(attribute)?.unwrap_or(false));
        let (model, file, side) = if element.name == "overlapping" {
            element.allow_only(
                &[&COMMON[..], &["N", "symmetry", "periodicInput", "ground"]].concat(),
                &[],
            )?;
            let usual = OverlapOptions::default();
            let options = OverlapOptions {
                n: element.count("N")?.unwrap_or(usual.n),
                symmetry: element.count("symmetry")?.unwrap_or(usual.symmetry),
                periodic_input: element.flag("periodicInput")?.unwrap_or(usual.periodic_input),
                periodic_output: flag("periodic")?,
                ground: flag("ground")?,
            };
            (Model::Overlapping(options), format!("samples/{name}.png"), 48)
        } else {
            element.allow_only(
                &[&COMMON[..], &["subset", "blackBackground", "textOutput"]].concat(),
                &[],
            )?;
            let subset = element.text("subset").map(str::to_owned);
            let model = Model::Tiled {
                subset,
                periodic: flag("periodic")?,
                black_background: flag("blackBackground")?,
                text_output: flag("textOutput")?,
            };
            (model, format!("tilesets/{name}.xml"), 24)
        };
        let side = element.count("size")?.unwrap_or(side);
        let heuristic =
            element.value("heuristic", "Entropy, MRV or Scanline", |text| {
                match &*text.to_lowercase() {
                    "entropy" => Some(Heuristic::Entropy),
                    "mrv" => Some(Heuristic::FewestOptions),
                    "scanline" => Some(Heuristic::Scanline),
                    _ => None,
                }
            })?;
        let screenshots =
            element.value("screenshots", &format!("from 0 to {MAX_SCREENSHOTS}"), |text| {
                text.parse().ok().filter(|&count| count <= MAX_SCREENSHOTS)
            })?;
        Ok(Self {
            name: name.to_owned(),
            file: folder.join(file),
            model,
            size: Size::new(
                element.count("width")?.unwrap_or(side),
                element.count("height")?.unwrap_or(side),
            ),
            heuristic,
            screenshots: screenshots.unwrap_or(2),
            // The original's way of saying "no limit" is -1.
            limit: element.count::<i64>("limit")?.and_then(|limit| limit.try_into().ok()),
        })
    }

    /// The name of its sample or tileset.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How many results it asks for.
    pub fn screenshots(&self) -> u32 {
        self.screenshots
    }

    /// Makes one result, and now and then reports the share done, from 0 to 1. A heuristic that the
    /// entry names overrides the one in `settings`.
    ///
    /// # Errors
    /// If its file or options are wrong, or no result is found.
    pub fn render(&self, settings: Settings, report: impl FnMut(f32)) -> Result<Rendering, Error> {
        let settings = settings.with_heuristic(self.heuristic.unwrap_or(settings.heuristic));
        match &self.model {
            Model::Overlapping(options) => {
                let model = OverlapModel::new(&Picture::load(&self.file)?, options)
                    .map_err(|error| error.in_file(&self.file))?;
                let mut run = model.start(self.size, settings)?;
                let picture = if self.is_cut_short(&mut run) {
                    run.preview()
                } else {
                    run.finish_with_progress(report)?
                };
                Ok(Rendering { picture, text: None })
            }
            Model::Tiled { subset, periodic, black_background, text_output } => {
                let mut tileset = Tileset::load(&self.file)?;
                subset.iter().try_for_each(|subset| tileset.select_subset(subset))?;
                let model = TileModel::new(&tileset)?;
                let mut run =
                    model.start(&TilePlan::new(self.size).with_periodic(*periodic), settings)?;
                run.check_picture()?;
                if self.is_cut_short(&mut run) {
                    let picture = run.picture_where(|options| {
                        !black_background || options < model.variant_count()
                    })?;
                    return Ok(Rendering { picture, text: None });
                }
                let map = run.finish_with_progress(report)?;
                let text = || {
                    let names: Vec<String> = map.cells().map(ToString::to_string).collect();
                    names
                        .chunks(self.size.width as usize)
                        .map(|row| row.join(", ") + "\n")
                        .collect()
                };
                Ok(Rendering { picture: map.picture()?, text: text_output.then(text) })
            }
        }
    }

    /// Runs as far as the limit, if there is one, and tells whether that came before the end.
    fn is_cut_short(&self, run: &mut impl Collapse) -> bool {
        self.limit.is_some_and(|limit| {
            while run.stats().observations < limit && run.step() == Status::Running {}
            run.advance(0) == Status::Running
        })
    }
}
