//! A `<map>`, as artwork and the cells that show it.

use std::path::Path;

use glam::{IVec2, UVec2};

use super::layers::{Layers, left_out};
use super::objects::Extent;
use super::{Loader, folder_of, properties};
use crate::base::{Coord, Grid, InputError, Place, Size};
use crate::files::Element;
use crate::look::artwork::{Artwork, CellGeometry, Example, Gid, Layer, Stack};
use crate::space::{Arrangement, Tiling};

const MAX_EXAMPLE_CELLS: u64 = 1 << 20;
const MAX_OBJECTS: usize = 20_000;
const MAX_TILE_SIDE: u32 = 1024;
/// A map of one empty layer, on which to put sheets.
pub(crate) fn plain_map(cell: UVec2) -> Element {
    let map = Element::new("map")
        .with("version", "1.8")
        .with("orientation", "orthogonal")
        .with("renderorder", "right-down");
    let map =
        map.with("width", 1).with("height", 1).with("tilewidth", cell.x).with("tileheight", cell.y);
    map.with_child(Element::new("layer").with("name", "Tiles"))
}

impl Loader<'_> {
    /// Like [`map`](Self::map), for one that is only there to hold sheets. So all of them must be sound.
    pub fn sheets(&mut self, map: &Element, from: &Path) -> Result<Artwork, InputError> {
        let notes = self.notes.len();
        let (artwork, _) = self.map(map, from)?;
        if let Some(fault) = faults(&artwork).next() {
            self.notes.truncate(notes);
            return Err(fault.clone());
        }
        Ok(artwork)
    }

    /// `map` is what the file `from` holds.
    pub fn map(&mut self, map: &Element, from: &Path) -> Result<(Artwork, Example), InputError> {
        let cells = geometry(map)?;
        let mut sheets = map
            .all("tileset")
            .map(|entry| self.sheet(entry, from))
            .collect::<Result<Vec<_>, _>>()?;
        sheets.sort_by_key(|sheet| sheet.first_id);

        let size = if map.is_on("infinite") == Some(true) {
            UVec2::ZERO
        } else {
            UVec2::new(map.required_measure("width")?, map.required_measure("height")?)
        };
        let (mut layers, mut template) = (Layers::default(), map.clone());
        self.take_layers(&mut template, &Layer::plain("", 0), size, from, &mut layers)?;
        properties::resolve_files(&mut template, folder_of(from));
        if layers.objects.len() > MAX_OBJECTS {
            return Err(InputError::new(format!(
                "it has over {MAX_OBJECTS} objects: use a part of the map"
            )));
        }
        let mut artwork = Artwork {
            cells,
            sheets,
            layers: layers.of_tiles,
            object_layers: layers.of_objects,
            image_layers: layers.of_images,
            objects: Vec::new(),
            object_rules: Default::default(),
            ldtk: None,
            template,
            images: self.images.clone(),
        };
        let (example, extent) =
            example(&artwork, &layers.cells, size, map.text("staggerindex") == Some("even"))?;
        for object in layers.objects {
            let object = self.object(object, &artwork, extent, from)?;
            artwork.objects.extend(object);
        }
        let unused = faults(&artwork).map(|fault| {
            left_out(fault.clone(), "a file that no tile layer uses is left out", from)
        });
        self.notes.extend(unused);
        Ok((artwork, example))
    }
}

/// Of the sheets and pictures that could not be read.
fn faults(artwork: &Artwork) -> impl Iterator<Item = &InputError> {
    artwork.sheets.iter().flat_map(|sheet| {
        sheet.fault.iter().chain(sheet.tiles.values().flat_map(|tile| &tile.fault))
    })
}

/// Goes on from "the tile".
pub(super) fn why_missing(artwork: &Artwork, gid: Gid) -> String {
    let fault = artwork.find(gid).and_then(|(sheet, id)| {
        sheet.fault.as_ref().or_else(|| sheet.tiles.get(&id)?.fault.as_ref())
    });
    match fault {
        Some(fault) => format!("needs a file that cannot be used: {fault}"),
        None => format!("has the global id {}, which is in none of the map's tilesets", gid.tile()),
    }
}

