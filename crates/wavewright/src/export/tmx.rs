//! A result as a `.tmx`.

use std::path::{Path, PathBuf};

use crate::base::InputError;
use crate::files::{Element, path_from};
use crate::level::TileMap;
use crate::look::artwork::{Artwork, Sheet};

impl TileMap {
    /// The level as a map for Tiled that is to be kept as `file`, with the layers and sheets of its example.
    ///
    /// It gives each file to write. The map is the last, and names its sheets by relative paths. Before
    /// it come any pictures that are not on the disk, as those of a packed recipe are not.
    ///
    /// # Errors
    /// If the tiles are not sprites from sheets, or the level has storeys or a grown grid.
    pub fn to_tmx(&self, file: impl AsRef<Path>) -> Result<Vec<(PathBuf, Vec<u8>)>, InputError> {
        let (file, layout) = (file.as_ref(), self.layout());
        let artwork = self.model().artwork().filter(|_| layout.layers() == 1 && layout.grid().is_none()).ok_or_else(|| {
            InputError::new("only a straight, flat level of tiles from a map, a mock-up or sheets can be written for Tiled").in_file(file)
        })?;
        let mut map = artwork.template.clone();
        map.set("infinite", 0);
        if artwork.hex_pitch.is_some() {
            map.set("staggerindex", "odd");
        }
        self.fill(&mut map, &mut 0);

        let mut files = Vec::new();
        let sheets = artwork
            .sheets
            .iter()
            .map(|sheet| entry_for(sheet, artwork, file, &mut files))
            .collect::<Result<Vec<_>, _>>()?;
        let after_properties = map.all("properties").count().min(1);
        map.children.sort_by_key(|child| child.name != "properties");
        map.children.splice(after_properties..after_properties, sheets);
        let mut text = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n".to_owned();
        map.write(0, &mut text);
        files.push((file.to_owned(), text.into()));
        Ok(files)
    }

    /// `layer` counts the tile layers so far.
    fn fill(&self, element: &mut Element, layer: &mut usize) {
        if matches!(&*element.name, "map" | "layer") {
            element.set("width", self.size().width);
            element.set("height", self.size().height);
        }
        if element.name != "layer" {
            return element.children.iter_mut().for_each(|child| self.fill(child, layer));
        }
        let gid = |x, y| {
            self.variant([x, y])
                .and_then(|own| own.stack.as_ref())
                .map_or(0, |stack| stack.in_layer(*layer).0)
                .to_string()
        };
        let row = |y| (0..self.size().width).map(|x| gid(x, y)).collect::<Vec<_>>().join(",");
        let mut data = Element::new("data").with("encoding", "csv");
        data.content =
            format!("\n{}\n", (0..self.size().height).map(row).collect::<Vec<_>>().join(",\n"));
        element.children.push(data);
        *layer += 1;
    }
}

fn entry_for(
    sheet: &Sheet,
    artwork: &Artwork,
    map: &Path,
    files: &mut Vec<(PathBuf, Vec<u8>)>,
) -> Result<Element, InputError> {
    let folder = map.parent().unwrap_or(Path::new(""));
    if let Some(own) = sheet.file.as_ref().filter(|own| own.is_file()) {
        return Ok(Element::new("tileset")
            .with("firstgid", sheet.first_id)
            .with("source", path_from(folder, own)));
    }
    let mut entry = sheet.element.clone().with("firstgid", sheet.first_id);
    let images = entry.children.iter_mut().flat_map(|child| match &*child.name {
        "image" => std::slice::from_mut(child),
        _ => &mut child.children[..],
    });
    for image in images.filter(|child| child.name == "image") {
        let mut source = PathBuf::from(image.text("source").unwrap_or_default());
        if let Some((index, (_, picture))) = artwork
            .images
            .iter()
            .enumerate()
            .find(|(_, (own, _))| **own == source && !own.is_file())
        {
            source = map.with_file_name(format!(
                "{}-sheet-{}.png",
                map.file_stem().unwrap_or_default().display(),
                index + 1
            ));
            if files.iter().all(|(known, _)| *known != source) {
                files.push((source.clone(), picture.to_png()?));
            }
        }
        image.set("source", path_from(folder, &source));
    }
    Ok(entry)
}
