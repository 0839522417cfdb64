//! A folder in the browser's `localStorage`. That answers at once, so a failed save is known as it is on a disk.

use std::io;

use wasm_bindgen::prelude::*;
use wavewright::files::store::{self, Storage};
use wavewright::files::{from_compact_text, to_compact_text};

/// Before a file's text, for the version of its form.
const VERSION: &str = "1:";
const MOST_BYTES: usize = 128 << 20;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(catch, js_namespace = localStorage, js_name = getItem)]
    fn get_item(key: &str) -> Result<Option<String>, JsValue>;
    #[wasm_bindgen(catch, js_namespace = localStorage, js_name = setItem)]
    fn set_item(key: &str, value: &str) -> Result<(), JsValue>;
    #[wasm_bindgen(catch, js_namespace = localStorage, js_name = removeItem)]
    fn remove_item(key: &str) -> Result<(), JsValue>;
}

/// Has all that is written into `folder` kept by the browser, compressed, so that it outlasts a
/// reload. Other games on the same host share its few megabytes, so name the folder after yours.
///
/// If the storage is full or forbidden, a write fails with that cause, and the file stays as it was.
pub fn keep_folder(folder: &str) {
    store::mount(folder, LocalStorage { folder: folder.to_owned() });
}

struct LocalStorage {
    folder: String,
}

fn refusal(error: JsValue) -> io::Error {
    let name = js_sys::Reflect::get(&error, &"name".into()).ok().and_then(|name| name.as_string());
    match name.as_deref() {
        Some("QuotaExceededError") => {
            io::Error::new(io::ErrorKind::StorageFull, "the browser's storage is full")
        }
        _ => io::Error::new(
            io::ErrorKind::PermissionDenied,
            "the browser forbids this page to keep anything",
        ),
    }
}

impl LocalStorage {
    fn key(&self, name: &str) -> String {
        format!("{}/{name}", self.folder)
    }

    fn text(&self, name: &str) -> io::Result<String> {
        get_item(&self.key(name)).map_err(refusal)?.ok_or_else(|| io::ErrorKind::NotFound.into())
    }
}

impl Storage for LocalStorage {
    fn contains(&self, name: &str) -> bool {
        self.text(name).is_ok()
    }

    fn read(&self, name: &str) -> io::Result<Vec<u8>> {
        let invalid = |cause: String| io::Error::new(io::ErrorKind::InvalidData, cause);
        let text = self.text(name)?;
        let compact = text
            .strip_prefix(VERSION)
            .ok_or_else(|| invalid("it is damaged, or from a later release".to_owned()))?;
        from_compact_text(compact, MOST_BYTES).map_err(|error| invalid(error.to_string()))
    }

    fn write(&self, name: &str, bytes: &[u8]) -> io::Result<()> {
        set_item(&self.key(name), &format!("{VERSION}{}", to_compact_text(bytes))).map_err(refusal)
    }

    /// The old one goes first, since there may be no room for both.
    fn rename(&self, from: &str, to: &str) -> io::Result<()> {
        let text = self.text(from)?;
        self.remove(from)?;
        set_item(&self.key(to), &text).map_err(|error| {
            let _ = set_item(&self.key(from), &text);
            refusal(error)
        })
    }

    fn remove(&self, name: &str) -> io::Result<()> {
        remove_item(&self.key(name)).map_err(refusal)
    }
}
