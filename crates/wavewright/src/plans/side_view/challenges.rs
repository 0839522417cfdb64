//! The pieces of a route. Each begins and ends on flat ground.

use glam::IVec2;

use super::Course;
use crate::plan::{MarkerKind, Terrain};
use crate::plans::rect::Rect;

/// The flat columns at each end.
const ENDS: i32 = 6;
/// A challenge is drawn so often before the level goes on flat.
const TRIES: usize = 24;

/// It gives `None` if the tiles or the place do not suit it.
type Challenge = fn(&mut Course) -> Option<()>;

/// Those that no walk gets past come first.
const CHALLENGES: [Challenge; 12] = [
    gap,
    step_up,
    pillars,
    spikes,
    ledges_over_a_pit,
    ladder,
    ledges_up_a_cliff,
    slope,
    drop_down,
    plateau,
    high_treasure,
    meadow,
];
const ONLY_BY_JUMPING: usize = 2;

pub(super) fn lay_out(course: &mut Course) {
    course.flat(ENDS);
    let margin = course.style.end_wall.max(if course.size.x < 30 { 1 } else { 2 });
    course.mark(MarkerKind::Start, margin, course.row);
    // Each level favours some, so that levels differ in more than their order.
    let mut bag: Vec<usize> = (0..CHALLENGES.len())
        .flat_map(|own| vec![own; course.random.between(1, 3) as usize])
        .collect();
    let (mut last, mut has_jump) = (None, false);
    while course.column() < course.size.x - ENDS {
        let is_due = !has_jump && course.column() + 24 > course.size.x / 2;
        let mut random = course.random.clone();
        let tried = (0..TRIES).find_map(|_| {
            random.shuffle(&mut bag);
            let which = bag
                .iter()
                .copied()
                .find(|&own| Some(own) != last && (own < ONLY_BY_JUMPING || !is_due))?;
            let mut longer = course.clone();
            longer.random = random.clone();
            CHALLENGES[which](&mut longer)?;
            rest(&mut longer);
            (longer.column() <= course.size.x - 2).then_some((which, longer))
        });
        let Some((which, longer)) = tried else { break };
        (*course, last, has_jump) = (longer, Some(which), has_jump || which < ONLY_BY_JUMPING);
    }
    course.flat(course.size.x - course.column());
    course.mark(MarkerKind::Goal, course.size.x - 1 - margin, course.row);
}

fn rest(course: &mut Course) {
    let columns = course.random.between(course.style.pillar.max(3), 6);
    course.flat(columns);
    if columns > 4 && course.random.chance(f64::from(course.difficulty())) {
        course.mark(MarkerKind::Enemy, course.column() - 4, course.row);
    }
}

/// Goes so many rows up, if that is inside.
fn rise(course: &mut Course, rows: i32) -> Option<()> {
    course.row -= rows;
    (course.rows[0]..=course.rows[1]).contains(&course.row).then_some(())
}

/// The width of a gap whose far side is `rise` rows higher. A cell of the jump is kept in hand until the end.
fn gap_width(course: &mut Course, rise: i32) -> i32 {
    let most = course.jump.reach(rise.max(0) as u32) as i32 - 1;
    let width = (most as f32 * (0.4 + 0.6 * course.difficulty())).round() as i32;
    course.random.between(width - 1, width).max(2).min(most)
}

/// Whoever falls into it dies, or gets out on its far side.
fn pit(course: &mut Course, columns: i32, far_row: i32) -> Option<()> {
    let (style, lowest) = (course.style, course.size.y - 2);
    let depth = course.random.between(3, 5);
    let deep = (course.row.max(far_row) + depth).min(lowest);
    let shallow = (far_row + course.jump.up as i32).min(lowest);
    match () {
        () if style.has_deadly_bottom => course.lay(columns, course.size.y),
        () if style.has_spikes && (!style.has_ladders || course.random.chance(0.6)) => {
            course
                .things
                .push((Rect::new([course.column(), deep - 1], [columns, 1]), Terrain::Hazard));
            course.lay(columns, deep);
        }
        () if style.has_ladders && columns >= 3 => {
            course.lay(columns, deep);
            course.things.push((
                Rect::new([course.column() - 1, far_row], [1, deep - far_row]),
                Terrain::Ladder,
            ));
            if course.random.chance(0.5) {
                course.mark(MarkerKind::Treasure, course.column() - columns, deep);
            }
        }
        () if shallow > course.row.max(far_row) => course.lay(columns, shallow),
        () => return None,
    }
    Some(())
}

fn leap(course: &mut Course) -> Option<()> {
    let rows = course.random.between(-2, (course.jump.up as i32 - 1).min(2));
    let columns = gap_width(course, rows);
    (columns >= 1).then_some(())?;
    pit(course, columns, course.row - rows)?;
    rise(course, rows)
}

