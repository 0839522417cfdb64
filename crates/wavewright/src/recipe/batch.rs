//! The `samples.xml` of Gumin's WaveFunctionCollapse: a list of pictures to generate.

use std::path::{Path, PathBuf};

use super::{Input, OverlapRecipe, TilesRecipe, TilesRun};
use crate::base::{Error, InputError, Note, Picture, Rgba, Size};
use crate::files;
use crate::files::Element;
use crate::level::Constraints;
use crate::models::overlap::{OverlapOptions, OverlapRun};
use crate::rules::Tileset;
use crate::solver::{Collapse, Heuristic, Preview, Settings, Status};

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
    notes: Vec<Note>,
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

/// Reads a list. Its samples are in `samples/` beside it, and its tilesets in `tilesets/` or,
/// in the original project's earlier layout, in `samples/Name/data.xml`.
///
/// # Errors
/// If the list cannot be read or is malformed. The files that it names are read later.
pub fn load(file: impl AsRef<Path>) -> Result<Vec<Entry>, InputError> {
    let file = file.as_ref();
    let root = Element::load(file, "samples")?;
    let entries = || {
        let mut notes = Vec::new();
        root.allow_only(&[], &["overlapping", "simpletiled"], &mut notes)?;
        // Those about the list as a whole go with its first entry.
        root.children
            .iter()
            .map(|element| Entry::read(element, file, std::mem::take(&mut notes)))
            .collect::<Result<_, _>>()
    };
    entries().map_err(|error| error.in_file(file))
}

/// Whether `file` is such a list, rather than a tileset.
pub fn is_list(file: impl AsRef<Path>) -> bool {
    let bytes = files::read(file.as_ref()).unwrap_or_default();
    Element::root_name(&files::decode_text(&bytes)).is_some_and(|name| name == "samples")
}

/// The earlier layout gives the ground as the number of a pattern, and 0 for none. Which pattern
/// that is depends on the port, so the number only tells that there is a ground.
fn has_ground(element: &Element) -> Result<bool, InputError> {
    let read = |text: &str| {
        text.to_lowercase().parse().ok().or(text.parse::<i32>().ok().map(|number| number != 0))
    };
    let stated = |name| element.value(name, "True, False or the number of a pattern", read);
    Ok(stated("ground")?.or(stated("foundation")?).unwrap_or(false))
}

impl Entry {
    fn read(
        element: &Element,
        list: &Path,
        mut notes: Vec<InputError>,
    ) -> Result<Self, InputError> {
        let earlier_if_only_that_exists = |current: String, earlier: String| {
            let [current, earlier] = [current, earlier].map(|name| list.with_file_name(name));
            if !files::store::exists(&current) && files::store::exists(&earlier) {
                earlier
            } else {
                current
            }
        };
        let name = element.required("name")?;
        let flag = |attribute| Ok::<_, InputError>(element.flag(attribute)?.unwrap_or(false));
        let (model, file, side) = if element.name == "overlapping" {
            element.allow_only(
                &[&COMMON[..], &["N", "symmetry", "periodicInput", "ground", "foundation"]]
                    .concat(),
                &[],
                &mut notes,
            )?;
            let usual = OverlapOptions::default();
            let options = OverlapOptions {
                n: element.count("N")?.unwrap_or(usual.n),
                symmetry: element.count("symmetry")?.unwrap_or(usual.symmetry),
                periodic_input: element.flag("periodicInput")?.unwrap_or(usual.periodic_input),
                periodic_output: flag("periodic")?,
                ground: has_ground(element)?,
                ..usual
            };
            let file = earlier_if_only_that_exists(
                format!("samples/{name}.png"),
                format!("samples/{name}.bmp"),
            );
            (Model::Overlapping(options), file, 48)
        } else {
            element.allow_only(
                &[&COMMON[..], &["subset", "blackBackground", "black", "textOutput"]].concat(),
                &[],
                &mut notes,
            )?;
            let subset = element.text("subset").map(str::to_owned);
            let model = Model::Tiled {
                subset,
                periodic: flag("periodic")?,
                black_background: flag("blackBackground")? || flag("black")?,
                text_output: flag("textOutput")?,
            };
            let file = earlier_if_only_that_exists(
                format!("tilesets/{name}.xml"),
                format!("samples/{name}/data.xml"),
            );
            let side = if file.starts_with(list.with_file_name("samples")) { 10 } else { 24 };
            (model, file, side)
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
            file,
            notes: notes.into_iter().map(|note| Note::ignored(note.in_file(list))).collect(),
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

    /// What was passed over in its line of the list, such as an unknown attribute.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// Reads its files and sets a run up, without solving. Gives what is odd in those files.
    ///
    /// # Errors
    /// If its file or options are wrong.
    pub fn check(&self) -> Result<Vec<Note>, Error> {
        Ok(match &self.model {
            Model::Overlapping(options) => {
                self.start_picture(options, Settings::default())?;
                Vec::new()
            }
            Model::Tiled { subset, periodic, .. } => {
                self.start_tiles(subset, *periodic, Settings::default())?.take_notes()
            }
        })
    }

    fn start_picture(
        &self,
        options: &OverlapOptions,
        settings: Settings,
    ) -> Result<OverlapRun<Rgba>, Error> {
        let mut recipe =
            OverlapRecipe::new(Input::linked(Picture::load(&self.file)?, &self.file), self.size);
        recipe.options = options.clone();
        recipe.start(settings)
    }

    fn start_tiles(
        &self,
        subset: &Option<String>,
        periodic: bool,
        settings: Settings,
    ) -> Result<TilesRun, Error> {
        let mut recipe = TilesRecipe::new(Input::made(Tileset::load(&self.file)?), self.size);
        (recipe.choices.subset, recipe.periodic) = (subset.clone(), periodic);
        recipe.start(&Constraints::default(), settings)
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
                let mut run = self.start_picture(options, settings)?;
                let picture = if self.is_cut_short(&mut run) {
                    run.preview()
                } else {
                    run.finish_with_progress(report)?
                };
                Ok(Rendering { picture, text: None })
            }
            Model::Tiled { subset, periodic, black_background, text_output } => {
                let mut run = self.start_tiles(subset, *periodic, settings)?;
                run.check_picture()?;
                if let Some(tiles) = run.tiles_mut()
                    && self.is_cut_short(tiles)
                {
                    let picture = tiles.picture_where(|options| {
                        !black_background || options < tiles.model().variant_count()
                    })?;
                    return Ok(Rendering { picture, text: None });
                }
                let map = run.finish_with_progress(report, |_| {})?;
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
