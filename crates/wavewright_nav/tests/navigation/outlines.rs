use glam::Quat;
use wavewright_nav::outlines;

use crate::{turned, wall};

#[test]
fn cells_merge_into_outlines_with_only_their_corners() {
    let rows = ["###..", "#.#.#", "###.."];
    for degrees in [0.0_f32, 30.0] {
        let turn = Quat::from_rotation_y(degrees.to_radians());
        let cells = (0..15).filter(|at| rows[at / 5].as_bytes()[at % 5] == b'#');
        let shapes: Vec<_> = cells
            .map(|at| turned(&wall([(at % 5) as f32, (at / 5) as f32], [1.0; 2]), turn))
            .collect();
        let area = |line: &Vec<[f32; 2]>| {
            let twice: f32 = line
                .iter()
                .zip(line.iter().cycle().skip(1))
                .map(|(a, b)| a[1] * b[0] - a[0] * b[1])
                .sum();
            (line.len(), (twice * 500.0).round() as i32)
        };
        let mut found: Vec<Vec<_>> = outlines(&shapes)
            .iter()
            .map(|own| [&own.outer].into_iter().chain(&own.holes).map(area).collect())
            .collect();
        found.sort();
        assert_eq!(found, [vec![(4, 1000)], vec![(4, 9000), (4, -1000)]], "{degrees}°");
    }
    assert_eq!(outlines(&[]), []);
}
