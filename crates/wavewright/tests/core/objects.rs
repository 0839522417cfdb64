//! An example's objects in the levels that are learned from it.

use wavewright::tiles::{LevelObject, ObjectShape, TileMap, TileModel, TilePlan, Tileset};
use wavewright::{Coord, InputError, Size};

use crate::support::{asset, drawn_map, endless, lay, read_sheet, sheet_pixel, square, tile_at};
use crate::tiled::{level, open};

/// Walls (1) on a floor (0).
const WALLS: &str = "0000000000 0111000000 0000001110 0000000000 0011100000 0000000000";

fn with_objects(objects: &str) -> String {
    drawn_map(
        "",
        "",
        &[("", WALLS)],
        &format!(r#"<objectgroup name="things">{objects}</objectgroup>"#),
    )
}

fn of_class(map: &TileMap, class: &str) -> Vec<LevelObject> {
    map.objects().into_iter().filter(|object| object.class() == class).collect()
}

#[test]
fn objects_stand_where_they_stood_and_a_single_one_comes_once() {
    let model = TileModel::new(&Tileset::load(asset("maps/village.tmx")).unwrap()).unwrap();
    for seed in 0..3 {
        let map = lay(&model, &square(48), seed);
        let ([start], villagers) = (&of_class(&map, "start")[..], of_class(&map, "villager"))
        else {
            panic!("not one start")
        };
        assert!(map.get(start.cell()).unwrap().has_tag("road"));
        assert!(villagers.len() > 3);
        let is_at_a_door = |own: &&LevelObject| {
            map.get([own.cell().x, own.cell().y - 1]).unwrap().has_tag("house")
        };
        assert!(
            5 * villagers.iter().filter(is_at_a_door).count() >= 4 * villagers.len(),
            "seed {seed}"
        );
        assert!(villagers.iter().all(|own| own.position() == map.layout().centre(own.cell())));
    }
}

#[test]
fn windows_of_an_endless_level_agree_on_their_objects() {
    let model = TileModel::new(&Tileset::load(asset("maps/village.tmx")).unwrap()).unwrap();
    let world = endless(&model, &TilePlan::endless(), 4);
    let listed = |corner: [i64; 2], side| -> Vec<_> {
        let map = world.window(corner, Size::new(side, side)).unwrap();
        map.objects()
            .iter()
            .map(|own| (map.layout().world_cell(own.cell()), own.class().to_owned()))
            .collect()
    };
    let mut in_parts: Vec<_> = Size::new(6, 6)
        .coords()
        .flat_map(|at| listed([i64::from(at.x) * 8 - 24, i64::from(at.y) * 8 - 24], 8))
        .collect();
    let mut whole = listed([-24, -24], 48);
    in_parts.sort();
    whole.sort();
    assert_eq!(in_parts, whole);
    assert_eq!(whole.iter().filter(|(_, class)| class == "start").count(), 1);
    assert!(whole.len() > 3 && listed([100, 100], 32).iter().all(|(_, class)| class != "start"));
}

#[test]
fn shapes_properties_and_links_come_out_in_the_map_and_the_json() {
    let objects = r#"<object id="7" name="lever" type="switch" x="9" y="13"><properties><property name="opens" type="object" value="9"/><property name="pulls" type="int" value="2"/></properties><point/></object>
        <object id="9" type="zone" x="21" y="13" rotation="10"><polygon points="0,0 3,0 1,1 0,3"/></object>"#;
    let map = level(&open(&with_objects(objects)).unwrap(), 16);
    let (lever, zone) = (&of_class(&map, "switch")[0], &of_class(&map, "zone")[0]);
    assert_eq!(
        (lever.name(), lever.property("pulls"), zone.shape()),
        ("lever", Some("2"), ObjectShape::Polygon)
    );
    let text = String::from_utf8(map.to_tmx("out.tmx").unwrap().pop().unwrap().1).unwrap();
    assert!(
        text.contains(&format!(r#"name="opens" type="object" value="{}""#, zone.id())),
        "{text}"
    );
    assert!(text.contains(r#"<polygon points="0,0 3,0 1,1 0,3"/>"#));
    assert!(text.contains(&format!(
        r#"x="{}" y="{}""#,
        4 * lever.cell().x + 1,
        4 * lever.cell().y + 1
    )));
    let json: serde_json::Value = serde_json::from_str(&map.to_json()).unwrap();
    let entry = &json["objects"][zone.id() as usize - 1];
    assert_eq!(
        (&entry["shape"], &entry["rotation"], &entry["points"][1]),
        (&"polygon".into(), &10.0.into(), &[3.0, 0.0].into())
    );
}

#[test]
fn a_template_gives_its_class_properties_and_tile() {
    let sheet =
        r#"<tileset name="s" tilewidth="4" tileheight="4"><image source="s.png"/></tileset>"#;
    let template = r#"<template><tileset firstgid="5" source="../s.tsx"/><object type="chest" gid="10" width="4" height="4"><properties><property name="gold" value="1"/><property name="lock" value="red"/></properties></object></template>"#;
    let text = with_objects(
        r#"<object id="1" template="things/chest.tx" x="8" y="12"><properties><property name="gold" value="5"/></properties></object>"#,
    );
    let (before, rest) = text.split_once("<tileset").unwrap();
    let text = format!(
        r#"{before}<tileset firstgid="1" source="s.tsx"/>{}"#,
        rest.split_once("</tileset>").unwrap().1
    );
    let read = |file: &std::path::Path| -> Result<Vec<u8>, InputError> {
        match file.extension().unwrap().to_str() {
            Some("tx") => Ok(template.into()),
            Some("tsx") => Ok(sheet.into()),
            _ => read_sheet(file),
        }
    };
    let map = level(&Tileset::decode(text.as_bytes(), "a.tmx", read).unwrap(), 12);
    let chest = &of_class(&map, "chest")[0];
    assert_eq!(chest.properties().collect::<Vec<_>>(), [("gold", "5"), ("lock", "red")]);
    assert_eq!(
        map.picture().unwrap()[Coord::new(4 * chest.cell().x, 4 * chest.cell().y)],
        sheet_pixel(4, 4),
        "tile 5 is drawn"
    );
}

#[test]
fn blockers_mark_their_tiles_and_cover_them_in_the_result() {
    let blockers: String = [(4, 4), (24, 8), (8, 16)]
        .map(|(x, y)| format!(r#"<object type="blocker" x="{x}" y="{y}" width="12" height="4"/>"#))
        .concat();
    let tileset = open(&with_objects(&blockers)).unwrap();
    assert_eq!(["0", "1"].map(|tile| tileset.is_walkable(tile)), [true, false]);
    let map = level(&tileset, 20);
    let objects = of_class(&map, "blocker");
    for at in map.size().coords() {
        let [x, _, z] = map.layout().centre(at);
        let holds = |object: &&LevelObject| {
            let corners = object.outline();
            (corners[0][0]..corners[2][0]).contains(&x)
                && (corners[0][2]..corners[2][2]).contains(&z)
        };
        assert_eq!(
            objects.iter().filter(holds).count(),
            usize::from(tile_at(&map, at.x, at.y) == "1"),
            "at {at}"
        );
    }
    assert!(objects.iter().all(|object| object.barriers().is_empty()), "the tiles have those");
}

#[test]
fn a_blocker_on_open_ground_is_a_barrier_of_its_own() {
    let tileset =
        open(&with_objects(r#"<object type="solid" x="28" y="16" width="2" height="4"/>"#))
            .unwrap();
    let barriers = level(&tileset, 12).objects()[0].barriers();
    assert_eq!(
        barriers[0].points,
        [[-0.5, 0.0, -0.5], [0.0, 0.0, -0.5], [0.0, 0.0, 0.5], [-0.5, 0.0, 0.5]]
    );
}

#[test]
fn image_layers_and_animations_are_kept() {
    let animation = r#"<tile id="0"><animation><frame tileid="2" duration="100"/><frame tileid="3" duration="50"/></animation></tile>"#;
    let image = r#"<imagelayer name="mist" offsetx="2" parallaxx="0.5" repeatx="1"><image source="mist.png"/></imagelayer>"#;
    let map = level(
        &open(&drawn_map("", animation, &[(r#"parallaxy="2""#, "00 00")], image)).unwrap(),
        8,
    );
    assert_eq!(map.picture().unwrap()[Coord::new(19, 1)], sheet_pixel(1, 1));
    let text = String::from_utf8(map.to_tmx("out.tmx").unwrap().pop().unwrap().1).unwrap();
    assert!(
        text.contains(r#"<imagelayer name="mist" offsetx="2" parallaxx="0.5" repeatx="1">"#)
            && text.contains("<frame tileid=\"3\"")
    );
    let (atlas, backdrops) =
        (map.model().sprite_atlas().unwrap(), map.model().backdrops(map.layout()));
    assert_eq!(
        (backdrops[0].corner, backdrops[0].parallax, backdrops[0].layers_below),
        ([-3.5, 0.0, -4.0], [0.5, 1.0], 1)
    );
    let (quad, size) = (atlas.quads(0)[0], atlas.picture().size());
    let shown = atlas.frames(quad.animation.unwrap()).iter().map(|frame| {
        let [x, y] = [(0, size.width), (1, size.height)].map(|(axis, length)| {
            ((quad.uvs[0][axis] + frame.shift[axis]) * length as f32).round() as u32
        });
        (atlas.picture()[Coord::new(x, y)], frame.duration.as_millis())
    });
    assert_eq!(shown.collect::<Vec<_>>(), [(sheet_pixel(8, 0), 100), (sheet_pixel(12, 0), 50)]);
    assert_eq!(atlas.parallax(0), [1.0, 2.0]);
}
