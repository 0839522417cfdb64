//! A tileset's own sprite sheets, as artwork.

use std::path::Path;

use glam::UVec2;
use serde::{Deserialize, Serialize};

use super::{TileSpec, TilesetSpec};
use crate::base::{Grid, Size, unknown};
use crate::files::{Element, Fault, Reader, is_default};
use crate::import::tiled::{Loader, grid_sheet, plain_map};
use crate::look::artwork::{Artwork, Gid, Stack};

/// Leaves each sheet room for all the tiles that a picture can have.
const IDS_FOR_A_SHEET: u32 = 1 << 22;
const MAX_SHEETS: usize = 60;

/// A picture with the sprites of many tiles: a PNG, JPEG, BMP or GIF.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename = "Sheet")]
pub struct SheetSpec {
    pub(super) image: String,
    tile: [u32; 2],
    #[serde(default)]
    #[serde(skip_serializing_if = "is_default")]
    margin: u32,
    #[serde(default)]
    #[serde(skip_serializing_if = "is_default")]
    spacing: u32,
}

impl SheetSpec {
    /// The picture in `file`, whose tiles are so many pixels wide and high. The first sheet's tiles give the cells their shape.
    pub fn new(file: impl Into<String>, tile: [u32; 2]) -> Self {
        Self { image: file.into(), tile, margin: 0, spacing: 0 }
    }

    /// Sets the pixels around all the tiles, and between any two.
    #[must_use]
    pub fn with_gaps(self, margin: u32, spacing: u32) -> Self {
        Self { margin, spacing, ..self }
    }
}

/// For each tile, the stack in each of its cells, if it takes its sprite from a sheet.
pub(super) type Stacks = Vec<Option<Grid<Stack>>>;

impl TilesetSpec {
    /// `None` if it has no sheets.
    pub(crate) fn read_sheets(
        &self,
        file: Option<&Path>,
        read: Reader,
    ) -> Result<Option<Artwork>, Fault> {
        let Some((_, first)) = self.sheets.0.first() else { return Ok(None) };
        if self.sheets.0.len() > MAX_SHEETS || !self.examples.is_empty() {
            return Err(Fault::new(format!(
                "there can be {MAX_SHEETS} sheets at most, and none beside examples"
            ))
            .in_field("sheets"));
        }
        let (mut loader, mut artwork) = (Loader::new(read), None::<Artwork>);
        for (name, sheet) in &self.sheets.0 {
            let own = grid_sheet(name, &sheet.image, sheet.tile.into())
                .with("margin", sheet.margin)
                .with("spacing", sheet.spacing);
            let map = plain_map(first.tile.into()).with_child(own);
            let own = loader
                .sheets(&map, file.unwrap_or(Path::new("")))
                .map_err(|cause| Fault::new(cause).in_item("sheet", name))?;
            add_sheet(&mut artwork, own);
        }
        let mut regions = Element::new("tileset")
            .with("name", "regions")
            .with("tilewidth", first.tile[0])
            .with("tileheight", first.tile[1]);
        for (name, tile) in &self.tiles.0 {
            let within = |fault: Fault| fault.in_field("region").in_item("tile", name);
            let Some((sheet, [left, top, width, height])) = &tile.region else { continue };
            let image = &self.sheets.0[self.sheet_index(sheet).map_err(within)?].image;
            let cells = tile.footprint();
            let part = UVec2::new(width / cells.width, height / cells.height);
            let first_id = regions.children.len();
            for (id, at) in (first_id..).zip(cells.coords()) {
                let [x, y] =
                    [left.saturating_add(at.x * part.x), top.saturating_add(at.y * part.y)];
                let own = Element::new("tile")
                    .with("id", id)
                    .with("x", x)
                    .with("y", y)
                    .with("width", part.x)
                    .with("height", part.y);
                regions.children.push(own.with_child(Element::new("image").with("source", image)));
            }
            // Checked at once, so that a fault is this tile's.
            let mut alone = Element::new("tileset");
            alone.children = regions.children[first_id..].into();
            let checked = loader.sheets(
                &plain_map(first.tile.into()).with_child(alone),
                file.unwrap_or(Path::new("")),
            );
            checked.map_err(|error| within(Fault::new(error.without_place())))?;
        }
        if !regions.children.is_empty() {
            let all = loader.sheets(
                &plain_map(first.tile.into()).with_child(regions),
                file.unwrap_or(Path::new("")),
            );
            add_sheet(&mut artwork, all.map_err(Fault::new)?);
        }
        Ok(artwork)
    }

