//! The core crate through its public interface. Tests marked `ignore` read `WAVEWRIGHT_DATA`.

mod behaviours;
mod caves;
mod constraints;
mod counts;
mod damaged_gltf;
mod encircling;
mod files;
mod growing;
mod limits;
mod original_files;
mod overlap;
mod paths;
mod pictures;
mod pipeline;
mod recipes;
mod released;
mod routes;
mod samples;
mod solver;
mod steering;
mod support;
mod tile_looks;
mod tile_rules;
mod tiles;
mod typed_ron;
