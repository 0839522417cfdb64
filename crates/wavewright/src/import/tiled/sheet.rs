//! A `<tileset>`.

use std::path::Path;
use std::sync::Arc;

use base64::prelude::{BASE64_STANDARD, Engine};
use glam::{IVec2, UVec2, Vec2};

use super::outline::Outline;
use super::{Loader, folder_of, old_terrain, parse, properties};
use crate::base::{InputError, Note, Picture, Rgba};
use crate::files::{Element, named_file};
use crate::look::artwork::{Frame, Gid, Scaling, Sheet, SheetGrid, SheetTile, Sprite, span};

impl Loader<'_> {
    /// `entry` is in the file `from`, and either is the sheet or names it. If a file that it names cannot
    /// be read, that is the sheet's `fault`.
    pub(super) fn sheet(&mut self, entry: &Element, from: &Path) -> Result<Sheet, InputError> {
        let first_id = entry.value("firstgid", "a number from 1 up", |text| {
            text.parse().ok().filter(|id| (1..Gid::LAST).contains(id))
        })?;
        let first_id = first_id.unwrap_or(1);
        let Some(source) = entry.text("source") else {
            return self.own_sheet(entry.clone(), first_id, from);
        };
        let file = named_file(folder_of(from), source)?;
        let sheet = if source.starts_with(":/") {
            Err(InputError::new("this tileset is built into Tiled, and is only for its rules"))
        } else {
            (self.read)(&file).and_then(|bytes| parse(&bytes, &file)).and_then(|element| {
                match &*element.name {
                    "tileset" => self.own_sheet(element, first_id, &file),
                    other => {
                        Err(element.error(format!("expected a tileset, but this is a {other}")))
                    }
                }
            })
        };
        let within = |error: InputError| entry.error(error.in_file(&file).to_string());
        let mut sheet =
            sheet.unwrap_or_else(|fault| Sheet { fault: Some(fault), ..blank_sheet(first_id) });
        sheet.fault = sheet.fault.map(within);
        for tile in sheet.tiles.values_mut() {
            tile.fault = tile.fault.take().map(within);
        }
        Ok(Sheet { file: Some(file), ..sheet })
    }

    fn own_sheet(
        &mut self,
        mut element: Element,
        first_id: u32,
        from: &Path,
    ) -> Result<Sheet, InputError> {
        let mut sheet = blank_sheet(first_id);
        old_terrain::upgrade(&mut element)?;
        let saved_width =
            element.child("image").and_then(|image| image.text("width")?.parse().ok());
        match self.picture_in(&mut element, from) {
            Ok(Some(picture)) => {
                sheet.grid = Some(self.grid_of(&mut element, picture, saved_width, from)?)
            }
            Ok(None) => {}
            Err(fault) => sheet.fault = Some(fault),
        }
        if let Some(offset) = element.child("tileoffset") {
            sheet.offset =
                IVec2::new(offset.number("x", 0.0)? as i32, offset.number("y", 0.0)? as i32);
        }
        sheet.scaling = match (element.text("tilerendersize"), element.text("fillmode")) {
            (Some("grid"), Some("preserve-aspect-fit")) => Scaling::FitInCell,
            (Some("grid"), _) => Scaling::StretchToCell,
            _ => Scaling::None,
        };
        let diamond = match element
            .child("grid")
            .filter(|grid| grid.text("orientation") == Some("isometric"))
        {
            Some(grid) => Some(
                UVec2::new(grid.required_measure("width")?, grid.required_measure("height")?)
                    .as_vec2(),
            ),
            None => None,
        };
        for tile in element.children.iter_mut().filter(|child| child.name == "tile") {
            tile.required("id")?;
            let id = tile.value("id", "a tile's number", |text| {
                text.parse::<u32>().ok().filter(|&id| id < Gid::LAST)
            })?;
            let mut described = describe(tile, diamond)?;
            match self.picture_in(tile, from) {
                Ok(picture) => {
                    described.own = picture.map(|picture| own_sprite(tile, picture)).transpose()?
                }
                Err(fault) => described.fault = Some(fault),
            }
            sheet.tiles.insert(id.unwrap_or_default(), described);
        }
        properties::resolve_files(&mut element, folder_of(from));
        Ok(Sheet { element, ..sheet })
    }

    /// `saved_width` is what the picture had when the sheet was saved.
    fn grid_of(
        &mut self,
        element: &mut Element,
        picture: Arc<Picture>,
        saved_width: Option<u32>,
        from: &Path,
    ) -> Result<SheetGrid, InputError> {
        let tile = UVec2::new(
            element.required_measure("tilewidth")?,
            element.required_measure("tileheight")?,
        );
        let [margin, spacing] = ["margin", "spacing"].map(|name| element.measure(name, 0));
        let grid = SheetGrid {
            picture,
            tile,
            margin: margin?.unwrap_or(0),
            spacing: spacing?.unwrap_or(0),
        };
        let count = grid.count();
        if count.min_element() == 0 {
            return Err(element.error(format!(
                "the sheet is {}, too small for a tile of {}x{}",
                grid.picture.size(),
                tile.x,
                tile.y
            )));
        }
        let saved = saved_width.map(|width| {
            width.saturating_sub(grid.margin).saturating_add(grid.spacing) / (tile.x + grid.spacing)
        });
        if let Some(saved) = saved.filter(|&saved| saved != count.x && saved > 0) {
            let text = format!(
                "the sheet \"{}\" was saved with {saved} columns and now has {}, so its tiles have moved and the wrong ones may show. Open the map in Tiled, let it adjust the tiles, and save",
                element.text("name").unwrap_or_default(),
                count.x
            );
            self.notes.push(Note::flawed_picture(element.error(text).in_file(from)));
        }
        // Some programs write these wrongly, and Tiled goes by the picture too.
        element.set("columns", count.x);
        element.set("tilecount", count.element_product());
        Ok(grid)
    }

    /// Reads the `<image>` of an element, and has it named by the path that it was read by.
    pub(super) fn picture_in(
        &mut self,
        owner: &mut Element,
        from: &Path,
    ) -> Result<Option<Arc<Picture>>, InputError> {
        let Some(image) = owner.children.iter_mut().find(|child| child.name == "image") else {
            return Ok(None);
        };
        let picture = match (image.child("data"), image.text("source").unwrap_or_default()) {
            (None, "") => return Ok(None),
            (None, source) => {
                let file = named_file(folder_of(from), source)?;
                image.set("source", file.display());
                self.image(&file)
            }
            (Some(data), _) => {
                // It is no file on the disk, so a result gets a copy beside it.
                let name = format!("{}#picture-{}", from.display(), self.images.len() + 1);
                let bytes =
                    BASE64_STANDARD.decode(data.content.split_whitespace().collect::<String>());
                let bytes = bytes.map_err(|error| {
                    data.error(format!("the picture's Base64 is damaged: {error}"))
                })?;
                image.children.clear();
                image.attributes.shift_remove("format");
                image.set("source", &name);
                Picture::decode_sheet(&bytes)
                    .and_then(|picture| self.keep(Path::new(&name), picture))
            }
        };
        let picture = picture.map_err(|error| image.error(error.to_string()))?;
        image.set("width", picture.size().width);
        image.set("height", picture.size().height);
        let clear = image.value("trans", "a colour such as ff00ff", |text| {
            Rgba::parse(&format!("#{}", text.trim_start_matches('#')))
        })?;
        Ok(Some(match clear {
            Some(clear) => {
                picture.map(|&pixel| if pixel == clear { Rgba::default() } else { pixel }).into()
            }
            None => picture,
        }))
    }
}

