//! Baked meshes, judged against the worlds that they were baked from.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use wavewright_nav::{AgentSize, BakeError, Baker, NavMesh, NoPath, Shape};

fn bake(shapes: &[Shape]) -> NavMesh {
    Baker::new(AgentSize::default()).unwrap().bake(shapes).unwrap()
}

fn floor(half: f32) -> Shape {
    Shape::cuboid([-half, -1.0, -half], [half, 0.0, half])
}

fn wall([x, z]: [f32; 2], [width, depth]: [f32; 2]) -> Shape {
    Shape::cuboid([x, 0.0, z], [x + width, 2.5, z + depth]).unwalkable()
}

fn samples(path: &[[f32; 3]]) -> impl Iterator<Item = [f32; 3]> {
    path.array_windows().flat_map(|&[from, to]| {
        (0..=400).map(move |step| {
            std::array::from_fn(|axis| from[axis] + (to[axis] - from[axis]) * step as f32 / 400.0)
        })
    })
}

const SIDE: usize = 40;

/// Cells of one metre, each either blocked or free.
struct Maze(Vec<bool>);

impl Maze {
    fn centre(cell: usize) -> [f32; 3] {
        [(cell % SIDE) as f32 + 0.5, 0.0, (cell / SIDE) as f32 + 0.5]
    }

    fn is_blocked(&self, x: f32, z: f32) -> bool {
        let inside = 0.0..SIDE as f32;
        !inside.contains(&x) || !inside.contains(&z) || self.0[z as usize * SIDE + x as usize]
    }

    /// Blocked cells become walls on one floor, or pits between floor tiles.
    fn shapes(&self, pits: bool) -> Vec<Shape> {
        let corners = (0..self.0.len())
            .filter(|&cell| self.0[cell] != pits)
            .map(|cell| [(cell % SIDE) as f32, (cell / SIDE) as f32]);
        if pits {
            return corners
                .map(|[x, z]| Shape::cuboid([x, -1.0, z], [x + 1.0, 0.0, z + 1.0]))
                .collect();
        }
        corners
            .map(|corner| wall(corner, [1.0; 2]))
            .chain([Shape::cuboid([0.0, -1.0, 0.0], [SIDE as f32, 0.0, SIDE as f32])])
            .collect()
    }

    /// The length of the shortest way from `start` by straight and diagonal steps that cut no
    /// corner, or `None` where there is none. That is at most 8.3% longer than the shortest of all.
    fn distances(&self, start: usize) -> Vec<Option<f32>> {
        let mut distances = vec![None; self.0.len()];
        let mut queue = BinaryHeap::from([Reverse((0, start))]);
        while let Some(Reverse((thousandths, cell))) = queue.pop() {
            if distances[cell].is_some() {
                continue;
            }
            distances[cell] = Some(thousandths as f32 / 1000.0);
            let [x, _, z] = Self::centre(cell);
            for step in 0..9 {
                let (to_x, to_z) = (x + (step % 3 - 1) as f32, z + (step / 3 - 1) as f32);
                if [[to_x, z], [x, to_z], [to_x, to_z]].iter().all(|&[x, z]| !self.is_blocked(x, z))
                {
                    let length = if to_x == x || to_z == z { 1000 } else { 1414 };
                    queue.push(Reverse((
                        thousandths + length,
                        to_z as usize * SIDE + to_x as usize,
                    )));
                }
            }
        }
        distances
    }
}

