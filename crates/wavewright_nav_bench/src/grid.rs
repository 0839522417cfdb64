//! A level's shapes, and its shortest ways by eight directions.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::Vec3;
use rand::seq::IndexedRandom;
use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
use wavewright::Coord;
use wavewright::paths::Level;
use wavewright_nav::Shape;

pub struct Pair {
    pub from: Vec3,
    pub to: Vec3,
    pub shortest: f32,
}

/// A floor, and a wall for each run of obstacles that the rows repeat.
pub fn shapes(level: &Level) -> Vec<Shape> {
    let size = level.size();
    let mut shapes =
        vec![Shape::cuboid([0.0, -1.0, 0.0], [size.width as f32, 0.0, size.height as f32])];
    let mut left = level.obstacles().clone();
    for first in size.coords() {
        let is_left = |x, y| left.get(Coord::new(x, y)) == Some(&true);
        if !is_left(first.x, first.y) {
            continue;
        }
        let columns =
            first.x..first.x + (first.x..).take_while(|&x| is_left(x, first.y)).count() as u32;
        let depth =
            (first.y..).take_while(|&y| columns.clone().all(|x| is_left(x, y))).count() as u32;
        for y in first.y..first.y + depth {
            columns.clone().for_each(|x| left[Coord::new(x, y)] = false);
        }
        let far = [columns.end as f32, 2.0, (first.y + depth) as f32];
        shapes.push(Shape::cuboid([first.x as f32, 0.0, first.y as f32], far).unwalkable());
    }
    shapes
}

/// Seeded pairs of different cells that a way joins.
pub fn pairs(level: &Level, count: usize) -> Vec<Pair> {
    let free: Vec<Coord> =
        level.obstacles().iter().filter(|(_, blocked)| !**blocked).map(|(at, _)| at).collect();
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let centre = |at: Coord| Vec3::new(at.x as f32 + 0.5, 0.0, at.y as f32 + 0.5);
    let draws = std::iter::repeat_with(|| {
        [(); 2].map(|()| *free.choose(&mut rng).expect("a level has space"))
    });
    let joined =
        draws.take(100 * count).filter(|[from, to]| from != to).filter_map(|[from, to]| {
            Some(Pair { from: centre(from), to: centre(to), shortest: shortest(level, from, to)? })
        });
    joined.take(count).collect()
}

/// By steps that cut no corner.
fn shortest(level: &Level, from: Coord, to: Coord) -> Option<f32> {
    let mut is_open = level.obstacles().map(|blocked| !blocked);
    let is_free = |x, y| level.obstacles().get(Coord::new(x, y)) == Some(&false);
    let mut queue = BinaryHeap::from([Reverse((0, from.x, from.y))]);
    loop {
        let Reverse((thousandths, x, y)) = queue.pop()?;
        if Coord::new(x, y) == to {
            return Some(thousandths as f32 / 1000.0);
        }
        if std::mem::take(&mut is_open[Coord::new(x, y)]) {
            for step in 0..9 {
                let (to_x, to_y) = ((x + step % 3).wrapping_sub(1), (y + step / 3).wrapping_sub(1));
                if is_free(to_x, to_y) && is_free(to_x, y) && is_free(x, to_y) {
                    let length = if to_x == x || to_y == y { 1000 } else { 1414 };
                    queue.push(Reverse((thousandths + length, to_x, to_y)));
                }
            }
        }
    }
}
