//! Names in messages: lists of them, and help with misspelt ones.

use super::{Cause, ErrorKind};

/// How many slips of the finger turn one name into the other. Case does not count.
pub(crate) fn slips(name: &str, other: &str) -> usize {
    // Comparing takes the product of the lengths, and no real name is longer.
    let folded = |text: &str| text.chars().take(64).collect::<String>().to_lowercase();
    strsim::damerau_levenshtein(&folded(name), &folded(other))
}

/// Says that there is no `what` called `name`, with the likeliest of the `known` ones, or a list.
pub(crate) fn unknown<'a>(
    what: &str,
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Cause {
    let known: Vec<&str> = known.into_iter().collect();
    let distance = |other: &str| slips(name, other);
    let nearest = known.iter().min_by_key(|other| distance(other));
    let hint = match nearest {
        None => "there are none".to_owned(),
        Some(other) if distance(other) <= name.len().div_ceil(3).min(3) => {
            format!("did you mean \"{other}\"?")
        }
        Some(_) => {
            format!("there are {}", list_some(known.iter().map(|other| format!("\"{other}\"")), 12))
        }
    };
    Cause::new(ErrorKind::UnknownName, format!("there is no {what} \"{name}\": {hint}"))
}

/// Lists the first `most` items and counts the rest.
pub(crate) fn list_some(items: impl ExactSizeIterator<Item = String>, most: usize) -> String {
    let rest = items.len().saturating_sub(most);
    let listed = items.take(most).collect::<Vec<_>>().join(", ");
    if rest == 0 { listed } else { format!("{listed} and {rest} more") }
}

/// The words of a name, in small letters. "isSolid", "is_solid" and "Is solid 2" all have "is" and "solid".
pub(crate) fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut was_small) = (String::new(), false);
    for letter in name.chars() {
        if letter.is_uppercase() && was_small {
            spaced.push(' ');
        }
        was_small = letter.is_lowercase();
        spaced.extend(letter.to_lowercase());
    }
    spaced
        .split(|letter: char| !letter.is_alphabetic())
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}