#[test]
fn paths_exist_exactly_where_a_flood_fill_goes_and_keep_off_obstacles() {
    // The last two hold outlines that the baker cannot triangulate at full tile size.
    for seed in (0..9).chain([80, 140]) {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let density = [0.02, 0.1, 0.3][seed as usize % 3];
        let maze = Maze((0..SIDE * SIDE).map(|_| rng.random_bool(density)).collect());
        let mesh = bake(&maze.shapes(seed % 2 == 1));
        let free: Vec<usize> = (0..SIDE * SIDE).filter(|&cell| !maze.0[cell]).collect();
        let start = free[rng.random_range(0..free.len())];
        let distances = maze.distances(start);
        for (index, &goal) in free.iter().enumerate() {
            let spot = |cell| {
                mesh.nearest(Maze::centre(cell), 0.15)
                    .unwrap_or_else(|| panic!("seed {seed}: no mesh at {:?}", Maze::centre(cell)))
            };
            assert_eq!(
                mesh.connects(spot(start), spot(goal)),
                distances[goal].is_some(),
                "seed {seed}: {:?}",
                Maze::centre(goal)
            );
            let Some(shortest) = distances[goal].filter(|_| index % 20 == 0) else { continue };

            let path = mesh.path(Maze::centre(start), Maze::centre(goal)).unwrap();
            assert_eq!(path.last(), Some(&spot(goal).point()));
            for [x, _, z] in samples(&path) {
                let near = [[-0.15, -0.15], [0.15, -0.15], [0.15, 0.15], [-0.15, 0.15]];
                assert!(
                    near.iter().all(|[dx, dz]| !maze.is_blocked(x + dx, z + dz)),
                    "seed {seed}: at {x},{z}"
                );
            }
            let length: f32 =
                path.array_windows().map(|[a, b]| (a[0] - b[0]).hypot(a[2] - b[2])).sum();
            assert!(
                length <= shortest * 1.05 + 0.5,
                "seed {seed}: {length} m where {shortest} would do"
            );
        }
    }
}

#[test]
fn open_ground_is_crossed_in_a_straight_line() {
    assert_eq!(
        bake(&[floor(30.0)]).path([-25.0, 0.0, -11.0], [27.0, 0.0, 19.0]).unwrap(),
        [[-25.0, 0.0, -11.0], [27.0, 0.0, 19.0]]
    );
}

#[test]
fn each_reason_for_no_path_is_told() {
    let mesh = bake(&[floor(10.0), wall([-3.0, -10.0], [6.0, 20.0])]);
    assert_eq!(mesh.path([-6.0, 0.0, 0.0], [6.0, 0.0, 0.0]), Err(NoPath::Disconnected));
    assert_eq!(
        mesh.path([-6.0, 0.0, 0.0], [0.0, 0.0, 0.0]),
        Err(NoPath::GoalOffMesh),
        "nothing is baked inside a wall"
    );
    assert_eq!(mesh.path([f32::NAN; 3], [6.0, 0.0, 0.0]), Err(NoPath::StartOffMesh));
    assert_eq!(mesh.path([1e30; 3], [6.0, 0.0, 0.0]), Err(NoPath::StartOffMesh));
}

#[test]
fn the_nearest_reachable_spot_is_on_this_side_of_a_wall() {
    let mesh = bake(&[floor(20.0), wall([0.0, -20.0], [1.0, 40.0])]);
    let from = mesh.nearest([-15.0, 0.0, -15.0], 1.0).unwrap();
    for (goal, [x, z]) in
        [([9.0, 7.0], [-0.4, 7.0]), ([-5.0, 90.0], [-5.0, 19.6]), ([-3.0, 2.0], [-3.0, 2.0])]
    {
        let near = mesh.nearest_reachable(from, [goal[0], 0.0, goal[1]]).unwrap().point();
        assert!((near[0] - x).hypot(near[2] - z) < 0.25, "{near:?} for {goal:?}");
    }
    assert_eq!(mesh.nearest_reachable(from, [f32::NAN; 3]), None);
}

#[test]
fn a_wider_agent_does_not_fit_a_narrow_door() {
    let shapes = [floor(10.0), wall([0.0, -10.0], [1.0, 10.0]), wall([0.0, 1.0], [1.0, 9.0])];
    let passes = |radius| {
        Baker::new(AgentSize::new(radius, 1.8))
            .unwrap()
            .bake(&shapes)
            .unwrap()
            .path([-5.0, 0.0, 0.0], [5.0, 0.0, 0.0])
            .is_ok()
    };
    assert_eq!([passes(0.4), passes(0.6)], [true, false]);
}

