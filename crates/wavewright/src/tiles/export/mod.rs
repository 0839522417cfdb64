//! A level as a picture, a glTF scene, or a level for sketch paths.

mod aerial;
mod footprint;
mod glb;
mod glb_materials;
mod mosaic;
mod raster;

pub(super) use aerial::aerial_view;
pub(super) use mosaic::{check_mosaic, mosaic, painting};
