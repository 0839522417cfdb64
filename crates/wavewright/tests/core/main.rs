//! The core crate through its public interface. Tests marked `ignore` read `WAVEWRIGHT_DATA`.

mod files;
mod growing;
mod overlap;
mod paths;
mod routes;
mod solver;
mod steering;
mod support;
mod tiles;
