//! A `<map>`, as artwork and the cells that show it.

use std::path::Path;

use glam::{IVec2, UVec2, Vec2};

use super::{Loader, cells};
use crate::base::NoteKind;
use crate::base::{Coord, Grid, InputError, Note, Place, Rgba, Size};
use crate::files::Element;
use crate::look::artwork::{Artwork, Gid, Layer, Stack};

const MAX_EXAMPLE_CELLS: u64 = 1 << 20;
const MAX_LAYERS: usize = 64;
const MAX_TILE_SIDE: u32 = 1024;

/// A cell is `None` where the example shows nothing at all, not even that it is empty.
pub(crate) type Example = Grid<Option<Stack>>;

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

#[derive(Default)]
struct Layers {
    looks: Vec<Layer>,
    cells: Vec<Vec<(IVec2, Gid)>>,
    cells_read: usize,
    objects: usize,
    pictures: usize,
}

impl Loader<'_> {
    /// `map` is what the file `from` holds.
    pub fn map(&mut self, map: &Element, from: &Path) -> Result<(Artwork, Example), InputError> {
        let cell =
            UVec2::new(map.required_measure("tilewidth")?, map.required_measure("tileheight")?);
        if cell.max_element() > MAX_TILE_SIDE {
            return Err(map.error(format!(
                "its tiles are {}x{}, but may be {MAX_TILE_SIDE} pixels at most",
                cell.x, cell.y
            )));
        }
        let hex_pitch = hex_pitch(map, cell)?;
        let mut sheets = map
            .all("tileset")
            .map(|entry| self.sheet(entry, from))
            .collect::<Result<Vec<_>, _>>()?;
        sheets.sort_by_key(|sheet| sheet.first_id);

        let is_infinite = map.is_on("infinite") == Some(true);
        let size = if is_infinite {
            UVec2::ZERO
        } else {
            UVec2::new(map.required_measure("width")?, map.required_measure("height")?)
        };
        let (mut layers, mut template) = (Layers::default(), map.clone());
        layers.take_from(
            &mut template,
            &Layer { name: String::new(), offset: IVec2::ZERO, tint: [1.0; 4] },
            size,
        )?;
        for (count, what) in [(layers.objects, "objects"), (layers.pictures, "image layers")] {
            let text = format!("its {what} ({count}) are left out: only tile layers are learned");
            self.notes.extend((count > 0).then(|| Note::new(NoteKind::Ignored, text, Some(from))));
        }

        let order = map.text("renderorder").filter(|_| hex_pitch.is_none()).unwrap_or_default();
        let draws_backwards = [order.starts_with("left"), order.ends_with("up")];
        let layer_looks = std::mem::take(&mut layers.looks);
        let artwork = Artwork {
            cell,
            hex_pitch,
            draws_backwards,
            sheets,
            layers: layer_looks,
            template,
            images: self.images.clone(),
        };
        let shifts_even_rows = hex_pitch.is_some() && map.text("staggerindex") == Some("even");
        let example = example(&artwork, &layers.cells, size, shifts_even_rows)?;
        Ok((artwork, example))
    }
}

fn hex_pitch(map: &Element, cell: UVec2) -> Result<Option<u32>, InputError> {
    match (map.text("orientation").unwrap_or("orthogonal"), map.text("staggeraxis")) {
        ("orthogonal", _) => Ok(None),
        ("hexagonal", Some("x")) => Err(map.error("its hexagons have flat tops (stagger axis X), but only those with a corner at the top can be learned")),
        ("hexagonal", _) => {
            let side = map.measure("hexsidelength", 0)?.unwrap_or(0).min(cell.y);
            Ok(Some(((cell.y & !1).saturating_sub(side) / 2 + side).max(1)))
        }
        (other, _) => Err(map.error(format!("it is {other}, but only orthogonal and hexagonal maps can be learned"))),
    }
}

impl Layers {
    /// Takes the cells out of a map or a group, and whatever else a result will not have.
    fn take_from(
        &mut self,
        parent: &mut Element,
        outer: &Layer,
        size: UVec2,
    ) -> Result<(), InputError> {
        self.pictures += parent.all("imagelayer").count();
        parent.children.retain(|child| {
            matches!(&*child.name, "properties" | "layer" | "group" | "objectgroup")
        });
        for child in &mut parent.children {
            match &*child.name {
                "group" => self.take_from(child, &look_of(child, outer)?, size)?,
                "layer" if self.looks.len() == MAX_LAYERS => {
                    return Err(child.error(format!("there are over {MAX_LAYERS} tile layers")));
                }
                "layer" => {
                    self.looks.push(look_of(child, outer)?);
                    self.cells.push(cells::read(child, size, &mut self.cells_read)?);
                    child.children.retain(|own| own.name != "data");
                }
                _ => {
                    self.objects += child.all("object").count();
                    child.children.retain(|own| own.name != "object");
                }
            }
        }
        Ok(())
    }
}

fn look_of(layer: &Element, outer: &Layer) -> Result<Layer, InputError> {
    // Tiled writes the opacity first.
    let colour = |text: &str| {
        let digits = text.trim_start_matches('#');
        let (alpha, rest) = digits.split_at_checked(digits.len().checked_sub(6)?)?;
        Rgba::parse(&format!("#{rest}{alpha}"))
    };
    let own =
        layer.value("tintcolor", "a colour such as #ff8800", colour)?.unwrap_or(Rgba([u8::MAX; 4]));
    let mut tint: [f32; 4] =
        std::array::from_fn(|channel| outer.tint[channel] * f32::from(own.0[channel]) / 255.0);
    tint[3] *= layer.number("opacity", 1.0)?.clamp(0.0, 1.0)
        * f32::from(layer.is_on("visible") != Some(false));
    let offset =
        Vec2::new(layer.number("offsetx", 0.0)?, layer.number("offsety", 0.0)?).round().as_ivec2();
    Ok(Layer {
        name: layer.text("name").unwrap_or_default().to_owned(),
        offset: outer.offset + offset,
        tint,
    })
}

/// A map of no `size` is infinite, and is cut down to its tiles.
fn example(
    artwork: &Artwork,
    layers: &[Vec<(IVec2, Gid)>],
    size: UVec2,
    shifts_even_rows: bool,
) -> Result<Example, InputError> {
    let places = || layers.iter().flatten().map(|&(at, _)| at);
    let [low, high] = match (size, places().next()) {
        (UVec2::ZERO, Some(first)) => {
            [places().fold(first, IVec2::min), places().fold(first, IVec2::max)]
        }
        _ => [IVec2::ZERO, size.max(UVec2::ONE).as_ivec2() - 1],
    };
    // Ours are the odd rows that are shifted.
    let needs_row = artwork.hex_pitch.is_some() && (low.y.rem_euclid(2) == 1) != shifts_even_rows;
    let corner = low - IVec2::Y * i32::from(needs_row);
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
                None => format!(
                    "has the global id {}, which is in none of the map's tilesets",
                    gid.tile()
                ),
                Some(_) if artwork.hex_pitch.is_some() && gid.turns_a_hexagon() => {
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
    Ok(Grid::from_fn(stacks.size(), |at| {
        (at.y > 0 || !needs_row).then(|| Stack::new(stacks[at].iter().copied()))
    }))
}
