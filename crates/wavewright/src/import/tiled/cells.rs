//! A layer's cells, in any of Tiled's encodings.

use std::io::Read;

use base64::prelude::{BASE64_STANDARD, Engine};
use glam::{IVec2, UVec2};

use crate::base::InputError;
use crate::files::Element;
use crate::look::artwork::Gid;

/// In all layers of a map together.
const MAX_CELLS: usize = 1 << 22;

/// The cells of a layer that have a tile. `size` is the map's, and `read` counts the cells of all layers.
pub(super) fn read(
    layer: &Element,
    size: UVec2,
    read: &mut usize,
) -> Result<Vec<(IVec2, Gid)>, InputError> {
    let Some(data) = layer.child("data") else { return Ok(Vec::new()) };
    let name = layer.text("name").unwrap_or_default();
    let mut parts: Vec<&Element> = data.all("chunk").collect();
    if parts.is_empty() && (size != UVec2::ZERO || !data.content.trim().is_empty()) {
        parts.push(data);
    }
    let mut cells = Vec::new();
    for part in parts {
        let fault = |cause: String| part.error(format!("layer \"{name}\": {cause}"));
        let (corner, size) = if part.name == "chunk" {
            let corner = IVec2::new(part.number("x", 0.0)? as i32, part.number("y", 0.0)? as i32);
            (corner, UVec2::new(part.required_measure("width")?, part.required_measure("height")?))
        } else {
            (
                IVec2::ZERO,
                UVec2::new(
                    layer.measure("width", 1)?.unwrap_or(size.x),
                    layer.measure("height", 1)?.unwrap_or(size.y),
                ),
            )
        };
        let count = size.element_product() as usize;
        *read += count;
        if *read > MAX_CELLS {
            return Err(fault(format!(
                "the layers have over {MAX_CELLS} cells in all: use a part of the map"
            )));
        }
        let gids = decode(data, part, count).map_err(fault)?;
        if gids.len() != count {
            let found = if gids.len() > count { "more".to_owned() } else { gids.len().to_string() };
            return Err(fault(format!(
                "it is {}x{}, and so needs {count} cells, but has {found}",
                size.x, size.y
            )));
        }
        let place = |index: u32| corner + UVec2::new(index % size.x, index / size.x).as_ivec2();
        cells.extend(
            (0..)
                .zip(gids)
                .filter(|&(_, gid)| Gid(gid).tile() != 0)
                .map(|(index, gid)| (place(index), Gid(gid))),
        );
    }
    Ok(cells)
}

fn decode(data: &Element, part: &Element, count: usize) -> Result<Vec<u32>, String> {
    let number = |(index, word): (usize, &str)| {
        word.trim().parse().map_err(|_| {
            format!("cell {} is \"{:.20}\", which is no tile's number", index + 1, word.trim())
        })
    };
    match data.text("encoding") {
        None => part
            .all("tile")
            .map(|tile| tile.text("gid").unwrap_or("0"))
            .enumerate()
            .map(number)
            .collect(),
        Some("csv") => part.content.trim().split_terminator(',').enumerate().map(number).collect(),
        Some("base64") => {
            let text: String = part.content.split_whitespace().collect();
            let packed = BASE64_STANDARD
                .decode(text)
                .map_err(|error| format!("its Base64 is damaged: {error}"))?;
            let bytes = unpack(
                &packed,
                data.text("compression").unwrap_or_default(),
                4 * (count as u64 + 1),
            )?;
            Ok(bytes.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect())
        }
        Some(other) => Err(format!("its encoding is \"{other}\", but must be csv or base64")),
    }
}

/// No more than `most` bytes.
fn unpack(packed: &[u8], compression: &str, most: u64) -> Result<Vec<u8>, String> {
    let damaged =
        |error: &dyn std::fmt::Display| format!("its {compression} data is damaged: {error}");
    let reader: Box<dyn Read> = match compression {
        "" => Box::new(packed),
        "gzip" => Box::new(flate2::read::GzDecoder::new(packed)),
        "zlib" => Box::new(flate2::read::ZlibDecoder::new(packed)),
        #[cfg(not(feature = "zstd"))]
        "zstd" => {
            return Err("its zstd data needs the `zstd` feature of the wavewright crate".into());
        }
        #[cfg(feature = "zstd")]
        "zstd" => Box::new(
            ruzstd::decoding::StreamingDecoder::new(packed).map_err(|error| damaged(&error))?,
        ),
        other => {
            return Err(format!("its compression is \"{other}\", but must be gzip, zlib or zstd"));
        }
    };
    let mut bytes = Vec::new();
    reader.take(most).read_to_end(&mut bytes).map_err(|error| damaged(&error))?;
    Ok(bytes)
}
