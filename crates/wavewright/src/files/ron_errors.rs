//! The RON parser's errors, in words for someone who types a file by hand.

use ron::Error;
use ron::error::SpannedError;

use crate::base::ErrorKind;
use crate::base::{InputError, Place, unknown};

pub(super) const USE_SLASHES: &str =
    "a backslash in quotes starts an escape: write paths with /, as in \"art/wall.png\"";
/// How much of the line is quoted, in characters each way.
const EXCERPT: usize = 24;

pub(super) fn explain(SpannedError { code, span }: SpannedError, text: &str) -> InputError {
    let place = Place::Line(span.end.line);
    let advice = match &code {
        Error::NoSuchStructField { expected, found, .. } => {
            return InputError::from(unknown("field", found, expected.iter().copied())).at(place);
        }
        Error::NoSuchEnumVariant { expected, found, .. } => {
            return InputError::from(unknown("choice", found, expected.iter().copied())).at(place);
        }
        Error::Message(_)
        | Error::MissingStructField { .. }
        | Error::DuplicateStructField { .. } => {
            return InputError::of(ErrorKind::Malformed, code.to_string()).at(place);
        }
        other => other,
    };
    let line: Vec<char> = text.lines().nth(span.end.line - 1).unwrap_or_default().chars().collect();
    let (before, after) = line.split_at(span.end.col.saturating_sub(1).min(line.len()));
    let advice =
        advise(advice, String::from_iter(before).trim_end(), String::from_iter(after).trim_start());
    let near =
        before[before.len().saturating_sub(EXCERPT)..].iter().chain(after.iter().take(EXCERPT));
    let near: String = near.filter(|letter| !letter.is_control()).collect();
    let cause = advice.map_or_else(|| code.to_string(), str::to_owned);
    let cause = match near.trim() {
        "" => cause,
        near => format!("{cause}, near `{near}`"),
    };
    InputError::of(ErrorKind::Malformed, cause).at(place)
}

/// `before` and `after` are the line, on either side of where the parser stopped.
fn advise(error: &Error, before: &str, after: &str) -> Option<&'static str> {
    let is_digit = |letter: char| letter.is_ascii_digit();
    let is_in_decimal_comma = before
        .trim_end_matches(is_digit)
        .strip_suffix(',')
        .is_some_and(|whole| whole.ends_with(is_digit));
    Some(match (error, after.chars().next()) {
        (Error::InvalidEscape(_), _) => USE_SLASHES,
        (Error::ExpectedStringEnd, _) => {
            "a text's closing quote is missing, or a backslash stands before it"
        }
        (_, Some('\'' | '‘' | '’' | '“' | '”' | '„')) => {
            "write text in straight double quotes, as in \"wall\""
        }
        (_, Some('%')) => "write a share in quotes, as in \"10%\"",
        (_, Some('=')) => "write a colon between a name and its value",
        (_, Some(';')) => "write a comma between values, not a semicolon",
        (Error::ExpectedString, Some('#')) => {
            "write a colour or a tag in quotes, as in \"#88cc44\""
        }
        (_, Some('#')) => "a comment starts with //",
        (Error::ExpectedString, _) => "expected text in double quotes",
        (Error::ExpectedBoolean, _) => {
            "expected true or false, in small letters and without quotes"
        }
        (Error::ExpectedFloat | Error::ExpectedInteger, Some('"')) => {
            "write a number without quotes"
        }
        (Error::ExpectedIdentifier, Some('"')) => {
            "write the name of a field or a choice without quotes"
        }
        (Error::ExpectedIdentifier | Error::SuggestRawIdentifier(_), _) if is_in_decimal_comma => {
            "write decimals with a point, as in 1.5"
        }
        (Error::ExpectedStructLike | Error::ExpectedNamedStructLike(_), Some('[' | '{')) => {
            "write round brackets here, as for a cell, a size, a point or a tile's fields"
        }
        (Error::ExpectedArray, _) => "expected a list in square brackets, even if it has one item",
        (Error::ExpectedMap, _) => "expected names and values in curly brackets",
        (Error::ExpectedComma | Error::ExpectedStructLikeEnd, Some('.')) => {
            "expected a whole number"
        }
        (Error::ExpectedStructLikeEnd, Some('0'..='9')) => {
            "there are too many numbers in these brackets"
        }
        (Error::ExpectedComma | Error::ExpectedStructLikeEnd, Some(')' | ']' | '}')) => {
            "this bracket does not match the last one opened"
        }
        (Error::ExpectedComma, None) => "a closing bracket is missing",
        (Error::ExpectedComma, _) => "a comma is missing before this, or a bracket is not closed",
        _ => return None,
    })
}
