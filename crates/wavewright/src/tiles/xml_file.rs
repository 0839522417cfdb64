//! The XML tilesets of Gumin's WaveFunctionCollapse.

use std::path::{Path, PathBuf};

use indexmap::{IndexMap, IndexSet};

use super::Tileset;
use super::symmetry::{Symmetry, view_picture};
use super::tileset::{Pair, Tile, Variant, is_weight};
use crate::files::Element;
use crate::solver::{Axis, Rules};
use crate::{InputError, Picture, Size};

const MAX_PICTURE_PIXELS: usize = 64 << 20;

struct Reader {
    tileset: Tileset,
    /// One for each tile.
    symmetries: Vec<Symmetry>,
    folder: PathBuf,
    /// Whether each variant has a picture of its own.
    is_unique: bool,
    picture_size: Option<Size>,
    variants: usize,
}

pub(super) fn load(file: &Path) -> Result<Tileset, InputError> {
    let root = Element::load(file, "set")?;
    // Older files state their pictures' size, which the pictures tell as well.
    root.allow_only(&["unique", "size"], &["tiles", "neighbors", "subsets"])?;
    let mut reader = Reader {
        tileset: Tileset {
            tiles: IndexMap::new(),
            pairs: [].into(),
            subsets: IndexMap::new(),
            file: Some(file.to_owned()),
        },
        symmetries: Vec::new(),
        folder: file.with_extension(""),
        is_unique: root.flag("unique")?.unwrap_or(false),
        picture_size: None,
        variants: 0,
    };
    items(&root, "tiles", "tile")?.into_iter().try_for_each(|tile| reader.add_tile(tile))?;
    if reader.symmetries.is_empty() {
        return Err(root.error("the tileset has no tiles: list them in <tiles>"));
    }
    let mut pairs = IndexSet::new();
    for neighbor in items(&root, "neighbors", "neighbor")? {
        pairs.extend(reader.pairs(neighbor)?);
    }
    items(&root, "subsets", "subset")?
        .into_iter()
        .try_for_each(|subset| reader.add_subset(subset))?;
    Ok(Tileset { pairs: pairs.into_iter().collect(), ..reader.tileset })
}

fn items<'a>(root: &'a Element, list: &str, item: &str) -> Result<Vec<&'a Element>, InputError> {
    let lists = || root.children.iter().filter(|child| child.name == list);
    lists().try_for_each(|list| list.allow_only(&[], &[item]))?;
    Ok(lists().flat_map(|list| &list.children).collect())
}

impl Reader {
    fn add_tile(&mut self, element: &Element) -> Result<(), InputError> {
        element.allow_only(&["name", "symmetry", "weight"], &[])?;
        let name = element.required("name")?;
        if self.tileset.tiles.contains_key(name) {
            return Err(element.error(format!("there is a tile \"{name}\" already")));
        }
        let symmetry = element
            .value("symmetry", "one of X, I, \\, L, T and F", Symmetry::of_letter)?
            .unwrap_or(Symmetry::FULL);
        let weight =
            element.value("weight", "a number from 0 up, with a point for decimals", |text| {
                text.parse().ok().filter(|&weight| is_weight(weight))
            })?;
        self.variants += usize::from(symmetry.variants());
        if self.variants > Rules::MAX_STATES {
            return Err(
                element.error(format!("the tiles have over {} variants", Rules::MAX_STATES))
            );
        }
        let pictures = self
            .pictures(name, symmetry)
            .map_err(|error| element.error(format!("tile \"{name}\": {error}")))?;
        self.tileset.tiles.insert(
            name.into(),
            Tile { weight: weight.unwrap_or(1.0), is_enabled: true, pictures: pictures.into() },
        );
        self.symmetries.push(symmetry);
        Ok(())
    }

    fn pictures(&mut self, name: &str, symmetry: Symmetry) -> Result<Vec<Picture>, InputError> {
        let variants = 0..symmetry.variants();
        if self.is_unique {
            return variants.map(|variant| self.picture(&format!("{name} {variant}"))).collect();
        }
        let picture = self.picture(name)?;
        Ok(variants.map(|variant| view_picture(&picture, variant)).collect())
    }

    fn picture(&mut self, stem: &str) -> Result<Picture, InputError> {
        let file = self.folder.join(format!("{stem}.png"));
        let picture = Picture::load(&file)?;
        let size = picture.size();
        let first = *self.picture_size.get_or_insert(size);
        let cause = if size.width != size.height {
            format!("the picture is {size}, but must be square")
        } else if size != first {
            format!("the picture is {size}, but the first tile's is {first}")
        } else if size.area() * self.variants > MAX_PICTURE_PIXELS {
            format!("the tiles' pictures have over {} megapixels in all", MAX_PICTURE_PIXELS >> 20)
        } else {
            return Ok(picture);
        };
        Err(InputError::new(cause).in_file(file))
    }

    /// A neighbour rule holds under all eight turns and mirrors.
    fn pairs(&self, element: &Element) -> Result<[Pair; 8], InputError> {
        element.allow_only(&["left", "right"], &[])?;
        let [left, right] = [self.variant(element, "left")?, self.variant(element, "right")?];
        Ok(std::array::from_fn(|view| {
            let seen = |Variant { tile, variant }| Variant {
                tile,
                variant: self.symmetries[tile].view(variant, view as u8),
            };
            // A quarter turn anticlockwise puts the right one on top; mirroring swaps the two in a row.
            let axis = if view % 2 == 0 { Axis::X } else { Axis::Y };
            let [first, second] =
                if matches!(view, 0 | 3 | 6 | 7) { [left, right] } else { [right, left] };
            Pair { first: seen(first), axis, second: seen(second) }
        }))
    }

    /// Reads "corner" or "corner 2".
    fn variant(&self, element: &Element, attribute: &str) -> Result<Variant, InputError> {
        let text = element.required(attribute)?;
        let numbered = text
            .rsplit_once(' ')
            .and_then(|(name, number)| Some((name.trim_end(), number.parse::<i64>().ok()?)));
        let (name, view) =
            numbered.filter(|_| !self.tileset.tiles.contains_key(text)).unwrap_or((text, 0));
        let tile = self.tileset.find(name).map_err(|cause| element.error(cause))?;
        if !(0..8).contains(&view) {
            return Err(element.error(format!("the variant in \"{text}\" must be from 0 to 7")));
        }
        Ok(Variant { tile, variant: self.symmetries[tile].view(0, view as u8) })
    }

    fn add_subset(&mut self, element: &Element) -> Result<(), InputError> {
        element.allow_only(&["name"], &["tile"])?;
        let name = element.required("name")?;
        let member = |tile: &Element| {
            tile.allow_only(&["name"], &[])?;
            self.tileset.find(tile.required("name")?).map_err(|cause| tile.error(cause))
        };
        let members = element.children.iter().map(member).collect::<Result<_, _>>()?;
        match self.tileset.subsets.insert(name.to_owned(), members) {
            Some(_) => Err(element.error(format!("there is a subset \"{name}\" already"))),
            None => Ok(()),
        }
    }
}
