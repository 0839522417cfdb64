//! Files that are dropped on the page or picked in the browser's dialog, on their way into its memory.

use std::path::PathBuf;

use bevy::log::warn;
use bevy::tasks::futures::check_ready;
use wasm_bindgen::prelude::*;
use wavewright::InputError;
use wavewright::files::store;

use super::{archive, dropped};

/// Of one batch, before and after unpacking.
const MOST_BYTES: u32 = 256 << 20;

#[wasm_bindgen(module = "/src/browser/js/arrivals.js")]
extern "C" {
    type JsBatch;
    #[wasm_bindgen(method, getter)]
    fn paths(this: &JsBatch) -> Vec<String>;
    #[wasm_bindgen(method, getter)]
    fn contents(this: &JsBatch) -> Vec<js_sys::Uint8Array>;
    #[wasm_bindgen(method, getter, js_name = isPicked)]
    fn is_picked(this: &JsBatch) -> bool;

    #[wasm_bindgen(js_name = setUp)]
    fn set_up(extensions: Vec<String>, most_bytes: u32);
    #[wasm_bindgen(js_name = listen)]
    fn set_listening(is_listening: bool);
    pub fn pick(is_folder: bool);
    #[wasm_bindgen(js_name = isReading)]
    pub fn is_reading() -> bool;
    #[wasm_bindgen(js_name = nextBatch)]
    fn next_batch() -> Option<JsBatch>;
    #[wasm_bindgen(js_name = nextTrouble)]
    fn next_trouble() -> Option<String>;
    #[wasm_bindgen(js_name = keepBatches)]
    fn keep_batches(name: &str, with_earlier: &JsValue);
}

/// The files of one drop.
pub struct Batch {
    files: Vec<(PathBuf, Vec<u8>)>,
    pub is_picked: bool,
}

pub struct Arrived {
    pub files: Vec<PathBuf>,
    /// Whether one of them had been looked for.
    pub was_missed: bool,
}

/// Has the browser keep the files that are dropped on the panels, in a database of this name, so
/// that a [`Draft`](crate::Draft) finds them after a reload. It calls `then`, which is to start the
/// app, once those of earlier visits are back. Beyond 64 MB the oldest are forgotten.
pub fn keep_dropped_files(name: &str, then: impl FnOnce() + 'static) {
    let with_earlier = Closure::once_into_js(move |earlier: Vec<JsBatch>| {
        for batch in earlier {
            let mut work = Box::pin(Batch::of(&batch).put_in_memory());
            if let Some(Err(error)) =
                std::iter::repeat_with(|| check_ready(&mut work)).find_map(|own| own)
            {
                warn!("files of an earlier visit are left out: {error}");
            }
        }
        then();
    });
    keep_batches(name, &with_earlier);
}

/// Files that are dropped while it is not listening are ignored.
pub fn listen(is_listening: bool) {
    static SET_UP: std::sync::Once = std::sync::Once::new();
    SET_UP.call_once(|| {
        set_up(dropped::extensions().chain(["zip"]).map(str::to_owned).collect(), MOST_BYTES)
    });
    set_listening(is_listening);
}

pub fn next() -> Result<Option<Batch>, InputError> {
    next_trouble().map_or_else(
        || Ok(next_batch().as_ref().map(Batch::of)),
        |cause| Err(InputError::new(cause)),
    )
}

impl Batch {
    fn of(batch: &JsBatch) -> Self {
        let contents = batch.contents().into_iter().map(|bytes| bytes.to_vec());
        let files = batch.paths().into_iter().map(PathBuf::from).zip(contents).collect();
        Self { files, is_picked: batch.is_picked() }
    }

    /// A folder takes the place of an earlier one of its name.
    pub async fn put_in_memory(self) -> Result<Arrived, InputError> {
        let (mut all, mut room) = (Vec::new(), u64::from(MOST_BYTES));
        for (file, bytes) in self.files {
            if dropped::is_one_of(&file, &["zip"]) && dropped::top_folder(&file).is_none() {
                all.extend(archive::unpack(&file, bytes, &mut room).await?);
            } else if dropped::is_wanted(&file) {
                all.push((file, bytes));
            }
        }
        let (files, contents): (Vec<_>, Vec<_>) = all.into_iter().unzip();
        let folder = dropped::folder_for(&files);
        let files: Vec<PathBuf> = files.iter().map(|file| folder.join(file)).collect();
        let mut folders: Vec<_> =
            files.iter().filter_map(|file| dropped::top_folder(file)).collect();
        folders.dedup();
        for folder in folders {
            store::take_folder(folder);
        }
        let mut was_missed = false;
        for (file, bytes) in files.iter().zip(contents) {
            was_missed |= store::add(file, bytes);
        }
        Ok(Arrived { files, was_missed })
    }
}
