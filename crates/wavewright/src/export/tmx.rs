//! A result as a `.tmx`.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use crate::base::InputError;
use crate::files::{Element, path_from, store};
use crate::level::{LevelObject, TileMap};
use crate::look::artwork::{Artwork, Sheet};

/// The layers that have been filled so far.
#[derive(Default)]
struct Counts {
    tile_layers: usize,
    object_layers: usize,
}

impl TileMap {
    /// The level as a map for Tiled that is to be kept as `file`, with the layers, sheets and objects of its example.
    ///
    /// It gives each file to write. The map is the last, and names its sheets by relative paths. Before
    /// it come any pictures that are not on the disk, as those of a packed recipe are not.
    ///
    /// # Errors
    /// If the tiles are not sprites from sheets, or the level has storeys or a grown grid.
    pub fn to_tmx(&self, file: impl AsRef<Path>) -> Result<Vec<(PathBuf, Vec<u8>)>, InputError> {
        let (file, layout) = (file.as_ref(), self.layout());
        let artwork = self.model().artwork().filter(|_| layout.layers() == 1 && !layout.is_bent()).ok_or_else(|| {
            InputError::new("only a straight, flat level of tiles from a map, a mock-up or sheets can be written for Tiled").in_file(file)
        })?;
        let mut map = artwork.template.clone();
        map.set("infinite", 0);
        if artwork.cells.arrangement.staggers() != [false; 2] {
            map.set("staggerindex", "odd");
        }
        let objects = self.objects();
        map.set("nextobjectid", objects.len() + 1);
        self.fill(&mut map, &objects, &mut Counts::default());
        if self.plan().is_some() {
            let mut layer = self.plan_as_layer(artwork.cells, objects.len() + 1);
            map.set("nextobjectid", objects.len() + layer.children.len() + 1);
            if let Some(id) = map.text("nextlayerid").and_then(|id| id.parse::<u32>().ok()) {
                layer.set("id", id);
                map.set("nextlayerid", id.saturating_add(1));
            }
            map.children.push(layer);
        }

        let folder = file.parent().unwrap_or(Path::new(""));
        let sheets = artwork
            .sheets
            .iter()
            .filter(|sheet| sheet.fault.is_none())
            .map(|sheet| entry_for(sheet, folder));
        let after_properties = map.all("properties").count().min(1);
        map.children.sort_by_key(|child| child.name != "properties");
        map.children.splice(after_properties..after_properties, sheets);
        let mut files = name_files_from(file, &mut map, artwork)?;
        let mut text = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n".to_owned();
        map.write(0, &mut text);
        files.push((file.to_owned(), text.into()));
        Ok(files)
    }

    fn fill(&self, element: &mut Element, objects: &[LevelObject], counts: &mut Counts) {
        if element.name == "objectgroup" {
            let own = objects.iter().filter(|object| object.source().layer == counts.object_layers);
            element.children.extend(own.map(|object| object.element(objects)));
            counts.object_layers += 1;
            return;
        }
        if matches!(&*element.name, "map" | "layer") {
            element.set("width", self.size().width);
            element.set("height", self.size().height);
        }
        if element.name != "layer" {
            return element.children.iter_mut().for_each(|child| self.fill(child, objects, counts));
        }
        let gid = |x, y| {
            self.variant([x, y])
                .and_then(|own| own.stack.as_ref())
                .map_or(0, |stack| stack.in_layer(counts.tile_layers).0)
                .to_string()
        };
        let row = |y| (0..self.size().width).map(|x| gid(x, y)).collect::<Vec<_>>().join(",");
        let mut data = Element::new("data").with("encoding", "csv");
        data.content =
            format!("\n{}\n", (0..self.size().height).map(row).collect::<Vec<_>>().join(",\n"));
        element.children.push(data);
        counts.tile_layers += 1;
    }
}

fn entry_for(sheet: &Sheet, folder: &Path) -> Element {
    match sheet.file.as_ref().filter(|own| store::is_file(own)) {
        Some(own) => Element::new("tileset")
            .with("firstgid", sheet.first_id)
            .with("source", path_from(folder, own)),
        None => sheet.element.clone().with("firstgid", sheet.first_id),
    }
}

/// Has pictures and `file` properties named from the folder of `file`. Gives the pictures that have to be written beside it.
fn name_files_from(
    file: &Path,
    map: &mut Element,
    artwork: &Artwork,
) -> Result<Vec<(PathBuf, Vec<u8>)>, InputError> {
    let (folder, mut missing) = (file.parent().unwrap_or(Path::new("")), IndexMap::new());
    map.visit(&mut |own| {
        let attribute = match (&*own.name, own.text("type")) {
            ("image", _) => "source",
            ("property", Some("file")) => "value",
            _ => return,
        };
        let Some(mut named) = own
            .text(attribute)
            .filter(|name| !name.is_empty() && !name.contains("://"))
            .map(PathBuf::from)
        else {
            return;
        };
        if let Some((index, (_, picture))) = artwork
            .images
            .iter()
            .enumerate()
            .find(|(_, (known, _))| **known == named && !store::is_file(known))
        {
            named = file.with_file_name(format!(
                "{}-sheet-{}.png",
                file.file_stem().unwrap_or_default().display(),
                index + 1
            ));
            missing.insert(named.clone(), picture);
        }
        own.set(attribute, path_from(folder, &named));
    });
    missing.into_iter().map(|(name, picture)| Ok((name, picture.to_png()?))).collect()
}
