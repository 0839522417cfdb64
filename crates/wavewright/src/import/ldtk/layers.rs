//! The layers that all levels of a project share, as layers of Tiled's.

use std::collections::HashMap;
use std::path::Path;

use glam::{UVec2, Vec2};
use serde_json::Value;

use super::entities::object_of;
use super::sheets::{Sheets, property};
use super::{list, measure, pair, text, within};
use crate::base::{Coord, Grid, InputError, Note, NoteKind, Size};
use crate::files::Element;
use crate::import::tiled::Loader;
use crate::look::artwork::{Gid, LdtkLayer};

/// Of a pile of tiles in one cell of a layer, the highest so many are kept.
const MOST_IN_A_PILE: usize = 8;
const MAX_CELLS: u64 = 1 << 20;

pub(super) struct Layers {
    /// The side of a cell, in pixels.
    pub grid: u32,
    pub sheets: Sheets,
    /// The lowest first, each with its definition.
    layers: Vec<(LdtkLayer, Value)>,
}

fn tiles_of(instance: &Value) -> impl Iterator<Item = &Value> {
    list(instance, "gridTiles").iter().chain(list(instance, "autoLayerTiles"))
}

fn instance_in<'a>(level: &'a Value, definition: &Value) -> &'a Value {
    list(level, "layerInstances")
        .iter()
        .find(|own| own["layerDefUid"] == definition["uid"])
        .unwrap_or(&Value::Null)
}

impl Layers {
    pub fn survey(
        project: &Value,
        levels: &[Value],
        file: &Path,
        loader: &mut Loader,
    ) -> Result<Self, InputError> {
        let definitions = list(&project["defs"], "layers");
        let content = |definition: &Value| -> usize {
            let instances = levels.iter().map(|level| instance_in(level, definition));
            instances
                .map(|own| {
                    tiles_of(own).count()
                        + list(own, "intGridCsv").iter().filter(|&value| value != 0).count()
                })
                .sum()
        };
        let fullest = definitions
            .iter()
            .max_by_key(|own| content(own))
            .ok_or_else(|| InputError::new("it has no layers"))?;
        let grid = measure(fullest, "gridSize", 1).map_err(within("layer", fullest))?;
        let mut all = Self { grid, sheets: Sheets::of(project)?, layers: Vec::new() };
        let (mut tile_layers, mut object_layers) = (0, 0);
        for definition in definitions.iter().rev() {
            let mut instance = instance_in(&levels[0], definition).clone();
            if !instance.is_object() {
                continue;
            }
            for key in ["intGridCsv", "autoLayerTiles", "gridTiles", "entityInstances"] {
                instance[key] = Value::Array(Vec::new());
            }
            let mut layer = LdtkLayer {
                instance,
                values: None,
                tiles: 0..0,
                rules: HashMap::new(),
                objects: None,
            };
            if text(definition, "__type") == "Entities" {
                layer.objects = Some(object_layers);
                object_layers += 1;
            } else if definition["gridSize"] == grid {
                if text(definition, "__type") == "IntGrid" {
                    let first_id = all
                        .sheets
                        .add_values(definition, grid, file, loader)
                        .map_err(within("layer", definition))?;
                    layer.values = Some((tile_layers, first_id));
                    tile_layers += 1;
                }
                let mut height = 0;
                for level in levels {
                    let piles = all.piles(
                        instance_in(level, definition),
                        all.size_of(level)?,
                        &mut layer.rules,
                    );
                    let piles = piles
                        .map_err(within("layer", definition))
                        .map_err(within("level", level))?;
                    height = piles.values().iter().map(Vec::len).fold(height, usize::max);
                }
                layer.tiles = tile_layers..tile_layers + height;
                tile_layers += height;
            } else if content(definition) > 0 {
                let text = format!(
                    "layer \"{}\" is left empty: its cells are of {} pixels, and those that are learned of {grid}",
                    text(definition, "identifier"),
                    definition["gridSize"]
                );
                loader.notes.push(Note::new(NoteKind::Ignored, text, Some(file)));
            }
            all.layers.push((layer, definition.clone()));
        }
        Ok(all)
    }

    /// In cells.
    fn size_of(&self, level: &Value) -> Result<Size, InputError> {
        let side = |key| {
            measure(level, key, 1)
                .map(|pixels| pixels.div_ceil(self.grid))
                .map_err(within("level", level))
        };
        let size = Size::new(side("pxWid")?, side("pxHei")?);
        if u64::from(size.width) * u64::from(size.height) > MAX_CELLS {
            return Err(within("level", level)(InputError::new(format!(
                "it is {size}, but may have {MAX_CELLS} cells at most"
            ))));
        }
        Ok(size)
    }

