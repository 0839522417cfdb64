use crate::base::Cause;
use crate::base::{InputError, Place};

/// Something wrong in a RON file that parses. The parser keeps no places, so it is found again by
/// the words that lead to it.
pub(crate) struct Fault {
    cause: Cause,
    /// Each comes after the one before it in the file.
    trail: Vec<String>,
}

impl Fault {
    pub fn new(cause: impl Into<Cause>) -> Self {
        Self { cause: cause.into(), trail: Vec::new() }
    }

    /// A fault in this quoted text.
    pub fn about(text: &str, cause: impl Into<Cause>) -> Self {
        Self::new(cause).after(format!("\"{text}\""))
    }

    /// Places it in the value of a field.
    pub fn in_field(self, field: &str) -> Self {
        self.after(format!("{field}:"))
    }

    /// Places it in the value that a map has for `name`.
    pub fn in_entry(self, name: &str) -> Self {
        self.after(format!("\"{name}\":"))
    }

    /// Places it in one of the file's tiles or blocks, and says so.
    pub fn in_item(self, what: &str, name: &str) -> Self {
        let cause = self.cause.after(format_args!("{what} \"{name}\": "));
        Self { cause, trail: self.trail }.in_entry(name).in_field(&format!("{what}s"))
    }

    /// Places it at, or after, these words.
    pub fn after(mut self, words: String) -> Self {
        self.trail.insert(0, words);
        self
    }

    pub fn into_error(self, text: &str) -> InputError {
        // Without spaces and comments, words are found however the file is laid out.
        let squeeze = |text: &str| text.split_whitespace().collect::<String>();
        let code = |line: &str| {
            if line.trim_start().starts_with("//") { String::new() } else { squeeze(line) }
        };
        let squeezed = text.lines().map(code).collect::<Vec<_>>().join("\n");
        let follow = |from: Option<usize>, words: &String| {
            let (start, words) = (from.unwrap_or(0), squeeze(words));
            // A group of parts may stand before the tile that uses it.
            squeezed[start..].find(&words).map(|at| start + at).or(squeezed.find(&words)).or(from)
        };
        let error = InputError::from(self.cause);
        match self.trail.iter().fold(None, follow) {
            Some(at) => error.at(Place::Line(1 + squeezed[..at].matches('\n').count())),
            None => error,
        }
    }
}