/// One that ends no lower than it begins, and has no ladder, cannot be walked.
fn gap(course: &mut Course) -> Option<()> {
    let (things, row) = (course.things.len(), course.row);
    leap(course)?;
    let has_ladder = course.things[things..].iter().any(|(_, terrain)| *terrain == Terrain::Ladder);
    (course.row <= row && !has_ladder && course.jump.across > 1).then_some(())
}

fn pillars(course: &mut Course) -> Option<()> {
    for _ in 0..course.random.between(1, 3) {
        leap(course)?;
        let columns = course.style.pillar + course.random.between(0, 1);
        course.flat(columns);
    }
    leap(course)
}

fn step_up(course: &mut Course) -> Option<()> {
    let up = course.jump.up as i32;
    let rows = course.random.between(up.min(2), up);
    rise(course, rows)
}

fn drop_down(course: &mut Course) -> Option<()> {
    let rows = course.random.between(2, course.jump.up as i32 + 2);
    rise(course, -rows)
}

fn slope(course: &mut Course) -> Option<()> {
    let way = course.random.pick(&[1, -1])?;
    for _ in 0..course.random.between(2, 4) {
        rise(course, way)?;
        course.flat(course.style.tread);
    }
    Some(())
}

/// A rest, with space for plants and crates.
fn meadow(course: &mut Course) -> Option<()> {
    let columns = course.random.between(1, 3);
    course.flat(columns);
    Some(())
}

fn plateau(course: &mut Course) -> Option<()> {
    let row = course.row;
    step_up(course)?;
    let columns = course.style.pillar + course.random.between(2, 5);
    course.flat(columns);
    course.mark(MarkerKind::Treasure, course.column() - columns / 2 - 1, course.row);
    let back = course.random.between(0, 1);
    rise(course, course.row - row - back)
}

fn spikes(course: &mut Course) -> Option<()> {
    let columns = gap_width(course, 0);
    (course.style.has_spikes && course.row < course.rows[1]).then_some(())?;
    course.things.push((Rect::new([course.column(), course.row], [columns, 1]), Terrain::Hazard));
    course.lay(columns, course.row + 1);
    Some(())
}

fn ladder(course: &mut Course) -> Option<()> {
    let rows = course.jump.up as i32 + course.random.between(1, 4);
    course.style.has_ladders.then_some(())?;
    course
        .things
        .push((Rect::new([course.column(), course.row - rows], [1, rows]), Terrain::Ladder));
    course.flat(1);
    rise(course, rows)
}

fn ledges_over_a_pit(course: &mut Course) -> Option<()> {
    let (_, thickness) = course.style.ledge?;
    let (first, mut columns, mut ledges) = (course.column(), 0, Vec::new());
    for _ in 0..course.random.between(1, 3) {
        let rows = course.random.between(0, (course.jump.up as i32 - 1).min(1));
        let (gap, width) = (gap_width(course, rows).max(2), course.random.between(3, 4));
        ledges.push((IVec2::new(first + columns + gap, course.row - rows), width));
        columns += gap + width;
    }
    columns += gap_width(course, 0).max(2);
    // One must be able to walk below them.
    (course.row + thickness + 3 < course.size.y - 2
        && course.row > course.rows[0]
        && course.jump.across > 2)
        .then_some(())?;
    pit(course, columns, course.row)?;
    ledges.into_iter().for_each(|(corner, width)| course.ledge(corner, width));
    Some(())
}

/// Ledges that lead up to the right, from a run of flat ground. It gives the last one's corner.
fn ledges_upwards(course: &mut Course, count: i32) -> Option<IVec2> {
    let (_, thickness) = course.style.ledge?;
    let step = (course.jump.up as i32).min(3);
    (step > thickness && course.row - count * step >= course.rows[0]).then_some(())?;
    let mut corner = IVec2::ZERO;
    for ledge in 1..=count {
        corner = IVec2::new(course.column() + 1, course.row - ledge * step);
        course.flat(4);
        course.ledge(corner, 3);
    }
    Some(corner)
}

fn ledges_up_a_cliff(course: &mut Course) -> Option<()> {
    let count = course.random.between(1, 2);
    let last = ledges_upwards(course, count)?;
    course.flat(1);
    rise(course, course.row - last.y + (course.jump.up as i32 - 1).min(2))
}

fn high_treasure(course: &mut Course) -> Option<()> {
    let count = course.random.between(1, 3);
    let last = ledges_upwards(course, count)?;
    course.mark(MarkerKind::Treasure, last.x + 1, last.y);
    Some(())
}
