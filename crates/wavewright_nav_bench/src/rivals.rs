//! The same work, by the other crates.

use std::collections::HashMap;
use std::sync::Arc;

use glam::{IVec2, UVec3, Vec3, Vec3A, Vec3Swizzles};
use landmass::{
    Archipelago, ArchipelagoOptions, FromAgentRadius, Island, NavigationMesh, PathStep,
    PermittedAnimationLinks, PointSampleDistance3d, Transform, XYZ,
};
use rerecast::{AreaType, ConfigBuilder, HeightfieldBuilder, TriMesh};
use wavewright_nav::{AgentSize, NavMesh, Shape};

/// Up to the polygons, without the mesh of heights that follows them. The first shape is the floor.
/// False if that last step fails.
pub fn bake_with_rerecast(shapes: &[Shape], agent: AgentSize) -> bool {
    let mut world = TriMesh::default();
    for corners in shapes.iter().flat_map(Shape::triangles) {
        world.indices.push(UVec3::new(0, 1, 2) + world.vertices.len() as u32);
        world.vertices.extend(corners.map(Vec3A::from));
        world.area_types.push(AreaType::NOT_WALKABLE);
    }
    let config = ConfigBuilder {
        agent_radius: agent.radius,
        agent_height: agent.height,
        walkable_climb: agent.step_height,
        walkable_slope_angle: agent.max_slope,
        cell_size_fraction: 2.0,
        aabb: world.compute_aabb().expect("there is a floor"),
        ..ConfigBuilder::default()
    }
    .build();
    world.mark_walkable_triangles(config.walkable_slope_angle);
    world.area_types[shapes[0].triangles().len()..].fill(AreaType::NOT_WALKABLE);

    let (height, climb) = (config.walkable_height, config.walkable_climb);
    let mut field = HeightfieldBuilder {
        aabb: config.aabb,
        cell_size: config.cell_size,
        cell_height: config.cell_height,
    }
    .build()
    .expect("the level is small enough");
    field.populate_from_trimesh(world, height, climb).expect("the triangles are within the field");
    let mut open = field.into_compact(height, climb).expect("there are few storeys");
    open.erode_walkable_area(config.walkable_radius);
    open.build_distance_field();
    open.build_regions(0, config.min_region_area, config.merge_region_area)
        .expect("there are few regions");
    let contours = open.build_contours(
        config.max_simplification_error,
        config.max_edge_len,
        config.contour_flags,
    );
    contours.into_polygon_mesh(config.max_vertices_per_polygon).is_ok()
}

/// `landmass` on our polygons, with an island for each tile.
pub fn paths_by_landmass(mesh: &NavMesh) -> impl Fn(Vec3, Vec3) -> Option<Vec<Vec3>> {
    let radius = mesh.agent().radius;
    // Z is up there.
    let theirs = |point: Vec3| [point.x, -point.z, point.y].into();
    let mut tiles: HashMap<IVec2, Vec<Vec<Vec3>>> = HashMap::new();
    for (corners, _) in mesh.polygons() {
        let corners: Vec<Vec3> = corners.into_iter().map(Vec3::from).collect();
        let middle = corners.iter().sum::<Vec3>().xz() / corners.len() as f32;
        tiles.entry((middle / (16.0 * radius)).floor().as_ivec2()).or_default().push(corners);
    }
    let mut world = Archipelago::<XYZ>::new(ArchipelagoOptions::from_agent_radius(radius));
    for polygons in tiles.into_values() {
        let mut points = polygons.concat();
        points.sort_by_key(|point| point.to_array().map(f32::to_bits));
        points.dedup();
        let outlines: Vec<_> =
            polygons.iter().map(|corners| indices_along(corners, &points)).collect();
        let mut indexed = Vec::new();
        for (corners, outline) in polygons.iter().zip(outlines) {
            if outline.len() == corners.len() {
                indexed.push(outline);
                continue;
            }
            // It takes no straight angles either.
            let middle = points.len();
            points.push(corners.iter().sum::<Vec3>() / corners.len() as f32);
            indexed.extend(
                outline
                    .iter()
                    .zip(outline.iter().cycle().skip(1))
                    .map(|(&from, &to)| vec![from, to, middle]),
            );
        }
        let polygons = indexed;
        let island = NavigationMesh::<XYZ> {
            vertices: points.into_iter().map(theirs).collect(),
            polygon_type_indices: vec![0; polygons.len()],
            polygons,
            height_mesh: None,
        };
        world.add_island(Island::new(
            Transform::default(),
            Arc::new(island.validate().expect("the polygons are sound")),
        ));
    }
    world.update(0.0);

    let reach = PointSampleDistance3d::from_agent_radius(radius);
    move |from, to| {
        let [start, end] = [from, to].map(|point| world.sample_point(theirs(point), &reach).ok());
        let steps =
            world.find_path(&start?, &end?, &HashMap::new(), PermittedAnimationLinks::All).ok()?;
        let corner = |step: PathStep<XYZ>| match step {
            PathStep::Waypoint(at) | PathStep::AnimationLink { end_point: at, .. } => {
                Vec3::new(at.x, at.z, -at.y)
            }
        };
        Some(steps.into_iter().map(corner).collect())
    }
}

/// With every point that lies on an edge, since `landmass` joins only polygons that share corners.
fn indices_along(corners: &[Vec3], points: &[Vec3]) -> Vec<usize> {
    let mut indices = Vec::new();
    for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let (edge, first) = ((to - from).xz(), indices.len());
        let offset = |index: &usize| (points[*index] - from).xz();
        indices.extend((0..points.len()).filter(|index| {
            offset(index).perp_dot(edge).abs() < 1e-4 * edge.length()
                && (0.0..edge.length_squared()).contains(&offset(index).dot(edge))
        }));
        indices[first..].sort_by_key(|index| offset(index).length().to_bits());
    }
    indices
}
