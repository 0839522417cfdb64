//! A versioned JSON file in the player's state folder.

use std::path::PathBuf;

use bevy_wavewright::wavewright::InputError;
use bevy_wavewright::wavewright::files::{store, write_atomically};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// `None` if nothing is to be kept.
pub struct StateFile(pub Option<PathBuf>);

#[derive(Deserialize)]
struct Versioned {
    version: u32,
}

impl StateFile {
    pub fn new(name: &str, is_kept: bool) -> Self {
        Self(crate::platform::state_folder().filter(|_| is_kept).map(|folder| folder.join(name)))
    }

    /// A file that cannot be opened is [set aside](Self::set_aside).
    pub fn load<T: DeserializeOwned>(&self, version: u32) -> Result<Option<T>, String> {
        let Some(file) = self.0.as_ref().filter(|file| store::exists(file)) else {
            return Ok(None);
        };
        let read = || -> Result<T, Box<dyn std::error::Error>> {
            let bytes = store::read(file)?;
            // An editor may have saved it with a byte-order mark, or as UTF-16.
            let (text, ..) = encoding_rs::UTF_8.decode(&bytes);
            match serde_json::from_str::<Versioned>(&text)?.version {
                own if own == version => Ok(serde_json::from_str(&text)?),
                own if own > version => Err("it is from a later release".into()),
                own => Err(format!("there is no version {own}").into()),
            }
        };
        read().map(Some).map_err(|error| self.set_aside(&error.to_string()))
    }

    /// So that the next save does not overwrite it. Gives the cause, and where the file is now.
    pub fn set_aside(&self, cause: &str) -> String {
        let Some(file) = &self.0 else { return cause.to_owned() };
        let aside = (1..)
            .map(|count| file.with_extension(format!("{count}.bak")))
            .find(|name| !store::exists(name))
            .unwrap_or_default();
        let kept = if store::rename(file, &aside).is_ok() { &aside } else { file };
        format!("{cause}. It is kept as {}.", kept.display())
    }

    pub fn remove(&self) -> Result<(), InputError> {
        let Some(file) = self.0.as_ref().filter(|file| store::exists(file)) else { return Ok(()) };
        store::remove(file).map_err(|error| {
            InputError::new(format!("it cannot be removed: {error}")).in_file(file)
        })
    }

    pub fn save(&self, contents: &impl Serialize) -> Result<(), InputError> {
        let Some(file) = &self.0 else { return Ok(()) };
        // If this fails, so does the writing, with a better message.
        let _ = file.parent().map(store::make_folder);
        write_atomically(
            file,
            &serde_json::to_vec_pretty(contents).expect("names and numbers always serialise"),
        )
    }
}
