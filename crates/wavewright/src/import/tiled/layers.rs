//! Takes a map's layers of all kinds out of its groups.

use std::path::Path;

use glam::{IVec2, UVec2, Vec2};

use super::{Loader, cells, properties};
use crate::base::{InputError, Note, Rgba};
use crate::files::Element;
use crate::look::artwork::{Gid, ImageLayer, Layer};

const MAX_TILE_LAYERS: usize = 64;

#[derive(Default)]
pub(super) struct Layers {
    pub of_tiles: Vec<Layer>,
    /// For each of those.
    pub cells: Vec<Vec<(IVec2, Gid)>>,
    pub of_objects: Vec<Layer>,
    /// Each with the index of its layer.
    pub objects: Vec<(usize, Element)>,
    pub of_images: Vec<ImageLayer>,
    cells_read: usize,
    count: usize,
}

impl Loader<'_> {
    /// Takes the cells and the objects out of a map or a group, and whatever else a result will not have.
    pub(super) fn take_layers(
        &mut self,
        parent: &mut Element,
        outer: &Layer,
        size: UVec2,
        from: &Path,
        all: &mut Layers,
    ) -> Result<(), InputError> {
        parent.children.retain(|child| {
            matches!(&*child.name, "properties" | "layer" | "group" | "objectgroup" | "imagelayer")
        });
        for child in parent.children.iter_mut().filter(|child| child.name != "properties") {
            let look = look_of(child, outer, all.count)?;
            all.count += 1;
            match &*child.name {
                "group" => self.take_layers(child, &look, size, from, all)?,
                "layer" if all.of_tiles.len() == MAX_TILE_LAYERS => {
                    return Err(
                        child.error(format!("there are over {MAX_TILE_LAYERS} tile layers"))
                    );
                }
                "layer" => {
                    all.of_tiles.push(look);
                    all.cells.push(cells::read(child, size, &mut all.cells_read)?);
                    child.children.retain(|own| own.name != "data");
                }
                "objectgroup" => {
                    let objects = child.children.extract_if(.., |own| own.name == "object");
                    all.objects.extend(objects.map(|object| (all.of_objects.len(), object)));
                    all.of_objects.push(look);
                }
                _ => {
                    let repeats =
                        ["repeatx", "repeaty"].map(|name| child.is_on(name) == Some(true));
                    match self.picture_in(child, from) {
                        Ok(picture) => all.of_images.extend(picture.map(|picture| ImageLayer {
                            look,
                            picture,
                            repeats,
                        })),
                        Err(fault) => self.notes.push(left_out(
                            fault,
                            &format!("the image layer \"{}\" is not drawn", look.name),
                            from,
                        )),
                    }
                }
            }
        }
        Ok(())
    }
}

/// Says what follows from a file that cannot be read, when a level can do without it.
pub(super) fn left_out(fault: InputError, outcome: &str, from: &Path) -> Note {
    let place = fault.place();
    let message = InputError::from(fault.without_place().after(format_args!("{outcome}: ")));
    Note::ignored(place.into_iter().fold(message, InputError::at).in_file(from))
}

fn look_of(layer: &Element, outer: &Layer, rank: usize) -> Result<Layer, InputError> {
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
    let pair = |[x, y]: [&str; 2], usual| {
        Ok::<_, InputError>(Vec2::new(layer.number(x, usual)?, layer.number(y, usual)?))
    };
    // An image layer's offset was once its position.
    let is_old_image = layer.name == "imagelayer" && layer.text("offsetx").is_none();
    let offset = pair(if is_old_image { ["x", "y"] } else { ["offsetx", "offsety"] }, 0.0)?;
    let name = layer.text("name").unwrap_or_default();
    let by_name =
        [name, properties::class_of(layer)].into_iter().find_map(properties::walking_by_name);
    Ok(Layer {
        name: name.to_owned(),
        offset: outer.offset + offset.round().as_ivec2(),
        tint,
        parallax: outer.parallax * pair(["parallaxx", "parallaxy"], 1.0)?,
        rank,
        walking: properties::walking_by_properties(&properties::of(layer))
            .or(by_name)
            .or(outer.walking),
    })
}
