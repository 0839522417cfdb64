use glam::Vec2;

use super::clearance::Clearance;

/// No cut starts further from its corner than this, in cells. Plain Chaikin takes a quarter of each
/// side, which would turn a long rectangle into an oval and lose the sketch's shape.
const MAX_CUT: f32 = 2.0;

/// One round of Chaikin's corner cutting. Near an obstacle a cut shrinks, or the corner stays.
pub(super) fn smooth(points: &[Vec2], closed: bool, clearance: &Clearance) -> Vec<Vec2> {
    let count = points.len();
    let mut smoothed = Vec::with_capacity(2 * count);
    for (index, &corner) in points.iter().enumerate() {
        let sides =
            [(index + count - 1) % count, (index + 1) % count].map(|other| points[other] - corner);
        let is_end = !closed && (index == 0 || index + 1 == count);
        let is_straight = sides[0].perp_dot(sides[1]) == 0.0;
        let cut =
            |scale: f32| sides.map(|side| corner + (side / 4.0).clamp_length_max(MAX_CUT) * scale);
        let mut cuts = [1.0, 0.5, 0.25].into_iter().filter(|_| !is_end && !is_straight).map(cut);
        match cuts.find(|&[before, after]| clearance.allows_shortcut(&[before, corner, after])) {
            Some(cut) => smoothed.extend(cut),
            None => smoothed.push(corner),
        }
    }
    smoothed
}
