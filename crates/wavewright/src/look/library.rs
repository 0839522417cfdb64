//! What the models of one tileset share.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Finish, Scene};
use crate::base::{InputError, Picture};
use crate::files::Reader;

const MAX_PIXELS: usize = 256 << 20;

/// Holds each scene, picture and finish once, however many files have a copy of it.
#[derive(Default)]
pub(crate) struct Library {
    scenes: HashMap<PathBuf, Arc<Scene>>,
    /// By their files' bytes.
    pictures: HashMap<Vec<u8>, Arc<Picture>>,
    finishes: Vec<Arc<Finish>>,
}

impl Library {
    pub fn scene(&mut self, file: &Path, read: Reader) -> Result<Arc<Scene>, InputError> {
        if let Some(known) = self.scenes.get(file) {
            return Ok(known.clone());
        }
        let scene =
            Scene::decode(&read(file)?, file, read, self).map_err(|error| error.in_file(file))?;
        Ok(self.scenes.entry(file.to_owned()).or_insert(scene.into()).clone())
    }

    pub(super) fn picture(&mut self, bytes: Vec<u8>) -> Result<Arc<Picture>, InputError> {
        if let Some(known) = self.pictures.get(&bytes) {
            return Ok(known.clone());
        }
        if self.pictures.values().map(|known| known.size().area()).sum::<usize>() >= MAX_PIXELS {
            return Err(InputError::new(format!(
                "the models' textures have over {} megapixels in all",
                MAX_PIXELS >> 20
            )));
        }
        let picture = Picture::decode_map(&bytes)?;
        Ok(self.pictures.entry(bytes).or_insert(picture.into()).clone())
    }

    pub(super) fn finish(&mut self, finish: Finish) -> Arc<Finish> {
        let known = self.finishes.iter().position(|known| **known == finish).unwrap_or_else(|| {
            self.finishes.push(finish.into());
            self.finishes.len() - 1
        });
        self.finishes[known].clone()
    }
}
