//! Importing kits of models. Seams are checked on the exported triangles.

use std::path::Path;

use glam::{Mat4, Vec3, Vec3Swizzles, Vec4};
use wavewright::Size;
use wavewright::recipe::Input;
use wavewright::tiles::{Cell, Side, TileMap, TileModel, TilePlan, Tileset, Tiling};

use crate::support::{asset, copied_kit, lay, outside_data, own_tiles, ron_tiles, square};

/// The triangles of an exported level's tiles, by cell, with the colour in the middle of each.
struct Export(Vec<Vec<([Vec3; 3], Vec3)>>);

impl Export {
    fn of(map: &TileMap) -> Self {
        let (document, buffers, images) = gltf::import_slice(map.to_glb().unwrap()).unwrap();
        let mut cells = vec![Vec::new(); map.layout().cell_count()];
        for node in document.nodes().filter(|node| {
            map.model()
                .tileset()
                .weight(node.name().unwrap().rsplitn(4, ' ').nth(3).unwrap_or_default())
                .is_some()
        }) {
            let place = Mat4::from_cols_array_2d(&node.transform().matrix());
            let index = map
                .layout()
                .index(map.layout().cell_at(place.w_axis.truncate().into()).unwrap())
                .unwrap();
            for primitive in node.mesh().unwrap().primitives() {
                let reader = primitive.reader(|buffer| Some(&buffers[buffer.index()]));
                let points: Vec<Vec3> = reader
                    .read_positions()
                    .unwrap()
                    .map(|point| place.transform_point3(point.into()))
                    .collect();
                let colours: Vec<Vec4> =
                    reader.read_colors(0).unwrap().into_rgba_f32().map(Vec4::from).collect();
                let uvs: Vec<[f32; 2]> =
                    reader.read_tex_coords(0).into_iter().flat_map(|uvs| uvs.into_f32()).collect();
                for corners in
                    reader.read_indices().unwrap().into_u32().collect::<Vec<_>>().as_chunks::<3>().0
                {
                    let texel = images.first().map_or(Vec3::ONE, |image| {
                        let uv = corners
                            .iter()
                            .map(|&at| glam::Vec2::from(uvs[at as usize]))
                            .sum::<glam::Vec2>()
                            / 3.0;
                        let at = 4
                            * ((uv.y * image.height as f32) as usize * image.width as usize
                                + (uv.x * image.width as f32) as usize);
                        Vec3::from(
                            [0, 1, 2].map(|channel| f32::from(image.pixels[at + channel]) / 255.0),
                        )
                    });
                    cells[index].push((
                        corners.map(|at| points[at as usize]),
                        colours[corners[0] as usize].truncate() * texel,
                    ));
                }
            }
        }
        Self(cells)
    }

    /// The heights and colours of what is above and below a point of a cell.
    fn hits(&self, index: usize, point: Vec3) -> impl Iterator<Item = (f32, Vec3)> {
        self.0[index].iter().filter_map(move |&(corners, colour)| {
            let [a, b, c] = corners.map(|corner| (corner - point).xz());
            let shares = Vec3::new(b.perp_dot(c), c.perp_dot(a), a.perp_dot(b));
            let shares = shares / shares.element_sum();
            (shares.is_finite() && shares.min_element() >= -1e-4)
                .then(|| (shares.dot(corners.map(|corner| corner.y).into()), colour))
        })
    }
}

/// The seams at which over two points in nine differ from one side to the other, or the middle one does.
fn broken_seams(map: &TileMap) -> usize {
    let (export, layout) = (Export::of(map), map.layout());
    let length = layout.cell_width() * if layout.tiling() == Tiling::Hex { 0.577 } else { 1.0 };
    let pairs =
        layout.cells().flat_map(|cell| layout.neighbours(cell).map(move |other| [cell, other]));
    let is_broken = |pair: &[Cell; 2]| {
        let [from, to] = pair.map(|cell| Vec3::from(layout.centre(cell)));
        let differs = |step: i32| {
            let point = from.midpoint(to)
                + (to - from).normalize().cross(Vec3::Y) * length * step as f32 / 10.0;
            let [a, b] = [(pair[0], from - to), (pair[1], to - from)].map(|(cell, inwards)| {
                export
                    .hits(layout.index(cell).unwrap(), point + inwards * 0.03)
                    .max_by(|a, b| a.0.total_cmp(&b.0))
                    .unwrap()
            });
            (a.0 - b.0).abs() > 0.03 * layout.cell_width() || !a.1.abs_diff_eq(b.1, 0.2)
        };
        (differs(-1) && differs(0) && differs(1))
            || (-4..=4).filter(|&step| differs(step)).count() > 2
    };
    pairs.filter(|[a, b]| (a.y, a.x) < (b.y, b.x)).filter(is_broken).count()
}

