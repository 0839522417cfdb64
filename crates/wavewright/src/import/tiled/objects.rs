//! An `<object>` of a map.

use std::path::{Path, PathBuf};

use glam::{I64Vec2, Vec2};

use super::layers::left_out;
use super::outline::Outline;
use super::{Loader, folder_of, parse, properties};
use crate::base::{InputError, Size};
use crate::files::{Element, named_file, path_from};
use crate::look::artwork::{Artwork, ExampleObject, Gid, ObjectShape, Walking, span};
use crate::space::Arrangement;

/// An object up to so many cells high belongs to the cell of its foot, and a larger one to that of its middle.
const CELLS_OF_A_STANDING_OBJECT: f32 = 4.0;

#[derive(Clone)]
pub(super) struct Template {
    object: Element,
    /// The file and the first id of the sheet that its `gid` is of.
    sheet: Option<(PathBuf, u32)>,
}

/// Which of a map's cells its example has.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub corner: I64Vec2,
    pub size: Size,
}

impl Loader<'_> {
    /// `None` for one that has to be left out, which gets a note.
    pub(super) fn object(
        &mut self,
        (layer, mut element): (usize, Element),
        artwork: &Artwork,
        extent: Extent,
        from: &Path,
    ) -> Result<Option<ExampleObject>, InputError> {
        let id = element.count("id")?.unwrap_or(0);
        let read =
            self.apply_template(&mut element, artwork, from).and_then(|()| {
                let gid = Gid(element.count("gid")?.unwrap_or(0)).cleaned();
                match artwork.stamp(gid) {
                    None if gid.0 != 0 => Err(element
                        .error(format!("its tile {}", super::map::why_missing(artwork, gid)))),
                    _ => Ok(gid),
                }
            });
        let gid = match read {
            Ok(gid) => gid,
            Err(fault) => {
                self.notes.push(left_out(fault, &format!("object {id} is left out"), from));
                return Ok(None);
            }
        };
        let (cells, tile, mut outline) = (artwork.cells, artwork.tile(gid), Outline::of(&element)?);
        let flat = if gid.0 == 0 {
            outline.points.iter().map(|&point| cells.of_objects() * point).collect()
        } else {
            sprite_corners(artwork, gid, &mut outline)
        };
        let mut own = properties::of(&element);
        let inherited: Vec<_> = tile
            .iter()
            .flat_map(|tile| &tile.properties)
            .filter(|(name, _)| own.iter().all(|(known, _)| known != name))
            .cloned()
            .collect();
        own.extend(inherited);
        properties::resolve_files(&mut element, folder_of(from));
        let name = element.text("name").unwrap_or_default().to_owned();
        let class = Some(properties::class_of(&element))
            .filter(|own| !own.is_empty())
            .or(tile.map(|tile| &*tile.class))
            .unwrap_or_default()
            .to_owned();
        let is_wall = |name: &str| {
            matches!(&*crate::base::words(name).concat(), "wall" | "walls")
                .then_some(Walking::Obstacle)
        };
        let names = [&*class, &name, &artwork.object_layers[layer].name];
        let walking = properties::walking_by_properties(&own)
            .or(names[..2].iter().copied().find_map(properties::walking_by_name))
            .or(artwork.object_layers[layer].walking)
            .or(names.into_iter().find_map(is_wall));
        let mut object = ExampleObject {
            example: 0,
            id,
            layer,
            name,
            class,
            properties: own,
            shape: outline.shape,
            gid,
            cell: I64Vec2::ZERO,
            offset: outline.origin - extent.corner_for_objects(artwork),
            size: outline.size,
            rotation: outline.rotation,
            outline: flat.into_iter().map(|point| outline.turned(point)).collect(),
            is_visible: element.is_on("visible") != Some(false),
            is_solid: walking.map_or(tile.is_some_and(|tile| !tile.shapes.is_empty()), |own| {
                own == Walking::Obstacle
            }),
            element,
        };
        let last = span(extent.size).as_i64vec2() - 1;
        object.cell = cells.cell_at(anchor(&object, artwork)).clamp(I64Vec2::ZERO, last);
        object.offset -= cells.corner_for_objects(object.cell);
        Ok(Some(object))
    }

    /// Gives an object all that its template says and it does not.
    fn apply_template(
        &mut self,
        object: &mut Element,
        artwork: &Artwork,
        from: &Path,
    ) -> Result<(), InputError> {
        let Some(name) = object.attributes.shift_remove("template") else { return Ok(()) };
        let file = named_file(folder_of(from), &name)?;
        let Template { object: mut usual, sheet } =
            self.template(&file).map_err(|error| object.error(error.in_file(&file).to_string()))?;
        if let Some((gid, (own_file, first_id))) = usual.count::<u32>("gid")?.map(Gid).zip(sheet) {
            let is_it = |other: &Path| plain(other) == plain(&own_file);
            let sheet =
                artwork.sheets.iter().find(|sheet| sheet.file.as_deref().is_some_and(is_it));
            let sheet = sheet.ok_or_else(|| {
                object
                    .error(format!("the map lacks its template's tileset, {}", own_file.display()))
            })?;
            usual.set(
                "gid",
                gid.with_tile(
                    (gid.tile().saturating_sub(first_id) + sheet.first_id).min(Gid::LAST),
                )
                .0,
            );
        }
        // Its files are named from the template's folder, and the object's from the map's.
        properties::resolve_files(
            &mut usual,
            Path::new(&path_from(folder_of(from), folder_of(&file))),
        );
        for (attribute, value) in usual.attributes {
            object.attributes.entry(attribute).or_insert(value);
        }
        let has_shape = object.children.iter().any(|own| own.name != "properties");
        for child in usual.children {
            match object.children.iter_mut().find(|own| own.name == "properties") {
                Some(own) if child.name == "properties" => {
                    let is_new = |usual: &Element| {
                        own.all("property").all(|known| known.text("name") != usual.text("name"))
                    };
                    let new: Vec<_> = child.children.into_iter().filter(is_new).collect();
                    own.children.extend(new);
                }
                _ if child.name == "properties" || !has_shape => object.children.push(child),
                _ => {}
            }
        }
        Ok(())
    }

    fn template(&mut self, file: &Path) -> Result<Template, InputError> {
        if let Some(known) = self.templates.get(file) {
            return Ok(known.clone());
        }
        let root = parse(&(self.read)(file)?, file)?;
        let object = root
            .child("object")
            .ok_or_else(|| root.error("this is no template: it has no object"))?
            .clone();
        let sheet = match root.child("tileset") {
            Some(own) => Some((
                named_file(folder_of(file), own.required("source")?)?,
                own.count("firstgid")?.unwrap_or(1),
            )),
            None => None,
        };
        Ok(self.templates.entry(file.to_owned()).or_insert(Template { object, sheet }).clone())
    }
}

