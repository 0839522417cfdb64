//! How values look in a recipe's file, where that is not how serde would write them.

use serde::{Deserialize, Serialize};

use super::PixelPin;
use crate::base::{Coord, Rgba};

pub(super) mod size_as_pair {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use crate::base::Size;

    pub fn serialize<S: Serializer>(size: &Size, serializer: S) -> Result<S::Ok, S::Error> {
        [size.width, size.height].serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Size, D::Error> {
        <[u32; 2]>::deserialize(deserializer).map(|[width, height]| Size::new(width, height))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct StoredPin {
    at: [u32; 2],
    rgba: [u8; 4],
}

impl From<StoredPin> for PixelPin {
    fn from(StoredPin { at: [x, y], rgba }: StoredPin) -> Self {
        Self::new(Coord::new(x, y), Rgba(rgba))
    }
}

impl From<PixelPin> for StoredPin {
    fn from(PixelPin { at, colour }: PixelPin) -> Self {
        Self { at: [at.x, at.y], rgba: colour.0 }
    }
}