fn import(kit: &Path) -> Tileset {
    Tileset::import(kit, kit.with_file_name("not there.ron")).unwrap()
}

fn assert_gives_whole_landscapes(tileset: &Tileset, seeds: u64) {
    let (model, mut seen) = (TileModel::new(tileset).unwrap(), [0; 4]);
    for seed in 0..seeds {
        let map = lay(&model, &square(24), seed);
        assert_eq!(broken_seams(&map), 0, "seed {seed}");
        for (count, tag) in seen.iter_mut().zip(["bare", "water", "road", "river"]) {
            *count += map.cells().filter(|placed| placed.has_tag(tag)).count() as u64;
        }
    }
    let [bare, water, road, river] = seen.map(|count| 100 * count / (seeds * 576));
    assert!(
        bare > 40 && water > 10 && (2..15).contains(&road) && (2..15).contains(&river),
        "{bare} {water} {road} {river}"
    );
}

fn export_models(model: &TileModel, folder: &Path) {
    for variant in model.variants().iter().filter(|variant| variant.placed().variant() == 0) {
        if let Some(bytes) = variant.to_glb().unwrap() {
            std::fs::write(folder.join(format!("{}.glb", variant.placed().tile())), bytes).unwrap();
        }
    }
}

#[test]
fn our_kit_gives_landscapes_and_the_check_finds_a_wrong_socket() {
    let tileset = import(&asset("kits/downs"));
    assert_gives_whole_landscapes(&tileset, 4);
    let spec = tileset.spec().unwrap();
    assert_eq!(spec.sockets(false), ["grass", "river", "road", "shore<", "shore>", "water"]);
    assert_eq!(
        spec.props().map(|(name, _)| name).collect::<Vec<_>>(),
        ["cottage", "pine", "rock", "tree"]
    );
    assert_eq!(
        ["grass", "bridge", "water"].map(|tile| tileset.is_walkable(tile)),
        [true, true, false]
    );
    let wrong = Input::linked(tileset.clone(), asset("kits/a.ron"))
        .edited(&spec.clone().with_sockets_merged("road", "grass"))
        .unwrap();
    assert!(broken_seams(&lay(&TileModel::new(&wrong).unwrap(), &square(24), 1)) > 10);
}

#[test]
#[ignore = "reads WAVEWRIGHT_DATA"]
fn the_hexagon_kit_gives_landscapes() {
    let tileset = import(&outside_data("kits/hexagon"));
    assert_eq!(
        (tileset.tiling(), tileset.cell_width(), tileset.tile_names().count()),
        (Tiling::Hex, 2.0, 40)
    );
    assert_gives_whole_landscapes(&tileset, 20);
}

