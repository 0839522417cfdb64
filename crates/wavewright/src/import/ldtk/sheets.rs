//! A project's tilesets, and a sheet of plain colours for each IntGrid layer.

use std::collections::HashMap;
use std::path::Path;

use glam::{UVec2, Vec2};
use serde_json::Value;

use super::{list, measure, text, within};
use crate::base::words;
use crate::base::{InputError, Picture, Rgba, Size};
use crate::files::Element;
use crate::import::tiled::properties::walking_by_name;
use crate::import::tiled::{Loader, folder_of, grid_sheet};
use crate::look::artwork::{Gid, Walking};

const MAX_VALUE: u32 = 1024;
/// IntGrid values of these names stop walkers, whatever their layer is called.
const WALLS: [&str; 4] = ["wall", "walls", "block", "blocks"];
/// And these do not, even in a layer that is named for collision.
const WAYS: [&str; 8] = ["ladder", "ladders", "rope", "vine", "door", "stairs", "floor", "empty"];

#[derive(Clone, Copy)]
struct Grid {
    first_id: u32,
    tile: u32,
    spacing: u32,
    padding: u32,
    count: UVec2,
}

#[derive(Default)]
pub(super) struct Sheets {
    pub elements: Vec<Element>,
    /// By uid.
    grids: HashMap<i64, Grid>,
    ids: u32,
}

pub(super) fn property(name: &str, kind: &str, value: impl ToString) -> Element {
    Element::new("property").with("name", name).with("type", kind).with("value", value)
}

impl Sheets {
    /// The icons that are built into LDtk have no file, and are left out.
    pub fn of(project: &Value) -> Result<Self, InputError> {
        let mut sheets = Self::default();
        for tileset in
            list(&project["defs"], "tilesets").iter().filter(|own| own["relPath"].is_string())
        {
            sheets.add_tileset(tileset).map_err(within("tileset", tileset))?;
        }
        Ok(sheets)
    }

    fn add(&mut self, sheet: Element, count: u32) -> Result<u32, InputError> {
        let first_id = self.ids + 1;
        self.ids = self
            .ids
            .checked_add(count)
            .filter(|&all| all < Gid::LAST)
            .ok_or_else(|| InputError::new("it has too many tiles"))?;
        self.elements.push(sheet.with("firstgid", first_id));
        Ok(first_id)
    }

    fn add_tileset(&mut self, tileset: &Value) -> Result<(), InputError> {
        let (tile, spacing, padding) = (
            measure(tileset, "tileGridSize", 1)?,
            measure(tileset, "spacing", 0)?,
            measure(tileset, "padding", 0)?,
        );
        let size = UVec2::new(measure(tileset, "pxWid", 0)?, measure(tileset, "pxHei", 0)?);
        let count = (size.saturating_sub(UVec2::splat(padding)) + spacing) / (tile + spacing);
        let mut sheet =
            grid_sheet(text(tileset, "identifier"), text(tileset, "relPath"), UVec2::splat(tile))
                .with("margin", padding)
                .with("spacing", spacing);
        sheet.children[0].set("width", size.x);
        let mut tags: indexmap::IndexMap<u32, Element> = Default::default();
        for tag in list(tileset, "enumTags") {
            for id in list(tag, "tileIds").iter().filter_map(|id| u32::try_from(id.as_u64()?).ok())
            {
                // LDtk also counts a column that the picture's edge cuts off.
                let columns = measure(tileset, "__cWid", 1).unwrap_or(count.x.max(1));
                let own = tags
                    .entry((id / columns).saturating_mul(count.x).saturating_add(id % columns))
                    .or_insert_with(|| Element::new("properties"));
                own.children.push(property(text(tag, "enumValueId"), "bool", true));
            }
        }
        sheet.children.extend(
            tags.into_iter().map(|(id, own)| Element::new("tile").with("id", id).with_child(own)),
        );
        let first_id = self.add(sheet, count.x.saturating_mul(count.y).max(1))?;
        self.grids.insert(
            tileset["uid"].as_i64().unwrap_or(-1),
            Grid { first_id, tile, spacing, padding, count },
        );
        Ok(())
    }

    /// Gives the id of the value 1.
    pub fn add_values(
        &mut self,
        layer: &Value,
        grid: u32,
        file: &Path,
        loader: &mut Loader,
    ) -> Result<u32, InputError> {
        let (name, values) = (text(layer, "identifier"), list(layer, "intGridValues"));
        let source = format!(
            "{}#values-{}",
            file.file_name().unwrap_or_default().display(),
            self.elements.len()
        );
        let (mut sheet, mut colours) = (grid_sheet(name, &source, UVec2::splat(grid)), Vec::new());
        for own in values {
            let value = Some(measure(own, "value", 1)?).filter(|&value| value <= MAX_VALUE);
            let id = value
                .ok_or_else(|| InputError::new(format!("its values may be {MAX_VALUE} at most")))?
                as usize
                - 1;
            colours.resize(colours.len().max(id + 1), Rgba::default());
            colours[id] = Rgba::parse(text(own, "color")).unwrap_or(Rgba::hex(0));
            let class = own["identifier"]
                .as_str()
                .map_or_else(|| format!("{name}={}", id + 1), str::to_owned);
            let is_one_of =
                |list: &[&str]| words(&class).iter().any(|word| list.contains(&word.as_str()));
            let is_solid = is_one_of(&WALLS)
                || walking_by_name(name) == Some(Walking::Obstacle) && !is_one_of(&WAYS);
            let mut tile = Element::new("tile").with("id", id).with("type", &class);
            tile.children.extend(
                is_solid.then(|| {
                    Element::new("properties").with_child(property("solid", "bool", true))
                }),
            );
            sheet.children.push(tile);
        }
        let count = colours.len().max(1) as u32;
        let colour = |at: crate::base::Coord| {
            colours.get((at.x / grid) as usize).copied().unwrap_or_default()
        };
        if u64::from(count) * u64::from(grid).pow(2) > 1 << 24 {
            return Err(InputError::new("it has too many values for cells of its size"));
        }
        loader.keep(
            &folder_of(file).join(&source),
            Picture::from_fn(Size::new(count * grid, grid), colour),
        )?;
        self.add(sheet, count)
    }

    /// The size of a tileset's tiles.
    pub fn tile_size(&self, uid: &Value) -> Option<u32> {
        Some(self.grids.get(&uid.as_i64()?)?.tile)
    }

    /// The tile that begins at a pixel of the tileset with this uid.
    pub fn tile_at(&self, uid: &Value, pixel: Vec2) -> Option<Gid> {
        let grid = self.grids.get(&uid.as_i64()?)?;
        let place = (pixel.as_uvec2().saturating_sub(UVec2::splat(grid.padding)))
            / (grid.tile + grid.spacing);
        place.cmplt(grid.count).all().then(|| Gid(grid.first_id + place.y * grid.count.x + place.x))
    }
}
