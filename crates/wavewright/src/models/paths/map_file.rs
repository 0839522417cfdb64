//! The `.map` format of the Moving AI benchmarks.

use crate::base::Cause;
use crate::base::{Grid, InputError, Place, Size};

struct Line<'a> {
    number: usize,
    text: &'a str,
}

impl Line<'_> {
    fn error(&self, cause: impl Into<Cause>) -> InputError {
        InputError::from(cause.into()).at(Place::Line(self.number))
    }
}

/// Gives `true` for each obstacle.
pub(super) fn parse(text: &str) -> Result<Grid<bool>, InputError> {
    let numbered = text.lines().zip(1..).map(|(text, number)| Line { number, text: text.trim() });
    let mut lines = numbered.filter(|line| !line.text.is_empty());
    let (size, mut last) = parse_header(&mut lines)?;

    let mut obstacles = Vec::new();
    for row in 0..size.height {
        let missing = || {
            last.error(format!("the file ends after {row} rows, but the height is {}", size.height))
        };
        last = lines.next().ok_or_else(missing)?;
        parse_row(&last, size.width, &mut obstacles)?;
    }
    match lines.next() {
        Some(extra) => {
            Err(extra.error(format!("there are more rows than the height, {}", size.height)))
        }
        None => Grid::new(size, obstacles),
    }
}

/// Reads up to the line `map`, and gives that line too.
fn parse_header<'a>(
    lines: &mut impl Iterator<Item = Line<'a>>,
) -> Result<(Size, Line<'a>), InputError> {
    let (mut width, mut height) = (None, None);
    for line in lines {
        let (key, value) = line.text.split_once(char::is_whitespace).unwrap_or((line.text, ""));
        let (key, value) = (key.to_lowercase(), value.trim());
        let side = match key.as_str() {
            "type" => continue,
            "width" => &mut width,
            "height" => &mut height,
            "map" if value.is_empty() => {
                let missing = |key| line.error(format!("`{key}` must come before `map`"));
                let size = Size::new(
                    width.ok_or_else(|| missing("width"))?,
                    height.ok_or_else(|| missing("height"))?,
                );
                size.check_area("level").map_err(|error| error.at(Place::Line(line.number)))?;
                return Ok((size, line));
            }
            _ => {
                return Err(line.error(format!(
                    "expected `type`, `height`, `width` or `map`, but found {}. A level is a \
                     Moving AI .map file, or a PNG, BMP or GIF",
                    excerpt(line.text)
                )));
            }
        };
        let Some(length) =
            value.parse().ok().filter(|length| (3..=Size::MAX_SIDE).contains(length))
        else {
            return Err(line.error(format!(
                "the {key} must be a whole number from 3 to {}, not {}",
                Size::MAX_SIDE,
                excerpt(value)
            )));
        };
        if side.replace(length).is_some() {
            return Err(line.error(format!("the {key} is given twice")));
        }
    }
    Err(InputError::new("the file ends before the line `map`"))
}

fn parse_row(line: &Line, width: u32, obstacles: &mut Vec<bool>) -> Result<(), InputError> {
    for (symbol, column) in line.text.chars().zip(1..=width) {
        obstacles.push(match symbol {
            '.' | 'G' | 'S' => false,
            '@' | 'O' | 'T' | 'W' => true,
            _ => {
                return Err(line.error(format!(
                    "{symbol:?} in column {column} is unknown: . G S are free, and @ O T W are \
                     obstacles"
                )));
            }
        });
    }
    match line.text.chars().count() {
        length if length == width as usize => Ok(()),
        length => Err(line.error(format!("the row has {length} cells, but the width is {width}"))),
    }
}

/// Quoted and cut short, so that a binary file cannot flood or control the terminal.
fn excerpt(text: &str) -> String {
    format!("{:?}", text.chars().take(24).collect::<String>())
}