#[test]
fn a_city_is_read_past_its_lamps_markings_and_origins() {
    // Each model has its origin at a corner, and its ground 0.2 above that.
    let base = r##"(shape: Box((0, 0, 0), (2, 0.2, 2)), colour: "#cccccc")"##;
    let arm = |turn| {
        format!(
            r##"(shape: Box((-0.6, 0, -1), (0.6, 0.21, 0.6)), colour: "#333333", at: (1, 0, 1), turn: {turn})"##
        )
    };
    let stripes = [0.55, 0.9, 1.25]
        .map(|x| format!(r#"(shape: Box(({x}, 0, 0), ({}, 0.22, 0.5)), colour: "white")"#, x + 0.2))
        .join(",");
    let (lamp, crown) = (
        "(shape: Cylinder(0.05, 1.5), at: (0.08, 0, 1))",
        r#"(shape: Ball(0.5), at: (1.7, 1.2, 1), colour: "green")"#,
    );
    let road = format!("{base}, {}, {}", arm(0), arm(180));
    let models = [
        ("pavement", base.to_owned()),
        ("park", format!("{base}, {crown}")),
        ("road", road.clone()),
        ("road_lit", format!("{road}, {lamp}")),
        ("road_zebra", format!("{road}, {stripes}")),
        ("road_bend", format!("{base}, {}, {}", arm(0), arm(90))),
        (
            "shop",
            format!("{base}, (shape: Box((0.05, 0, 0.05), (1.95, 2, 1.95)), colour: \"red\")"),
        ),
        ("crate", "(shape: Box((0, 0, 0), (0.4, 0.4, 0.4)))".to_owned()),
    ];
    let tiles = models.map(|(name, parts)| {
        format!(r#""{name}": (turns: false, sides: ["a", "a", "a", "a"], parts: [{parts}])"#)
    });
    let (folder, model) = (
        tempfile::tempdir().unwrap(),
        TileModel::new(&ron_tiles(&format!("tiles: {{{}}}", tiles.join(","))).unwrap()).unwrap(),
    );
    export_models(&model, folder.path());
    let tileset = import(folder.path());
    assert_eq!(
        (tileset.spec().unwrap().sockets(false), tileset.tile_names().count()),
        (vec!["pavement".to_owned(), "road".to_owned()], 7)
    );
    let map = lay(&TileModel::new(&tileset).unwrap(), &square(4), 1);
    let pavement = map
        .model()
        .variants()
        .iter()
        .find(|own| own.placed().tile() == "pavement")
        .unwrap()
        .meshes()
        .remove(0);
    assert!(
        pavement.positions.iter().all(|&[x, y, z]| x.abs() == 1.0 && z.abs() == 1.0 && y < 0.011)
    );
}

#[test]
fn one_file_with_many_objects_is_a_kit() {
    let (folder, ours) =
        (tempfile::tempdir().unwrap(), TileModel::new(&import(&asset("kits/downs"))).unwrap());
    let file = folder.path().join("level.glb");
    std::fs::write(&file, lay(&ours, &square(5), 3).to_glb().unwrap()).unwrap();
    let tileset = import(&file);
    assert_eq!((tileset.tile_names().count(), tileset.cell_width()), (25, 3.0));
    assert_eq!(broken_seams(&lay(&TileModel::new(&tileset).unwrap(), &square(8), 1)), 0);
}

#[test]
fn our_town_is_stacked_again_with_no_open_seam() {
    let folder = tempfile::tempdir().unwrap();
    export_models(&own_tiles("town"), folder.path());
    let model = TileModel::new(&import(folder.path())).unwrap();
    for seed in 0..10 {
        let map = lay(&model, &TilePlan::new(Size::new(12, 12)).with_layers(5), seed);
        let (export, layout, mut stacked) = (Export::of(&map), map.layout(), 0);
        assert_eq!(layout.layer_height(), 3.0);
        for cell in layout.cells() {
            let heights = |cell: Cell| {
                export
                    .hits(
                        layout.index(cell).unwrap(),
                        Vec3::from(layout.centre(cell)) + Vec3::new(0.3, 0.0, 1.6),
                    )
                    .map(|(height, _)| height)
            };
            let (name, above) = (map.get(cell).unwrap().tile(), layout.neighbour(cell, Side::Up));
            let upper = above.map_or("air", |above| map.get(above).unwrap().tile());
            assert_eq!(
                upper != "air",
                ["house", "storey", "podium"].iter().any(|kind| name.ends_with(kind)),
                "{upper} on {name}"
            );
            assert!(
                cell.layer > 0 || heights(cell).any(|height| height < 0.0),
                "no ground under {name}"
            );
            if let Some(above) = above.filter(|_| upper != "air") {
                assert!(
                    heights(above).fold(f32::MAX, f32::min)
                        <= heights(cell).fold(f32::MIN, f32::max) + 1e-3,
                    "{upper} floats over {name}"
                );
                assert!(
                    name == "podium" || name.split(' ').next() == upper.split(' ').next(),
                    "{upper} on {name}"
                );
                stacked += 1;
            }
            for side in [Side::East, Side::South] {
                let Some(next) = layout.neighbour(cell, side) else { continue };
                let [from, to] = [cell, next].map(|own| Vec3::from(layout.centre(own)));
                let has_lane = |own, share| {
                    export
                        .hits(layout.index(own).unwrap(), from.lerp(to, share))
                        .any(|(height, _)| (height - from.y - 0.02).abs() < 1e-3)
                };
                assert_eq!(has_lane(cell, 0.49), has_lane(next, 0.51), "a lane ends at {cell}");
            }
        }
        assert!(stacked > 30, "{stacked}");
    }
}

#[test]
fn importing_again_keeps_edits_and_adds_only_what_is_new() {
    let folder = copied_kit();
    let (kit, file) = (folder.path().join("kit"), folder.path().join("set.ron"));
    let hidden = ["road_fork", "tree_pair"]
        .map(|name| [kit.join(format!("{name}.glb")), folder.path().join(name)]);
    hidden.iter().for_each(|[own, away]| std::fs::rename(own, away).unwrap());
    let first = Input::import(&kit, &file).unwrap();
    let spec =
        first.spec().unwrap().clone().without_tile("bridge").with_sockets_merged("road", "lane");
    let water = spec.tile("water").unwrap().clone().with_weight(3.0);
    first.edited(&spec.with_tile("water", water)).unwrap().save(&file).unwrap();
    hidden.iter().for_each(|[own, away]| std::fs::rename(away, own).unwrap());

    let again = Tileset::import(&kit, &file).unwrap();
    assert_eq!((again.weight("water"), again.weight("bridge")), (Some(3.0), None));
    let spec = again.spec().unwrap();
    assert_eq!(spec.tile("road_fork").unwrap().socket(Tiling::Square, Side::North), "lane");
    assert_eq!(spec.props().find(|(name, _)| *name == "tree").unwrap().1.one_of.len(), 2);
}

#[test]
fn what_is_no_kit_is_refused_and_a_broken_model_is_named() {
    let folder = copied_kit();
    let (kit, file) = (folder.path().join("kit"), folder.path().join("set.ron"));
    std::fs::write(kit.join("cracked.glb"), "glTF, and no more").unwrap();
    assert!(import(&kit).notes().iter().any(|note| note.to_string().contains("cracked.glb")));
    std::fs::write(&file, "(version: 1)").unwrap();
    for (kit, file, cause) in [
        (&kit, &file, "would be lost"),
        (&kit.join("tree.glb"), &kit.join("a.ron"), "no model has a square"),
        (&asset("shapes"), &kit.join("a.ron"), "this has 0"),
    ] {
        let error = Tileset::import(kit, file).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_thin_wall_at_the_end_of_a_side_goes_on() {
    let floor = "(shape: Box((-2, -0.1, -2), (2, 0, 2)))";
    let wall = |turn| format!("(shape: Box((-2, 0, -2), (2, 3, -1.8)), turn: {turn})");
    let models = [
        ("room", String::new()),
        ("wall", wall(0)),
        ("corner", format!("{}, {}", wall(0), wall(90))),
        ("pier", "(shape: Box((-2, 0, -2), (-1.8, 3, -1.8)))".to_owned()),
    ];
    let tiles = models.map(|(name, parts)| format!(r#""{name}": (parts: [{floor}, {parts}])"#));
    let folder = tempfile::tempdir().unwrap();
    export_models(
        &TileModel::new(&ron_tiles(&format!("tiles: {{{}}}", tiles.join(","))).unwrap()).unwrap(),
        folder.path(),
    );
    let tileset = import(folder.path());
    let [east, south, west] = [Side::East, Side::South, Side::West]
        .map(|side| tileset.spec().unwrap().tile("wall").unwrap().socket(Tiling::Square, side));
    assert!(
        south == "room" && east != west && east[..east.len() - 1] == west[..west.len() - 1],
        "{east} {south} {west}"
    );
}
