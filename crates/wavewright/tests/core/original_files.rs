//! The files of Gumin's project, in both of its layouts.

use wavewright::tiles::{TileModel, Tileset};
use wavewright::{Coord, Picture, Settings, Size, batch};

use crate::support::fault;

#[test]
fn an_unknown_attribute_is_only_noted() {
    let tileset = Tileset::load(fault("xml-subset-attribute/Set.xml")).unwrap();
    let [note] = tileset.notes() else { panic!("not one note") };
    assert!(
        note.to_string()
            .contains("Set.xml: line 12: this is ignored, because there is no attribute of <tile> called \"symmetry\""),
        "{note}"
    );
    assert_eq!(tileset.subset_names().collect::<Vec<_>>(), ["Lines"]);
}

#[test]
fn a_weight_may_have_a_decimal_comma() {
    let file = fault("xml-subset-attribute/Set.xml");
    let weight = |text: &str| {
        let xml = std::fs::read_to_string(&file).unwrap().replace("1.5", text);
        let tileset =
            Tileset::decode(xml.as_bytes(), &file, |file| Ok(std::fs::read(file).unwrap()));
        Some(TileModel::new(&tileset.ok()?).unwrap().variants()[0].weight())
    };
    assert_eq!(
        ["1,0", "2,25", "0,005", "1,500"].map(weight),
        [Some(1.0), Some(2.25), Some(0.005), None]
    );
}

#[test]
fn the_earlier_layout_loads() {
    let list = fault("xml-old-layout/samples.xml");
    assert!(
        batch::is_list(&list) && !batch::is_list(fault("xml-old-layout/samples/Lines/data.xml"))
    );
    let render = |entry: &batch::Entry| {
        assert_eq!((entry.notes(), entry.check()), (&[][..], Ok(vec![])));
        entry.render(Settings::seeded(1), |_| {}).unwrap().picture
    };
    let pictures: Vec<Picture> = batch::load(&list).unwrap().iter().map(render).collect();
    assert_eq!(
        pictures.iter().map(Picture::size).collect::<Vec<_>>(),
        [48, 48, 32].map(|side| Size::new(side, side))
    );
    let sample = Picture::load(fault("xml-old-layout/samples/Plants.png")).unwrap();
    let earth = sample[Coord::new(0, sample.size().height - 1)];
    assert!(
        (0..48)
            .all(|x| pictures[1][Coord::new(x, 47)] == earth
                && pictures[1][Coord::new(x, 0)] != earth)
    );
}
