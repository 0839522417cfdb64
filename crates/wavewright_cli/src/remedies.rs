//! Words the core's remedies as flags.

use wavewright::{Error, Note, Remedy};

/// `text`, and on a line of its own the flag that may help.
pub fn with_flag(text: impl ToString, remedy: Option<Remedy>) -> String {
    match remedy.map(flag) {
        Some(flag) => format!("{}\n  try: {flag}", text.to_string()),
        None => text.to_string(),
    }
}

pub fn of_note(note: &Note) -> String {
    with_flag(note, note.remedy())
}

pub fn of_error(error: &Error) -> String {
    with_flag(error, error.remedy())
}

fn flag(remedy: Remedy) -> String {
    match remedy {
        Remedy::OtherSeed => "another --seed".to_owned(),
        Remedy::SmallerSize => "a smaller --size".to_owned(),
        Remedy::LowerN => "a lower --n".to_owned(),
        Remedy::MergeColours(tolerance) => format!("--merge-colours {tolerance}"),
        Remedy::Shrink(times) => format!("--shrink {times}"),
        Remedy::Layers(layers) => format!("--size WxHx{layers}"),
        Remedy::Scatter(places) => format!("--constraint 'Scatter({places})'"),
        Remedy::KeepAllPaths => "--min-length 0, and no other filter".to_owned(),
        other => other.to_string(),
    }
}