fn blank_sheet(first_id: u32) -> Sheet {
    Sheet {
        first_id,
        file: None,
        element: Element::new("tileset"),
        offset: IVec2::ZERO,
        grid: None,
        tiles: Default::default(),
        scaling: Scaling::None,
        fault: None,
    }
}
fn own_sprite(tile: &Element, picture: Arc<Picture>) -> Result<Sprite, InputError> {
    let whole = span(picture.size());
    let corner = UVec2::new(tile.measure("x", 0)?.unwrap_or(0), tile.measure("y", 0)?.unwrap_or(0));
    let size = UVec2::new(
        tile.measure("width", 1)?.unwrap_or(whole.x),
        tile.measure("height", 1)?.unwrap_or(whole.y),
    );
    if (corner + size).cmpgt(whole).any() {
        return Err(tile.error(format!(
            "a region of {}x{} at {},{} reaches out of its {} picture",
            size.x,
            size.y,
            corner.x,
            corner.y,
            picture.size()
        )));
    }
    Ok(Sprite { picture, corner, size })
}

/// In an isometric sheet, collision shapes are measured along the sides of a `diamond` of this size.
fn describe(tile: &Element, diamond: Option<Vec2>) -> Result<SheetTile, InputError> {
    let (class, own) = (properties::class_of(tile), properties::of(tile));
    let mut described = SheetTile {
        tags: Some(class.to_owned())
            .filter(|own| !own.is_empty())
            .into_iter()
            .chain(properties::tags(&own))
            .collect(),
        walking: properties::walking_by_properties(&own).or(properties::walking_by_name(class)),
        probability: Some(tile.number("probability", 1.0)?.max(0.0).into()),
        class: class.to_owned(),
        properties: own,
        ..SheetTile::default()
    };
    let in_pixels = |point: Vec2| {
        diamond.map_or(point, |size| {
            Vec2::new((point.x - point.y + size.y) * size.x / size.y, point.x + point.y) / 2.0
        })
    };
    for object in tile.all("objectgroup").flat_map(|group| group.all("object")) {
        let barriers = Outline::of(object)?.barriers().into_iter();
        described.shapes.extend(barriers.map(|points| points.into_iter().map(in_pixels).collect()));
    }
    for frame in tile.all("animation").flat_map(|animation| animation.all("frame")) {
        let (id, duration) = (frame.count("tileid")?, frame.count("duration")?);
        described.frames.extend(id.map(|tile| Frame { tile, milliseconds: duration.unwrap_or(0) }));
    }
    Ok(described)
}