    /// Each cell's tiles, the lowest first. One that a rule has nudged goes to the nearest cell.
    fn piles(
        &self,
        instance: &Value,
        size: Size,
        rules: &mut HashMap<u32, i64>,
    ) -> Result<Grid<Vec<Gid>>, InputError> {
        let mut piles = Grid::from_fn(size, |_| Vec::new());
        for tile in tiles_of(instance) {
            let source = pair(tile, "src")?;
            let gid = self.sheets.tile_at(&instance["__tilesetDefUid"], source);
            let gid = gid.ok_or_else(|| {
                InputError::new(format!(
                    "its tile at {source} is in no tileset that has a picture file"
                ))
            })?;
            rules.extend(tile["d"][0].as_i64().map(|rule| (gid.tile(), rule)));
            let cell = (pair(tile, "px")? / self.grid as f32).round();
            let UVec2 { x, y } = cell.as_uvec2();
            if cell.cmpge(Vec2::ZERO).all() && size.contains(Coord::new(x, y)) {
                let (pile, flips) = (&mut piles[Coord::new(x, y)], tile["f"].as_u64().unwrap_or(0));
                pile.push(gid.flipped([flips & 1 != 0, flips & 2 != 0]));
                pile.drain(..pile.len().saturating_sub(MOST_IN_A_PILE));
            }
        }
        Ok(piles)
    }

    /// Gives `map` the size and the layers of `level`, and adds its entities to the list.
    pub fn add_to(
        &self,
        map: &mut Element,
        level: &Value,
        entities: &mut Vec<Value>,
    ) -> Result<(), InputError> {
        let size = self.size_of(level)?;
        map.set("width", size.width);
        map.set("height", size.height);
        map.set("backgroundcolor", text(level, "__bgColor"));
        for (layer, definition) in &self.layers {
            let layers =
                self.layers_of(layer, definition, instance_in(level, definition), size, entities);
            map.children.extend(layers.map_err(within("layer", definition))?);
        }
        Ok(())
    }

    fn layers_of(
        &self,
        layer: &LdtkLayer,
        definition: &Value,
        instance: &Value,
        size: Size,
        entities: &mut Vec<Value>,
    ) -> Result<Vec<Element>, InputError> {
        let (name, first) = (text(definition, "identifier"), &layer.instance);
        let number = |owner: &Value, key: &str, usual| owner[key].as_f64().unwrap_or(usual);
        let element = |kind: &str, name: &str| {
            // What the name of a layer says about walking is in its values, and does not go for its art.
            let plain = Element::new("properties").with_child(property("solid", "bool", false));
            let mut own = Element::new(kind)
                .with("name", name)
                .with("opacity", number(first, "__opacity", 1.0))
                .with("visible", u8::from(first["visible"] != false));
            for (axis, letter) in [("x", 'X'), ("y", 'Y')] {
                own.set(
                    &format!("offset{axis}"),
                    number(first, &format!("__pxTotalOffset{letter}"), 0.0),
                );
                own.set(
                    &format!("parallax{axis}"),
                    1.0 - number(definition, &format!("parallaxFactor{letter}"), 0.0),
                );
            }
            if kind == "layer" { own.with_child(plain) } else { own }
        };
        let with_cells = |own: Element, gids: Vec<u32>| {
            let mut data = Element::new("data").with("encoding", "csv");
            data.content = gids.iter().map(u32::to_string).collect::<Vec<_>>().join(",");
            own.with_child(data)
        };
        let mut all = Vec::new();
        if layer.objects.is_some() {
            let mut group = element("objectgroup", name);
            for entity in list(instance, "entityInstances") {
                entities.push(entity.clone());
                group.children.push(
                    object_of(entity, entities.len(), &self.sheets)
                        .map_err(within("entity", entity))?,
                );
            }
            all.push(group);
        }
        if let Some((_, first_id)) = layer.values {
            let values = list(instance, "intGridCsv");
            if !instance.is_null() && values.len() != size.area() {
                return Err(InputError::new(format!(
                    "it is {size}, but its \"intGridCsv\" has {} values. Save the project with LDtk 1.0 or later",
                    values.len()
                )));
            }
            // A value that has been deleted from the layer's list is no value.
            let is_listed = |value: &&Value| {
                list(definition, "intGridValues").iter().any(|own| own["value"] == **value)
            };
            let gid = |index| {
                values
                    .get(index)
                    .filter(is_listed)
                    .and_then(Value::as_u64)
                    .map_or(0, |value| first_id + value as u32 - 1)
            };
            let own = with_cells(element("layer", name), (0..size.area()).map(gid).collect());
            // LDtk shows the values' colours only where no rules draw tiles.
            all.push(if first["__tilesetDefUid"].is_null() { own } else { own.with("visible", 0) });
        }
        let piles = if layer.tiles.is_empty() {
            Grid::from_fn(Size::default(), |_| Vec::new())
        } else {
            self.piles(instance, size, &mut HashMap::new())?
        };
        for height in 0..layer.tiles.len() {
            let gids = piles.values().iter().map(|pile| pile.get(height).map_or(0, |gid| gid.0));
            all.push(with_cells(
                element("layer", &format!("{name} {}", height + 1)),
                gids.collect(),
            ));
        }
        Ok(all)
    }

    /// The highest first.
    pub fn kept(self) -> Vec<LdtkLayer> {
        self.layers.into_iter().rev().map(|(layer, _)| layer).collect()
    }
}
