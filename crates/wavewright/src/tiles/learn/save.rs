//! A learned tileset as RON that can be edited.

use std::path::Path;

use serde::Serialize;

use crate::InputError;
use crate::files::{path_from, write_ron_value};
use crate::tiles::Tileset;
use crate::tiles::spec::TileSpec;

fn ron(value: &impl Serialize) -> String {
    write_ron_value(value).unwrap_or_default()
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join(", ")
}

impl Tileset {
    /// What was learned, as a RON tileset that is to be kept as `file`. It has the weights and the walkable
    /// tiles as they are now, with weight 0 for what is switched off, and takes its sprites from the examples.
    ///
    /// # Errors
    /// If it was not learned, or its examples are not on the disk.
    pub fn to_ron(&self, file: impl AsRef<Path>) -> Result<String, InputError> {
        let fault = |cause: &str| InputError::new(cause).in_file(&file);
        let source = self
            .source
            .as_ref()
            .ok_or_else(|| fault("only a tileset that was learned from examples can be saved"))?;
        if !source.examples.files.iter().all(|own| own.is_file()) {
            return Err(fault(
                "the tileset's example is not on the disk: export a map for Tiled, and open that",
            ));
        }
        let (spec, folder) = (&source.taught, file.as_ref().parent().unwrap_or(Path::new("")));
        let examples: Vec<_> =
            source.examples.files.iter().map(|own| path_from(folder, own)).collect();
        let mut fields = vec!["version: 1".to_owned(), format!("examples: {}", ron(&examples))];
        fields.extend(
            spec.learning
                .tile_size
                .map(|[width, height]| format!("learning: (tile_size: ({width}, {height}))")),
        );
        fields.extend(spec.cell_width.map(|width| format!("cell_width: {width:?}")));
        fields.push(format!("turns: {}", spec.turns.unwrap_or(true)));
        let flags = [
            ("mirrors", spec.mirrors),
            ("match_shares", spec.match_shares),
            ("mix_layers", spec.mix_layers),
        ];
        fields.extend(
            flags.iter().filter(|(_, is_on)| *is_on).map(|(name, _)| format!("{name}: true")),
        );
        fields.extend(
            (!spec.walkable.is_empty()).then(|| format!("walkable: {}", ron(&spec.walkable))),
        );
        for (name, rules) in [("allow", &spec.allow), ("forbid", &spec.forbid)] {
            fields.extend((!rules.is_empty()).then(|| format!("{name}: {}", ron(rules))));
        }
        fields.extend((!spec.subsets.0.is_empty()).then(|| {
            format!(
                "subsets: {{{}}}",
                list(spec.subsets.0.iter().map(|(name, picks)| format!(
                    "{}: {}",
                    ron(name),
                    ron(picks)
                )))
            )
        }));
        fields.push(format!(
            "constraints: [{}]",
            list(spec.constraints.iter().map(ToString::to_string))
        ));

        let mut text = "Tileset(\n".to_owned();
        fields.iter().for_each(|field| text += &format!("    {field},\n"));
        text += "    tiles: {\n";
        for ((name, learned), tile) in spec.tiles.0.iter().zip(self.tiles.values()) {
            let mut own =
                learned.clone().with_weight(if tile.is_enabled { tile.weight } else { 0.0 });
            if let Some(is_walkable) = tile.is_walkable {
                (own.walk, own.barriers) = (
                    Some(if is_walkable { self.tiling().ring().into() } else { Vec::new() }),
                    Vec::new(),
                );
            }
            text += &format!("        {}: ({}),\n", ron(name), fields_of(&own));
        }
        Ok(text + "    },\n)\n")
    }
}

fn fields_of(tile: &TileSpec) -> String {
    let mut fields = vec![
        format!("stack: {}", ron(&tile.stack.clone().unwrap_or_default())),
        format!("weight: {:?}", tile.weight.unwrap_or(1.0)),
    ];
    for (name, texts) in [("tags", &tile.tags), ("sides", &tile.sides), ("corners", &tile.corners)]
    {
        fields.extend((!texts.is_empty()).then(|| format!("{name}: {}", ron(texts))));
    }
    fields.extend(tile.walk.as_ref().map(|sides| format!("walk: {}", ron(sides))));
    fields
        .extend((!tile.barriers.is_empty()).then(|| format!("barriers: {}", ron(&tile.barriers))));
    let beside = tile.beside.iter().map(|(side, others)| {
        format!(
            "\n                {side:?}: {{{}}}",
            list(others.0.iter().map(|(name, count)| format!("{}: {count}", ron(name))))
        )
    });
    fields
        .extend((!tile.beside.is_empty()).then(|| {
            format!("beside: {{{}\n            }}", beside.collect::<Vec<_>>().join(","))
        }));
    let windows = tile.windows.iter().map(|window| format!("\n                {}", ron(window)));
    fields
        .extend((!tile.windows.is_empty()).then(|| {
            format!("windows: [{}\n            ]", windows.collect::<Vec<_>>().join(","))
        }));
    list(fields)
}