    fn sheet_index(&self, name: &str) -> Result<usize, Fault> {
        self.sheets.0.get_index_of(name).ok_or_else(|| {
            Fault::about(name, unknown("sheet", name, self.sheets.0.keys().map(String::as_str)))
        })
    }

    pub(super) fn stacks(&self, artwork: Option<&Artwork>) -> Result<Stacks, Fault> {
        let mut regions = 0;
        let stacks = self.tiles.0.iter().map(|(name, tile)| {
            self.stacks_of(tile, artwork, &mut regions).map_err(|fault| fault.in_item("tile", name))
        });
        stacks.collect()
    }

    /// `regions` counts the cells of the regions so far.
    fn stacks_of(
        &self,
        tile: &TileSpec,
        artwork: Option<&Artwork>,
        regions: &mut u32,
    ) -> Result<Option<Grid<Stack>>, Fault> {
        let (cells, single) = (tile.footprint(), |id: u32| Stack::new([Gid(id)]));
        match (&tile.stack, &tile.frame, &tile.region, artwork) {
            (None, None, None, _) => Ok(None),
            (None, Some((name, index)), None, _) => {
                let at = self.sheet_index(name)?;
                let Some((sheet, count)) = artwork
                    .and_then(|own| Some((&own.sheets[at], own.sheets[at].grid.as_ref()?.count())))
                else {
                    return Ok(None);
                };
                if index % count.x + cells.width > count.x
                    || (index / count.x).saturating_add(cells.height) > count.y
                {
                    let cause = format!(
                        "frame {index} is not within sheet \"{name}\", which has {} columns and {} rows",
                        count.x, count.y
                    );
                    return Err(Fault::new(cause).in_field("frame"));
                }
                Ok(Some(Grid::from_fn(cells, |at| {
                    single(sheet.first_id + index + at.x + at.y * count.x)
                })))
            }
            (None, None, Some((name, _)), _) => {
                self.sheet_index(name)?;
                let first =
                    artwork.and_then(|own| own.sheets.last()).map_or(0, |sheet| sheet.first_id)
                        + *regions;
                *regions += cells.area() as u32;
                Ok(Some(Grid::from_fn(cells, |at| single(first + at.x + at.y * cells.width))))
            }
            (Some(text), None, None, Some(artwork)) if cells == Size::new(1, 1) => {
                let stack: Stack = text.parse().map_err(|cause| Fault::about(text, cause))?;
                if stack.gids().len() > artwork.layers.len()
                    || stack.gids().iter().any(|&gid| gid.0 != 0 && artwork.stamp(gid).is_none())
                {
                    return Err(Fault::about(
                        text,
                        format!(
                            "the stack \"{text}\" has a layer or a tile that the examples lack"
                        ),
                    ));
                }
                Ok(Some(Grid::from_fn(cells, |_| stack.clone())))
            }
            _ => Err(Fault::new(
                "give one of `frame`, `region` and `stack`. A stack needs `examples`, and is one cell",
            )),
        }
    }
}

/// `own` has one sheet.
fn add_sheet(artwork: &mut Option<Artwork>, mut own: Artwork) {
    if let Some(mut known) = artwork.take() {
        own.sheets[0].first_id = known
            .sheets
            .last()
            .map_or(1, |last| last.first_id + last.id_count().min(IDS_FOR_A_SHEET));
        known.sheets.append(&mut own.sheets);
        own.sheets = known.sheets;
    }
    *artwork = Some(own);
}
