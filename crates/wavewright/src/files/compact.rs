//! Bytes as a short text that fits into an address, or into a browser's storage.

use std::io::Read;

use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use flate2::Compression;
use flate2::read::{ZlibDecoder, ZlibEncoder};

use crate::base::{ErrorKind, InputError};

/// Compresses `bytes`, and spells them in letters, digits, `-` and `_`.
///
/// ```
/// use wavewright::files::{from_compact_text, to_compact_text};
///
/// let text = to_compact_text(&[7; 1000]);
/// assert!(text.len() < 40);
/// assert_eq!(from_compact_text(&text, 1000)?, [7; 1000]);
/// # Ok::<(), wavewright::InputError>(())
/// ```
pub fn to_compact_text(bytes: &[u8]) -> String {
    let mut packed = Vec::new();
    ZlibEncoder::new(bytes, Compression::default())
        .read_to_end(&mut packed)
        .expect("memory can always be read");
    BASE64_URL_SAFE_NO_PAD.encode(packed)
}

/// The inverse of [`to_compact_text`].
///
/// # Errors
/// If the text is damaged or cut short, or holds more than `most_bytes`.
pub fn from_compact_text(text: &str, most_bytes: usize) -> Result<Vec<u8>, InputError> {
    let damaged = || InputError::of(ErrorKind::Malformed, "it is damaged or cut short");
    let (packed, mut bytes) =
        (BASE64_URL_SAFE_NO_PAD.decode(text).map_err(|_| damaged())?, Vec::new());
    let mut decoder = ZlibDecoder::new(&packed[..]).take((most_bytes as u64).saturating_add(1));
    decoder.read_to_end(&mut bytes).map_err(|_| damaged())?;
    if bytes.len() > most_bytes {
        return Err(InputError::of(
            ErrorKind::TooLarge,
            format!("it holds over {most_bytes} bytes"),
        ));
    }
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_that_is_cut_changed_or_too_large_is_refused() {
        let bytes: Vec<u8> = (0..500u32).map(|own| (own * own % 251) as u8).collect();
        let text = to_compact_text(&bytes);
        assert_eq!(from_compact_text(&text, 500).unwrap(), bytes);
        assert_eq!(from_compact_text(&text, 499).unwrap_err().kind(), ErrorKind::TooLarge);
        for end in 0..text.len() {
            assert!(from_compact_text(&text[..end], 500).is_err(), "cut at {end}");
        }
        let other = if &text[20..21] == "A" { "B" } else { "A" };
        assert!(from_compact_text(&[&text[..20], other, &text[21..]].concat(), 500).is_err());
    }
}
