use proptest::prelude::*;
use wavewright::files::write_atomically;
use wavewright::paths::{FREE, Level, OBSTACLE, PATH, Sketch};
use wavewright::{Coord, Grid, Picture, Rgba, Size};

use crate::support::*;

const MAP: &str = "type octile\nheight 3\nwidth 4\nmap\n@OTW\n.GS.\n...@\n";

#[test]
fn a_map_reads_the_same_however_it_was_saved() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let marked = format!("\u{feff}{MAP}");
    for bytes in [
        MAP.into(),
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(MAP, u16::to_le_bytes),
        MAP.replace('\n', "\r\n").into(),
        MAP.replace('\n', "\r").into(),
        MAP.replace('\n', " \t\n\n").into(),
        MAP.trim_end().into(),
        MAP.replace("height 3\nwidth 4\nmap", "WIDTH\t4\nHeight  3\nMap").into(),
    ] {
        assert_eq!(
            Level::decode(&bytes, "a.map").unwrap().obstacles(),
            &letters("XXXX .... ...X").map(|&cell| cell == 'X')
        );
    }
}

#[test]
fn a_broken_map_names_the_file_line_and_cause() {
    for (from, to, expected) in [
        (".GS.", ".GS", "line 6: the row has 3 cells, but the width is 4"),
        (".GS.", ".GS..", "line 6: the row has 5 cells"),
        (".GS.", ".Gx.", "line 6: 'x' in column 3 is unknown"),
        ("...@\n", "", "line 6: the file ends after 2 rows, but the height is 3"),
        ("...@\n", "...@\n....", "line 8: there are more rows"),
        ("width 4", "width 99999999999", "line 3: the width must be a whole number from 3 to 4096"),
        ("width 4", "height 3", "line 3: the height is given twice"),
        ("width 4\n", "", "line 3: `width` must come before `map`"),
        ("type", "kind", "line 1: expected `type`, `height`, `width` or `map`"),
        (".GS.\n...@", "@@@@\n@@@@", "the level has no free space"),
    ] {
        let error =
            Level::decode(MAP.replace(from, to).as_bytes(), "a.map").unwrap_err().to_string();
        assert!(error.starts_with(&format!("a.map: {expected}")), "{error}");
    }
}

#[test]
fn near_and_transparent_colours_count_as_the_real_ones() {
    let clean = rectangle_sketch([3, 3], STRETCH).picture();
    let smudged = clean.map(|&colour| match colour {
        FREE => Rgba([9, 9, 9, 0]),
        PATH => Rgba::hex(0x050302),
        OBSTACLE => Rgba::hex(0x9c3334),
        other => other,
    });
    let sketch = Sketch::decode(&smudged.to_png().unwrap(), "a.png").unwrap();
    assert_eq!(sketch.picture(), clean);
    assert!(sketch.notes()[0].ends_with("#050302 at 2,2, read as #000000"), "{:?}", sketch.notes());
}

#[test]
fn pictures_drawn_the_wrong_way_are_explained() {
    let clean = rectangle_sketch([3, 3], STRETCH).picture();
    let enlarged = Grid::from_fn(Size::new(30, 30), |at| clean[Coord::new(at.x / 2, at.y / 2)]);
    let blurred = Grid::from_fn(clean.size(), |at| Rgba::hex(0x404040 + at.x));
    let sketch_error = |picture: &Picture| Sketch::from_picture(picture).unwrap_err().to_string();
    assert!(sketch_error(&enlarged).starts_with("at 4,4: the path is more than one pixel wide"));
    assert!(sketch_error(&blurred).contains("anti-aliased"));
    assert!(sketch_error(&picture("... .a. ...")).contains("no path"));

    let level_error = |wall| {
        Level::from_picture(&Grid::from_fn(
            Size::new(9, 9),
            |at| if at.x > 5 { wall } else { FREE },
        ))
        .unwrap_err()
        .to_string()
    };
    assert!(
        level_error(Rgba::hex(0xff0000)).starts_with("at 6,0: #ff0000 means nothing in a level")
    );
    assert!(level_error(PATH).contains("looks like a wall"));
}

