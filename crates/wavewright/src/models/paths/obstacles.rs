use super::Level;
use crate::base::Coord;

/// Obstacle cells that touch, diagonally included.
#[derive(Clone, Debug)]
pub(super) struct Obstacle {
    /// Its first cell in reading order.
    pub anchor: Coord,
    pub joined_to_edge: bool,
    /// The free cells that touch it.
    pub ring: Vec<Coord>,
}

/// The level's obstacles, in the reading order of their anchors.
pub(super) fn find(level: &Level, wrap: bool) -> Vec<Obstacle> {
    const UNSEEN: u32 = u32::MAX;
    let (blocked, size) = (level.obstacles(), level.size());
    // The last obstacle to have reached each cell. A free cell can be in several rings.
    let mut seen_by = blocked.map(|_| UNSEEN);
    let mut obstacles = Vec::new();
    for anchor in size.coords() {
        if !blocked[anchor] || seen_by[anchor] != UNSEEN {
            continue;
        }
        let id = obstacles.len() as u32;
        let mut obstacle = Obstacle { anchor, joined_to_edge: false, ring: Vec::new() };
        let mut frontier = vec![anchor];
        seen_by[anchor] = id;
        while let Some(at) = frontier.pop() {
            obstacle.joined_to_edge |= size.is_edge(at);
            for next in size.around(at, wrap) {
                if std::mem::replace(&mut seen_by[next], id) != id {
                    if blocked[next] { &mut frontier } else { &mut obstacle.ring }.push(next);
                }
            }
        }
        obstacles.push(obstacle);
    }
    obstacles
}
