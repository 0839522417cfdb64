//! Signs that a sketch was not saved as it was meant.

use super::ink::Inked;
use super::{FREE, OBSTACLE, PATH};
use crate::base::{Coord, InputError, Picture, Place, Rgba, Size};
use crate::models::windows::Shade;

pub(super) const REDRAW: &str = "If the sketch was anti-aliased, resized or once a JPEG, redraw \
                                 it with a hard one-pixel pencil";
const SHRINK: &str = "If the sketch was enlarged, save it at its original size";

/// What keeps it from being a sketch at all.
pub(super) fn check(inked: &Inked) -> Result<(), InputError> {
    let black = inked.path_pixels().count();
    if black == 0 {
        let cause = "the sketch has no path: draw one in black, one pixel wide";
        // A line that was blurred is no longer black, but has left other colours behind.
        let is_blank = inked.stretch_shades().next().is_none();
        return Err(InputError::new(if is_blank {
            cause.to_owned()
        } else {
            format!("{cause}. {REDRAW}")
        }));
    }
    let Some(at) = inked.thick_black() else { return Ok(()) };
    let cause = if 2 * black > inked.shades.size().area() {
        "the sketch is mostly black, which means path: draw a black line on white".to_owned()
    } else {
        format!("the path is more than one pixel wide. {SHRINK}")
    };
    Err(InputError::new(cause).at(Place::Cell(at)))
}

/// What may be meant, but is more likely an accident.
pub(super) fn notes(inked: &Inked, picture: &Picture) -> Vec<String> {
    let thick = [Size::new(2, 4), Size::new(4, 2)]
        .into_iter()
        .find_map(|block| find_block(inked, Shade::PATH, block))
        .map(|at| format!("the path at {at} is more than one pixel wide. {SHRINK}"));
    let faint = picture
        .iter()
        .find(|(_, Rgba([.., alpha]))| (16..240).contains(alpha))
        .map(|(at, _)| format!("the pixel at {at} is partly transparent. {REDRAW}"));
    let stretch = || inked.stretch_shades().map(|shade| (shade, inked.palette[shade.index()]));
    let fringe = stretch()
        .find(|&(shade, colour)| {
            is_grey(colour) && find_block(inked, shade, Size::new(2, 2)).is_none()
        })
        .map(|(_, colour)| {
            format!(
                "{colour} counts as stretch, but looks like a blend of {PATH} and {FREE}. {REDRAW}"
            )
        });
    let has_obstacle = inked.shades.values().contains(&Shade::OBSTACLE);
    let red = stretch().find(|&(_, colour)| is_red(colour) && !has_obstacle).map(|(_, colour)| {
        format!("{colour} counts as stretch. If it is meant as an obstacle, draw it in {OBSTACLE}")
    });
    [thick, faint, fringe, red].into_iter().flatten().collect()
}

/// The top left corner of the first block of this size that is all `shade`.
fn find_block(inked: &Inked, shade: Shade, block: Size) -> Option<Coord> {
    inked.shades.size().coords().find(|&corner| inked.starts_block(corner, shade, block))
}

fn is_grey(Rgba([red, green, blue, _]): Rgba) -> bool {
    red.abs_diff(green).max(red.abs_diff(blue)) < 16
}

fn is_red(Rgba([red, green, blue, _]): Rgba) -> bool {
    red >= 128 && green.max(blue) < 64
}
