//! What is kept of a project of LDtk's, so that a level can be written into it.

use std::collections::HashMap;
use std::ops::Range;
use std::path::PathBuf;

use serde_json::Value;

#[derive(Debug)]
pub(crate) struct LdtkProject {
    pub file: PathBuf,
    /// Without its levels.
    pub json: Value,
    /// The first level, without its layers.
    pub level: Value,
    /// The highest first, as LDtk lists them.
    pub layers: Vec<LdtkLayer>,
    /// Those of all levels. An object's id is its place here, from 1.
    pub entities: Vec<Value>,
}

#[derive(Debug)]
pub(crate) struct LdtkLayer {
    /// As the first level has it, but empty.
    pub instance: Value,
    /// The tile layer that has its IntGrid values, and the id of the value 1.
    pub values: Option<(usize, u32)>,
    /// LDtk piles tiles up within a layer. Each height of the pile is one of these tile layers.
    pub tiles: Range<usize>,
    /// For each tile's id, a rule that placed it.
    pub rules: HashMap<u32, i64>,
    /// The object layer that has its entities.
    pub objects: Option<usize>,
}
