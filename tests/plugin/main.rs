//! The plugin in headless apps. It is one binary because each takes long to link.
//! Tests marked `ignore` read the folder that `WAVEWRIGHT_DATA` names.

mod agent_goals;
mod agents;
mod agents_with_physics;
mod assets;
mod behaviours;
mod changing_ground;
mod documents;
mod generators;
mod navmesh;
mod panels;
mod panels_in_games;
mod real_levels;
mod reflection;
mod structure;
mod studio;
mod support;
mod tile_levels;
mod tile_scenes;
mod views;
