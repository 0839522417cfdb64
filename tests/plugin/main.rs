//! The plugin in headless apps. It is one binary because each takes long to link.
//! Tests marked `ignore` read the folder that `WAVEWRIGHT_DATA` names.

mod agent_goals;
mod agent_kinds;
mod agent_links;
mod agents;
mod agents_in_2d;
mod agents_with_physics;
mod assets;
mod behaviours;
mod changing_ground;
mod documents;
mod edits;
mod endless;
mod generators;
mod ground;
mod imports;
mod jobs;
mod kits;
mod long_paths;
mod maps;
mod navmesh;
mod own_constraints;
mod panels;
mod panels_in_games;
mod plan_panels;
mod plans;
mod platformer;
mod real_levels;
mod real_meshes;
mod reflection;
mod structure;
mod studio;
mod support;
mod tile_levels;
mod tile_scenes;
mod views;
