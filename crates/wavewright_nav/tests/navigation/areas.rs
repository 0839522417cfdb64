use glam::Quat;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use wavewright_nav::{NoPath, Shape};

use crate::{bake, floor, length, samples, turned, with_relief};

const WEST: [f32; 3] = [-15.0, 0.0, 0.0];
const EAST: [f32; 3] = [15.0, 0.0, 0.0];

fn patch([x, z]: [f32; 2], [width, depth]: [f32; 2], cost: f32) -> Shape {
    Shape::cuboid([x, 0.0, z], [x + width, 0.0, z + depth]).area(cost)
}

/// From west to east by a bend to the south, in squares of 2 m.
fn road(cost: f32) -> Vec<Shape> {
    let across = (0..16).map(|step| [step as f32 * 2.0 - 16.0, 7.0]);
    let down = (0..4).flat_map(|step| [-16.0, 14.0].map(|x| [x, step as f32 * 2.0 - 1.0]));
    across.chain(down).map(|corner| patch(corner, [2.0; 2], cost)).collect()
}

#[test]
fn a_road_is_kept_to_only_where_it_pays() {
    let is_on_road = |[x, _, z]: [f32; 3]| x.abs() > 13.99 || z > 6.99;
    let grass = patch([-20.0; 2], [40.0; 2], 4.0);
    for has_relief in [false, true] {
        for (areas, pays) in [
            (road(0.25), true),
            ([road(1.0), vec![grass.clone()]].concat(), true),
            (road(0.9), false),
        ] {
            let shapes = [areas, vec![floor(20.0)]].concat();
            let path = bake(&if has_relief { with_relief(shapes) } else { shapes })
                .path(WEST, EAST)
                .unwrap();
            assert!(
                if pays { samples(&path).all(is_on_road) } else { length(&path) < 30.5 },
                "{path:?}"
            );
        }
    }
}

#[test]
fn a_swamp_is_gone_round_unless_there_is_no_other_way() {
    let around = bake(&[floor(20.0), patch([-5.0; 2], [10.0; 2], 5.0)]).path(WEST, EAST).unwrap();
    assert!(samples(&around).all(|[x, _, z]| x.abs().max(z.abs()) > 5.1) && length(&around) < 33.0);
    let band =
        |cost| bake(&[floor(20.0), patch([-5.0, -20.0], [10.0, 40.0], cost)]).path(WEST, EAST);
    assert!(length(&band(5.0).unwrap()) < 30.5);
    assert_eq!(band(f32::INFINITY), Err(NoPath::Disconnected));
}

#[test]
fn a_low_bridge_leads_over_barred_ground() {
    let bridge = Shape::cuboid([-4.0, 0.0, 5.0], [4.0, 0.3, 7.0]);
    let lava = patch([-2.0, -20.0], [4.0, 40.0], f32::INFINITY);
    let path = bake(&[floor(20.0), bridge, lava]).path(WEST, EAST).unwrap();
    assert!(samples(&path).all(|[x, _, z]| x.abs() > 2.0 || (5.0..7.0).contains(&z)), "{path:?}");
}

#[test]
fn costs_never_part_the_mesh() {
    for seed in 0..40 {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut shapes = vec![floor(10.0)];
        for _ in 0..20 {
            let [corner, size] = [-9.0..5.0, 0.1..5.0]
                .map(|range| [(); 2].map(|()| rng.random_range(range.clone())));
            let area = turned(
                &patch(corner, size, 1.0),
                Quat::from_rotation_y(rng.random_range(0.0..6.3)),
            );
            shapes.push(area.area(rng.random_range(1..8) as f32 / 2.0));
        }
        let mesh = bake(&shapes);
        let mut anywhere = || [rng.random_range(-9.5..9.5), 0.0, rng.random_range(-9.5..9.5)];
        for _ in 0..200 {
            let (from, to) = (anywhere(), anywhere());
            assert!(
                mesh.is_straight(mesh.nearest(from, 0.01).unwrap(), to),
                "seed {seed}: {from:?} to {to:?}"
            );
            assert!(
                samples(&mesh.path(from, to).unwrap()).all(|[x, _, z]| x.abs().max(z.abs()) < 9.61)
            );
        }
    }
}
