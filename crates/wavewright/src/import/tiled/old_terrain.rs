//! Terrains and Wang sets from before Tiled 1.5, as today's terrain sets.

use crate::base::InputError;
use crate::files::Element;

pub(super) fn upgrade(sheet: &mut Element) -> Result<(), InputError> {
    for set in sheet
        .children
        .iter_mut()
        .filter(|own| own.name == "wangsets")
        .flat_map(|own| &mut own.children)
    {
        join_colours(set);
    }
    let Some(types) = sheet.child("terraintypes") else { return Ok(()) };
    let mut set =
        Element::new("wangset").with("name", "Terrains").with("type", "corner").with("tile", -1);
    for terrain in types.all("terrain") {
        let colour =
            Element::new("wangcolor").with("name", terrain.text("name").unwrap_or_default());
        set.children.push(colour.with("color", "#808080").with("tile", -1).with("probability", 1));
    }
    let count = set.children.len() as i64;
    // Top left, top right, bottom left and bottom right. An empty place or -1 has no terrain.
    let corners = |text: &str| {
        let colour = |word: &str| {
            if word.is_empty() {
                Some(0)
            } else {
                word.parse().ok().filter(|own| (-1..count).contains(own)).map(|own: i64| own + 1)
            }
        };
        <[i64; 4]>::try_from(
            text.split(',').map(|word| colour(word.trim())).collect::<Option<Vec<_>>>()?,
        )
        .ok()
    };
    for tile in sheet.children.iter_mut().filter(|own| own.name == "tile") {
        if let Some([a, b, c, d]) =
            tile.value("terrain", "four of the tileset's terrains", corners)?
        {
            set.children.push(
                Element::new("wangtile")
                    .with("tileid", tile.required("id")?)
                    .with("wangid", format!("0,{b},0,{d},0,{c},0,{a}")),
            );
            tile.attributes.shift_remove("terrain");
        }
    }
    sheet.children.retain(|own| own.name != "terraintypes");
    sheet.children.push(Element::new("wangsets").with_child(set));
    Ok(())
}

/// Edges and corners once had a list of colours each, and a tile had a hexadecimal digit for each place.
fn join_colours(set: &mut Element) {
    let (edges, corners) = (set.all("wangedgecolor").count(), set.all("wangcornercolor").count());
    if edges + corners == 0 {
        return;
    }
    set.children.sort_by_key(|own| own.name != "wangedgecolor");
    // A flipped tile is the same tile again.
    set.children
        .retain(|own| ["hflip", "vflip", "dflip"].iter().all(|flip| own.is_on(flip) != Some(true)));
    for child in &mut set.children {
        if matches!(&*child.name, "wangedgecolor" | "wangcornercolor") {
            child.name = "wangcolor".into();
        }
        let Some(text) = child.text("wangid") else { continue };
        let colours: Option<Vec<usize>> = match text.strip_prefix("0x") {
            Some(digits) => u32::from_str_radix(digits, 16)
                .ok()
                .map(|all| (0..8).map(|place| (all >> (4 * place) & 15) as usize).collect()),
            None => text.split(',').map(|word| word.trim().parse().ok()).collect(),
        };
        if let Some(colours) = colours {
            let shifted = |(place, &own): (usize, &usize)| {
                (if place % 2 == 1 && own > 0 { own.saturating_add(edges) } else { own })
                    .to_string()
            };
            child.set(
                "wangid",
                colours.iter().enumerate().map(shifted).collect::<Vec<_>>().join(","),
            );
        }
    }
}