fn geometry(map: &Element) -> Result<CellGeometry, InputError> {
    let size = UVec2::new(map.required_measure("tilewidth")?, map.required_measure("tileheight")?);
    if size.max_element() > MAX_TILE_SIDE {
        return Err(map.error(format!(
            "its tiles are {}x{}, but may be {MAX_TILE_SIDE} pixels at most",
            size.x, size.y
        )));
    }
    let by_columns = map.text("staggeraxis") == Some("x");
    let arrangement = match (map.text("orientation").unwrap_or("orthogonal"), by_columns) {
        ("orthogonal", _) => Arrangement::Squares,
        ("isometric", _) => Arrangement::Isometric,
        ("hexagonal", false) => Arrangement::HexRows,
        ("hexagonal", true) => Arrangement::HexColumns,
        ("staggered", false) => Arrangement::StaggeredRows,
        ("staggered", true) => Arrangement::StaggeredColumns,
        (other, _) => {
            return Err(map.error(format!(
                "it is {other}, but must be orthogonal, isometric, staggered or hexagonal"
            )));
        }
    };
    if arrangement != Arrangement::Squares && size.min_element() < 2 {
        return Err(map.error("its tiles must be two pixels or more each way"));
    }
    let side = match arrangement.tiling() {
        Tiling::Hex => map.measure("hexsidelength", 0)?.unwrap_or(0).min(if by_columns {
            size.x
        } else {
            size.y
        }),
        Tiling::Square => 0,
    };
    let order =
        map.text("renderorder").filter(|_| arrangement == Arrangement::Squares).unwrap_or_default();
    Ok(CellGeometry {
        arrangement,
        size,
        side,
        draws_backwards: [order.starts_with("left"), order.ends_with("up")],
    })
}

/// A map of no `size` is infinite, and is cut down to its tiles.
fn example(
    artwork: &Artwork,
    layers: &[Vec<(IVec2, Gid)>],
    size: UVec2,
    shifts_even: bool,
) -> Result<(Example, Extent), InputError> {
    let places = || layers.iter().flatten().map(|&(at, _)| at);
    let [low, high] = match (size, places().next()) {
        (UVec2::ZERO, Some(first)) => {
            [places().fold(first, IVec2::min), places().fold(first, IVec2::max)]
        }
        _ => [IVec2::ZERO, size.max(UVec2::ONE).as_ivec2() - 1],
    };
    // Ours are the odd rows or columns that are shifted, so the example may need a blank one first.
    let staggers = artwork.cells.arrangement.staggers();
    let blank =
        IVec2::from([0, 1].map(|axis| {
            i32::from(staggers[axis] && (low[axis].rem_euclid(2) == 1) != shifts_even)
        }));
    let corner = low - blank;
    let extent = (high - corner + 1).as_uvec2();
    if extent.as_u64vec2().element_product() > MAX_EXAMPLE_CELLS {
        return Err(InputError::new(format!(
            "the map is {}x{}, but an example may have {MAX_EXAMPLE_CELLS} cells at most",
            extent.x, extent.y
        )));
    }
    let mut stacks = Grid::from_fn(Size::new(extent.x, extent.y), |_| Vec::new());
    for (index, cells) in layers.iter().enumerate() {
        for &(at, gid) in cells.iter().filter(|(at, _)| at.cmpge(low).all() && at.cmple(high).all())
        {
            let place = Coord::new((at.x - corner.x) as u32, (at.y - corner.y) as u32);
            let cause = match artwork.stamp(gid) {
                None => why_missing(artwork, gid),
                Some(_) if artwork.tiling() == Tiling::Hex && gid.turns_a_hexagon() => {
                    "is a turned hexagon: use a tile that is drawn that way".to_owned()
                }
                Some(_) => {
                    stacks[place].resize(index, Gid(0));
                    stacks[place].push(gid.cleaned());
                    continue;
                }
            };
            let cause = format!(
                "layer \"{}\": the tile at {},{} {cause}",
                artwork.layers[index].name, at.x, at.y
            );
            return Err(InputError::new(cause).at(Place::Cell(place)));
        }
    }
    let is_shown = |at: Coord| at.x as i32 >= blank.x && at.y as i32 >= blank.y;
    let example = Grid::from_fn(stacks.size(), |at| {
        is_shown(at).then(|| Stack::new(stacks[at].iter().copied()))
    });
    Ok((example, Extent { corner: corner.as_i64vec2(), size: stacks.size() }))
}
