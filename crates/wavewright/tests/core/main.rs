//! The core crate through its public interface. Tests marked `ignore` read `WAVEWRIGHT_DATA`.

mod behaviours;
mod caves;
mod constraints;
mod files;
mod growing;
mod limits;
mod overlap;
mod paths;
mod pictures;
mod recipes;
mod released;
mod routes;
mod solver;
mod steering;
mod support;
mod tile_looks;
mod tile_rules;
mod tiles;
