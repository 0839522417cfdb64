//! A `<tileset>`.

use std::path::Path;
use std::sync::Arc;

use glam::{IVec2, UVec2, Vec2};

use super::{Loader, parse};
use crate::base::{InputError, Picture, Rgba};
use crate::files::{Element, named_file};
use crate::look::artwork::{Gid, Sheet, SheetGrid, SheetTile, Sprite, span};

/// The properties that say whether a tile can be walked on, and what they mean when they are true.
const WALKING: [(&str, bool); 8] = [
    ("walkable", true),
    ("passable", true),
    ("solid", false),
    ("blocked", false),
    ("collides", false),
    ("collision", false),
    ("collide", false),
    ("obstacle", false),
];
const SIDES_OF_AN_ELLIPSE: u32 = 12;

impl Loader<'_> {
    /// `entry` is in the file `from`, and either is the sheet or names it.
    pub(super) fn sheet(&mut self, entry: &Element, from: &Path) -> Result<Sheet, InputError> {
        let first_id = entry.value("firstgid", "a number from 1 up", |text| {
            text.parse().ok().filter(|id| (1..Gid::LAST).contains(id))
        })?;
        let first_id = first_id.unwrap_or(1);
        let Some(source) = entry.text("source") else {
            return self.own_sheet(entry.clone(), first_id, from);
        };
        let file = named_file(from.parent().unwrap_or(Path::new("")), source)?;
        let sheet = (self.read)(&file).and_then(|bytes| parse(&bytes)).and_then(|element| {
            if element.name != "tileset" {
                return Err(element.error("expected a tileset, but this is a map"));
            }
            self.own_sheet(element, first_id, &file)
        });
        let sheet = sheet.map_err(|error| entry.error(error.in_file(&file).to_string()))?;
        Ok(Sheet { file: Some(file), ..sheet })
    }

    fn own_sheet(
        &mut self,
        mut element: Element,
        first_id: u32,
        from: &Path,
    ) -> Result<Sheet, InputError> {
        let mut grid = None;
        if let Some(picture) = self.picture_in(&mut element, from)? {
            let tile = UVec2::new(
                element.required_measure("tilewidth")?,
                element.required_measure("tileheight")?,
            );
            let [margin, spacing] = ["margin", "spacing"].map(|name| element.measure(name, 0));
            let own = SheetGrid {
                picture,
                tile,
                margin: margin?.unwrap_or(0),
                spacing: spacing?.unwrap_or(0),
            };
            if own.count().min_element() == 0 {
                return Err(element.error(format!(
                    "the sheet is {}, too small for a tile of {}x{}",
                    own.picture.size(),
                    tile.x,
                    tile.y
                )));
            }
            // Some programs write these wrongly, and Tiled goes by the picture too.
            element.set("columns", own.count().x);
            element.set("tilecount", own.count().element_product());
            grid = Some(own);
        }
        let offset = match element.child("tileoffset") {
            Some(offset) => {
                IVec2::new(offset.number("x", 0.0)? as i32, offset.number("y", 0.0)? as i32)
            }
            None => IVec2::ZERO,
        };
        let mut tiles = std::collections::BTreeMap::new();
        for tile in element.children.iter_mut().filter(|child| child.name == "tile") {
            let id = tile.value("id", "a tile's number", |text| {
                text.parse::<u32>().ok().filter(|&id| id < Gid::LAST)
            })?;
            let id = id.ok_or_else(|| tile.error("<tile> needs the attribute \"id\""))?;
            let own = self
                .picture_in(tile, from)?
                .map(|picture| own_sprite(tile, picture))
                .transpose()?;
            tiles.insert(id, SheetTile { own, ..describe(tile)? });
        }
        Ok(Sheet { first_id, file: None, element, offset, grid, tiles })
    }

    /// Reads the `<image>` of an element, and has it named by the path that it was read by.
    fn picture_in(
        &mut self,
        owner: &mut Element,
        from: &Path,
    ) -> Result<Option<Arc<Picture>>, InputError> {
        let Some(image) = owner.children.iter_mut().find(|child| child.name == "image") else {
            return Ok(None);
        };
        let file = named_file(from.parent().unwrap_or(Path::new("")), image.required("source")?)?;
        let picture = self.image(&file).map_err(|error| image.error(error.to_string()))?;
        image.set("source", file.display());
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

fn describe(tile: &Element) -> Result<SheetTile, InputError> {
    let class = tile.text("class").or(tile.text("type")).filter(|class| !class.is_empty());
    let mut described =
        SheetTile { tags: class.into_iter().map(str::to_owned).collect(), ..SheetTile::default() };
    for property in tile.all("properties").flat_map(|all| all.all("property")) {
        let (name, value) =
            (property.required("name")?, property.text("value").unwrap_or(property.content.trim()));
        described.tags.extend(match value {
            "false" => None,
            "true" | "" => Some(name.to_owned()),
            value => Some(format!("{name}={value}")),
        });
        if let Some((_, meaning)) =
            WALKING.iter().find(|(known, _)| name.eq_ignore_ascii_case(known))
        {
            described.is_walkable = Some(*meaning != matches!(value, "false" | "0" | "no"));
        }
    }
    for object in tile.all("objectgroup").flat_map(|group| group.all("object")) {
        described.shapes.extend(Some(outline(object)?).filter(|outline| outline.len() > 2));
    }
    let frame = tile.child("animation").and_then(|animation| animation.child("frame"));
    described.first_frame = frame.map(|frame| frame.count("tileid")).transpose()?.flatten();
    described.probability = Some(tile.number("probability", 1.0)?.max(0.0).into());
    Ok(described)
}

/// A point has none.
fn outline(object: &Element) -> Result<Vec<Vec2>, InputError> {
    let pair = |first, second| {
        Ok::<_, InputError>(Vec2::new(object.number(first, 0.0)?, object.number(second, 0.0)?))
    };
    let turn = |radians: f32| Vec2::new(libm::cosf(radians), libm::sinf(radians));
    let (corner, size, rotation) = (
        pair("x", "y")?,
        pair("width", "height")?,
        turn(object.number("rotation", 0.0)?.to_radians()),
    );
    let points: Vec<Vec2> = if let Some(line) = object.child("polygon").or(object.child("polyline"))
    {
        let point = |text: &str| {
            let (x, y) = text.split_once(',')?;
            Some(Vec2::new(x.parse().ok()?, y.parse().ok()?))
                .filter(|point| point.abs().cmple(Vec2::splat(1e6)).all())
        };
        line.value("points", "points such as 0,0 8,4", |text| {
            text.split_whitespace().map(point).collect()
        })?
        .unwrap_or_default()
    } else if size.min_element() <= 0.0 {
        Vec::new()
    } else if object.child("ellipse").is_some() {
        let step = std::f32::consts::TAU / SIDES_OF_AN_ELLIPSE as f32;
        (0..SIDES_OF_AN_ELLIPSE).map(|side| (turn(side as f32 * step) + 1.0) * size / 2.0).collect()
    } else {
        [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y].map(|unit| unit * size).into()
    };
    Ok(points.into_iter().map(|point| corner + rotation.rotate(point)).collect())
}
