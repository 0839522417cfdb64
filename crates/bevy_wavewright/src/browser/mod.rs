//! Files in a browser: those that outlast a reload, and downloads.
//!
//! A page has no disk, so paths lead into its memory: see [`wavewright::files::store`].

#[cfg(feature = "egui")]
pub(crate) mod archive;
#[cfg(feature = "egui")]
pub(crate) mod arrivals;
#[cfg(feature = "egui")]
pub(crate) mod dropped;
mod local_storage;

#[cfg(feature = "egui")]
pub use arrivals::keep_dropped_files;
pub use local_storage::keep_folder;
use wasm_bindgen::prelude::*;

/// Where fetched assets are among the page's files.
#[cfg(feature = "egui")]
pub(crate) const ASSET_FOLDER: &str = "assets";

#[wasm_bindgen(module = "/src/browser/js/download.js")]
extern "C" {
    #[wasm_bindgen(js_name = download)]
    fn start_download(name: &str, bytes: &[u8]);
}

/// Has the browser save `bytes` among its downloads.
pub fn download(name: &str, bytes: &[u8]) {
    start_download(name, bytes);
}

/// The panels edit and save a tileset by reading its files again, and cannot wait for a server.
#[cfg(feature = "egui")]
pub(crate) fn remember_assets(files: impl Iterator<Item = (std::path::PathBuf, Vec<u8>)>) {
    for (file, bytes) in files {
        wavewright::files::store::add(std::path::Path::new(ASSET_FOLDER).join(file), bytes);
    }
}
