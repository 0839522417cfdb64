use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and ends every line with `\n`.
///
/// Bytes that are neither become U+FFFD, so that the parser can say on which line they stand.
pub(crate) fn decode_text(bytes: &[u8]) -> String {
    // Our text formats start with an ASCII character, which gives unmarked UTF-16 away.
    let unmarked = match bytes {
        [0, 1..=255, ..] => UTF_16BE,
        [1..=255, 0, ..] => UTF_16LE,
        _ => UTF_8,
    };
    let (text, ..) = unmarked.decode(bytes);
    text.replace("\r\n", "\n").replace('\r', "\n")
}
