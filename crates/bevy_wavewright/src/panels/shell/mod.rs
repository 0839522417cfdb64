//! The bars, dialogs and messages around the tabs, and the plugin.

pub(super) mod bar;
pub(super) mod files;
mod kit_import;
pub(super) mod messages;
mod opening;
#[cfg(not(target_arch = "wasm32"))]
#[path = "disk.rs"]
mod platform;
#[cfg(target_arch = "wasm32")]
#[path = "page.rs"]
mod platform;
mod plugin;
pub(super) mod run;
pub(super) mod window;

pub use plugin::{PanelsPlugin, PanelsSystems};