#[test]
fn stairs_lead_to_a_storey_above() {
    let steps = (0..10)
        .map(|step| step as f32)
        .map(|step| Shape::cuboid([step * 0.5 - 5.0, 0.0, 0.0], [0.0, 0.3 * (step + 1.0), 2.0]));
    let storey = Shape::cuboid([0.0, 2.8, -4.0], [8.0, 3.0, 4.0]);
    let mesh = bake(&steps.chain([floor(10.0), storey]).collect::<Vec<_>>());
    let path = mesh.path([4.0, 0.0, 1.0], [4.0, 3.0, 1.0]).unwrap();
    assert!(
        path.iter().any(|point| point[0] < -4.0) && (path[path.len() - 1][1] - 3.0).abs() < 0.11,
        "{path:?}"
    );
}

#[test]
fn sliding_stops_at_a_wall_and_follows_it() {
    let mesh = bake(&[floor(10.0), wall([0.0, -5.0], [0.2, 10.0])]);
    let mut spot = mesh.nearest([-1.0, 0.0, 0.0], 0.1).unwrap();
    assert!(mesh.is_straight(spot, [-8.0, 0.0, 7.0]) && !mesh.is_straight(spot, [1.0, 0.0, 0.0]));
    for _ in 0..10 {
        let [x, y, z] = spot.point();
        spot = mesh.slide(spot, [x + 2.0, y, z + 0.1]).unwrap();
    }
    let [x, _, z] = spot.point();
    assert!((x + 0.4).abs() < 0.01 && (z - 1.0).abs() < 0.01, "{spot:?}");
}

#[test]
fn only_changed_tiles_are_baked_again_and_the_mesh_is_the_same() {
    let mut baker = Baker::new(AgentSize::default()).unwrap();
    baker.bake(&[floor(30.0)]).unwrap();
    assert_eq!(baker.tiles_baked(), 100);
    let changed = [floor(30.0), wall([2.0, 2.0], [1.0, 1.0])];
    let mesh = baker.bake(&changed).unwrap();
    assert_eq!(baker.tiles_baked(), 1);
    assert!(mesh.triangles().eq(bake(&changed).triangles()));
}

#[test]
fn bad_input_is_refused() {
    assert!(
        [0.0, -1.0, f32::NAN]
            .iter()
            .all(|&radius| Baker::new(AgentSize::new(radius, 1.8)).is_err())
    );
    let mut baker = Baker::new(AgentSize::default()).unwrap();
    assert_eq!(baker.bake(&[floor(1.0), floor(f32::NAN)]).unwrap_err(), BakeError::OutOfReach(1));
    assert_eq!(baker.bake(&[floor(5000.0)]).unwrap_err(), BakeError::TooLarge);
    assert_eq!(baker.bake(&[]).unwrap().triangles().len(), 0);
}

/// The guard around the baker catches nothing in a game that is built to abort on a panic.
#[test]
fn the_baker_does_not_panic_on_heaps_of_shapes() {
    static PANICS: AtomicU32 = AtomicU32::new(0);
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        // Other tests share this hook, and fail in this file.
        PANICS.fetch_add(
            panic.location().is_none_or(|place| place.file() != file!()).into(),
            Relaxed,
        );
        usual(panic);
    }));
    for seed in 0..120 {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut shapes = vec![floor(3.0)];
        for _ in 0..rng.random_range(1..25) {
            let [a, b, c] =
                [(); 3].map(|()| [3.0, 1.5, 3.0].map(|reach: f32| rng.random_range(-reach..reach)));
            shapes.push(if seed % 2 == 0 {
                Shape::surface(vec![[a, b, c], [a, c, b]])
            } else {
                Shape::cuboid(a, [0, 1, 2].map(|axis| a[axis] + b[axis].abs() / 2.0))
            });
        }
        let agent = AgentSize::new([0.2, 0.4, 0.6][seed as usize % 3], 1.8)
            .with_step_height(rng.random_range(0.0..0.7));
        Baker::new(agent).unwrap().bake(&shapes).unwrap();
    }
    assert_eq!(PANICS.load(Relaxed), 0);
}