/// Without any `..` that follows a name.
fn plain(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            std::path::Component::CurDir => {}
            std::path::Component::ParentDir if plain.file_name().is_some() => _ = plain.pop(),
            _ => plain.push(part),
        }
    }
    plain
}

impl Extent {
    /// Its first row and column are never shifted ones.
    fn corner_for_objects(self, artwork: &Artwork) -> Vec2 {
        match artwork.cells.arrangement {
            Arrangement::Isometric => artwork.cells.corner_for_objects(self.corner),
            _ => self.corner.as_vec2() * artwork.cells.pitch().as_vec2(),
        }
    }
}

/// From its origin. It also gives `outline` the sprite's shape and size.
fn sprite_corners(artwork: &Artwork, gid: Gid, outline: &mut Outline) -> Vec<Vec2> {
    let Some(((sheet, _), stamp)) = artwork.find(gid).zip(artwork.stamp(gid)) else {
        return Vec::new();
    };
    let own = stamp.sprite.size.as_vec2();
    (outline.shape, outline.size) =
        (ObjectShape::Tile, if outline.size.min_element() > 0.0 { outline.size } else { own });
    let usual =
        if artwork.cells.arrangement == Arrangement::Isometric { "bottom" } else { "bottomleft" };
    let alignment =
        sheet.element.text("objectalignment").filter(|&own| own != "unspecified").unwrap_or(usual);
    let share = |first: &str, last: &str| {
        if alignment.contains(first) {
            0.0
        } else if alignment.contains(last) {
            1.0
        } else {
            0.5
        }
    };
    let origin = Vec2::new(share("left", "right"), share("top", "bottom"));
    let shift = sheet.offset.as_vec2() / own - origin;
    [Vec2::ZERO, Vec2::Y, Vec2::ONE, Vec2::X].map(|corner| (corner + shift) * outline.size).into()
}

/// The point whose cell it belongs to.
fn anchor(object: &ExampleObject, artwork: &Artwork) -> Vec2 {
    let (points, cell) = (object.points(artwork.cells), artwork.cells.size.as_vec2());
    let [low, high] = points
        .iter()
        .fold([Vec2::MAX, Vec2::MIN], |[low, high], &point| [low.min(point), high.max(point)]);
    let (middle, height) = ((low + high) / 2.0, high.y - low.y);
    match object.shape {
        ObjectShape::Polyline => points[0],
        _ if height > CELLS_OF_A_STANDING_OBJECT * cell.y || object.is_blocker() => middle,
        _ => middle.with_y(high.y - height.min(cell.y) / 2.0),
    }
}