#[test]
fn likely_accidents_get_a_note() {
    let clean = rectangle_sketch([3, 3], STRETCH).picture();
    let note = |picture: Picture| Sketch::from_picture(&picture).unwrap().notes().join("; ");
    let touched = |x, y, colour| {
        Grid::from_fn(clean.size(), |at| if at == Coord::new(x, y) { colour } else { clean[at] })
    };
    assert_eq!(note(clean.clone()), "");
    assert!(note(touched(1, 3, Rgba::hex(0x909090))).starts_with("#909090 counts as stretch"));
    assert!(note(touched(1, 3, Rgba([0, 0, 0, 90]))).contains("1,3 is partly transparent"));
    let red = clean.map(|&colour| if colour == OBSTACLE { Rgba::hex(0xff0000) } else { colour });
    assert!(note(red).contains("If it is meant as an obstacle"));
    // Enlarging by less than two doubles only some rows and columns.
    let wider = Size::new(clean.size().width + 1, clean.size().height);
    let doubled = Grid::from_fn(wider, |at| clean[Coord::new(at.x - u32::from(at.x > 2), at.y)]);
    assert!(note(doubled).contains("enlarged"));

    let inverted = clean.map(|&colour| if colour == PATH { FREE } else { PATH });
    assert!(Sketch::from_picture(&inverted).unwrap_err().cause().contains("mostly black"));
    let thin_wall = Level::from_picture(&picture("..... .###. .....")).unwrap();
    assert!(thin_wall.notes()[0].contains("its black counts as paths"));
}

#[test]
fn unreadable_pictures_are_named() {
    let png = picture("... .#. ...").to_png().unwrap();
    let error = |bytes: &[u8]| Picture::decode(bytes, "a.png").unwrap_err().to_string();
    assert!(error(&png[..45]).starts_with("a.png: the picture is damaged"));
    assert!(error(b"hello").starts_with("a.png: this is not a picture"));
    assert!(
        error(b"\xff\xd8\xff\xe0 and so on")
            .starts_with("a.png: this is a JPEG, whose compression smears")
    );
    assert!(
        error(&Grid::from_fn(Size::new(5000, 1), |_| FREE).to_png().unwrap()).contains("5000x1")
    );
    assert!(
        Picture::load("no such file.png")
            .unwrap_err()
            .to_string()
            .starts_with("no such file.png: cannot be read")
    );
}

#[test]
fn writing_replaces_a_file_whole_and_leaves_nothing_behind() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("out é.json");
    write_atomically(&file, b"a longer first version").unwrap();
    write_atomically(&file, b"second").unwrap();
    assert!(write_atomically(folder.path().join("missing/out.json"), b"").is_err());
    assert!(write_atomically(folder.path(), b"").is_err());
    assert_eq!(std::fs::read(&file).unwrap(), b"second");
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_damaged_level_is_read_or_refused_by_name(as_png: bool, edits in prop::collection::vec(any::<(prop::sample::Index, u8)>(), 1..4)) {
        let mut bytes = if as_png { picture("O... .... ...O").to_png().unwrap() } else { MAP.into() };
        for (index, byte) in edits {
            *index.get_mut(&mut bytes) = byte;
        }
        match Level::decode(&bytes, "a") {
            Ok(level) => prop_assert_eq!(level.size(), Size::new(4, 3)),
            Err(error) => prop_assert!(error.to_string().starts_with("a: ")),
        }
    }
}

#[test]
#[cfg(unix)]
fn a_path_through_a_linked_folder_stays_inside_the_project() {
    use wavewright::recipe::{Input, Recipe, Subject, TilesRecipe};

    let folder = tempfile::tempdir().unwrap();
    let [project, elsewhere] = ["project", "elsewhere"].map(|name| folder.path().join(name));
    std::fs::create_dir_all(project.join("recipes")).unwrap();
    std::fs::create_dir(&elsewhere).unwrap();
    std::fs::copy(crate::support::asset("tilesets/cave.ron"), elsewhere.join("cave.ron")).unwrap();
    std::os::unix::fs::symlink(&elsewhere, project.join("art")).unwrap();
    let level = TilesRecipe::new(
        Input::load(project.join("art/cave.ron")).unwrap(),
        wavewright::Size::new(8, 8),
    );
    for (name, link) in [("level.ron", "art/cave.ron"), ("recipes/level.ron", "../art/cave.ron")] {
        Recipe::new(Subject::Tiles(level.clone())).save(project.join(name)).unwrap();
        let text = std::fs::read_to_string(project.join(name)).unwrap();
        assert!(text.contains(&format!("File(\"{link}\")")), "{text}");
        Recipe::load(project.join(name)).unwrap();
    }
}
