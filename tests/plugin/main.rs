//! The plugin in headless apps. It is one binary because each takes long to link.
//! Tests marked `ignore` read the folder that `WAVEWRIGHT_DATA` names.

mod agents;
mod behaviours;
mod generators;
mod navmesh;
mod panels;
mod real_levels;
mod support;
mod tile_levels;
mod tile_scenes;
mod views;
