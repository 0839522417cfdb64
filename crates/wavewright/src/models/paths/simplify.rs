use glam::Vec2;

use super::clearance::Clearance;
use super::route::distance_to_segment;

/// Ramer-Douglas-Peucker, taking only the shortcuts that `clearance` allows.
pub(super) fn simplify(
    points: &[Vec2],
    closed: bool,
    tolerance: f32,
    clearance: &Clearance,
) -> Vec<Vec2> {
    // A loop is a line from its first point back to it, which `deviation` splits at the far end.
    let line: Vec<Vec2> = points.iter().chain(points.first().filter(|_| closed)).copied().collect();
    let mut kept = vec![false; line.len()];
    let mut spans = vec![Span { first: 0, last: line.len() - 1, depth: 0 }];
    while let Some(Span { first, last, depth }) = spans.pop() {
        kept[first] = true;
        kept[last] = true;
        let deviation = |index: usize| distance_to_segment(line[index], [line[first], line[last]]);
        let Some(furthest) =
            (first + 1..last).max_by(|&a, &b| deviation(a).total_cmp(&deviation(b)))
        else {
            continue;
        };
        // Splitting a loop twice over keeps it from flattening into a line.
        let must_split = closed && depth < 2;
        if must_split
            || deviation(furthest) > tolerance
            || !clearance.allows_shortcut(&line[first..=last])
        {
            spans.push(Span { first, last: furthest, depth: depth + 1 });
            spans.push(Span { first: furthest, last, depth: depth + 1 });
        }
    }
    points.iter().zip(kept).filter(|&(_, kept)| kept).map(|(&point, _)| point).collect()
}

struct Span {
    first: usize,
    last: usize,
    depth: usize,
}
