//! The bars, dialogs and messages around the tabs, and the plugin.

pub(super) mod bar;
pub(super) mod files;
mod kit_import;
pub(super) mod messages;
mod opening;
mod plugin;
pub(super) mod run;
pub(super) mod window;

pub use plugin::{PanelsPlugin, PanelsSystems};
