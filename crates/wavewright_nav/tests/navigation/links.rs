use wavewright_nav::{AgentSize, Baker, Link, NavMesh, NoPath, Shape};

use crate::{floor, wall};

const WEST: [f32; 3] = [-10.0, 0.0, 0.0];
const EAST: [f32; 3] = [10.0, 0.0, 0.0];

fn linked(shapes: &[Shape], links: impl IntoIterator<Item = Link>) -> NavMesh {
    let mut baker = Baker::new(AgentSize::default()).unwrap();
    baker.set_links(links);
    baker.bake(shapes).unwrap()
}

fn links_taken(mesh: &NavMesh, from: [f32; 3], to: [f32; 3]) -> Result<Vec<u64>, NoPath> {
    let legs = mesh.search(from, to)?.advance(&mut { usize::MAX }).unwrap()?;
    Ok(legs.iter().filter_map(|leg| leg.link).collect())
}

#[test]
fn links_lead_over_walls_one_way_or_both() {
    let shapes = [floor(20.0), wall([-4.0, -20.0], [1.0, 40.0]), wall([3.0, -20.0], [1.0, 40.0])];
    let first = Link::new(1, [-5.0, 0.0, 6.0], [-2.0, 0.0, 6.0]);
    let second = Link::new(2, [5.0, 0.0, -6.0], [2.0, 0.0, -6.0]).with_two_way(true);
    let loose = Link::new(3, WEST, [90.0, 0.0, 0.0]);
    let mesh = linked(&shapes, [first, second, loose]);
    assert_eq!(links_taken(&mesh, WEST, EAST), Ok(vec![1, 2]));
    assert_eq!(links_taken(&mesh, EAST, WEST), Err(NoPath::Disconnected));
    assert_eq!(mesh.links().map(|(id, _)| id).collect::<Vec<_>>(), [1, 2, 2]);
    assert_eq!(mesh.path(WEST, EAST).unwrap()[1..3], [[-5.0, 0.0, 6.0], [-2.0, 0.0, 6.0]]);

    let nearest = mesh.nearest_reachable(mesh.nearest(EAST, 1.0).unwrap(), WEST).unwrap();
    assert!((nearest.point()[0] + 2.6).abs() < 0.01);
}

#[test]
fn a_teleport_behind_the_start_is_taken_if_it_is_cheap_enough() {
    let (from, to) = ([-30.0, 0.0, 0.0], [30.0, 0.0, 0.0]);
    for (cost, taken) in [(0.0, vec![7]), (25.0, vec![7]), (35.0, vec![])] {
        let teleport = Link::new(7, [-45.0, 0.0, 0.0], [45.0, 0.0, 0.0]).with_cost(cost);
        assert_eq!(links_taken(&linked(&[floor(50.0)], [teleport]), from, to), Ok(taken));
    }
}
