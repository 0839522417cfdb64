//! Rules from a terrain (Wang) set.

use super::stack_tile::StackTiles;
use crate::base::{InputError, unknown};
use crate::files::Element;
use crate::import::spec::{Learning, MAX_VARIANTS, TilesetSpec};
use crate::look::artwork::{Artwork, Gid, Sheet, Stack};
use crate::space::{Tiling, View};

/// How much more of each plain terrain there is than of all borders together. Without it, a level is all borders.
const PLAIN_TO_BORDERS: f64 = 1.2;
const NO_TERRAIN: &str = "none";

pub(super) fn sets(sheet: &Sheet) -> impl Iterator<Item = &Element> + Clone {
    sheet.element.all("wangsets").flat_map(|all| all.all("wangset"))
}

fn choose<'a>(
    sheet: &'a Sheet,
    learning: &Learning,
    notes: &mut Vec<String>,
) -> Result<Option<&'a Element>, InputError> {
    let name = |set: &'a Element| set.text("name").unwrap_or_default();
    if let Some(wanted) = &learning.terrain {
        return sets(sheet).find(|&set| name(set) == wanted).map(Some).ok_or_else(|| {
            InputError::from(unknown("terrain set", wanted, sets(sheet).map(name)))
        });
    }
    let largest = sets(sheet).min_by_key(|set| std::cmp::Reverse(set.all("wangtile").count()));
    if let Some(largest) = largest.filter(|_| sets(sheet).count() > 1) {
        let all = sets(sheet).map(name).collect::<Vec<_>>().join(", ");
        notes.push(format!("of its terrain sets ({all}), \"{}\" is used", name(largest)));
    }
    Ok(largest)
}

pub(super) fn learn(
    artwork: &Artwork,
    learning: &Learning,
    spec: &mut TilesetSpec,
    notes: &mut Vec<String>,
) -> Result<(), InputError> {
    let (sheet, described) = (&artwork.sheets[0], StackTiles::new(artwork));
    let Some(set) = choose(sheet, learning, notes)? else {
        notes.push("it has no terrain set, so any tile may lie beside any other: add one in Tiled, or draw a map with it and open that".into());
        let stacks = (0..sheet.id_count().min(MAX_VARIANTS as u32 + 1))
            .map(|id| Gid(sheet.first_id + id))
            .filter(|&gid| artwork.stamp(gid).is_some())
            .map(|gid| Stack::new([gid]));
        spec.tiles.0.extend(
            stacks.map(|stack| (stack.to_string(), described.tile(&stack).with_sides(["any"; 4]))),
        );
        spec.turns = Some(false);
        return Ok(());
    };
    let mut colours = vec![(NO_TERRAIN.to_owned(), 1.0)];
    for colour in set.all("wangcolor") {
        // These signs mean something in a socket.
        let name = colour.text("name").unwrap_or_default().replace(['@', '<', '>'], "");
        let is_taken = name.is_empty() || colours.iter().any(|(known, _)| *known == name);
        let probability = colour.value("probability", "a number from 0 up", |text| {
            text.parse().ok().filter(|own| (0.0..=1e6).contains(own))
        })?;
        colours.push((
            if is_taken { format!("terrain {}", colours.len()) } else { name },
            probability.unwrap_or(1.0),
        ));
    }

    let mut tiles: Vec<(Stack, [usize; 8])> = Vec::new();
    for tile in set.all("wangtile") {
        let numbers = |text: &str| {
            let all: Vec<usize> = text
                .split(',')
                .map(|word| word.trim().parse().ok().filter(|&at| at < colours.len()))
                .collect::<Option<_>>()?;
            all.try_into().ok()
        };
        tile.required("wangid")?;
        let around =
            tile.value("wangid", "eight of the set's colours", numbers)?.unwrap_or_default();
        let gid =
            tile.count::<u32>("tileid")?.and_then(|id| id.checked_add(sheet.first_id)).map(Gid);
        let gid = gid
            .filter(|&gid| gid.0 <= Gid::LAST && artwork.stamp(gid).is_some())
            .ok_or_else(|| tile.error("its tileid is no tile of this sheet"))?;
        tiles.push((Stack::new([gid]), around));
    }
    // A set of corners leaves all edges at 0, and the other way round.
    let used: Vec<usize> = (0..8)
        .filter(|place| {
            tiles.iter().any(|(_, around)| (place % 2..8).step_by(2).any(|at| around[at] != 0))
        })
        .collect();
    if used.is_empty() {
        return Err(set.error("this terrain set marks no tile"));
    }
    let plain = |around: &[usize; 8]| {
        Some(around[used[0]]).filter(|&colour| used.iter().all(|&at| around[at] == colour))
    };
    if tiles.iter().any(|(_, around)| used.iter().any(|&at| around[at] == 0))
        && tiles.iter().all(|(_, around)| plain(around) != Some(0))
    {
        tiles.push((Stack::default(), [0; 8]));
    }

    add_views(artwork, learning, &mut tiles, spec);

    let own_weight = |stack: &Stack| {
        artwork.tile(stack.in_layer(0)).and_then(|tile| tile.probability).unwrap_or(1.0)
    };
    let total = |kind: Option<usize>| {
        tiles
            .iter()
            .filter(|(_, around)| plain(around) == kind)
            .map(|(stack, _)| own_weight(stack))
            .sum::<f64>()
    };
    for (stack, around) in &tiles {
        // As in Tiled, the colours' probabilities multiply.
        let of_colours: f64 = used.iter().map(|&at| colours[around[at]].1).product();
        let boost = plain(around).map_or(1.0, |colour| {
            (PLAIN_TO_BORDERS * total(None)).max(1.0) / total(Some(colour)).max(1e-9)
        });
        let name = |at: usize| colours[around[at]].0.clone();
        let mut tile = described
            .tile(stack)
            .with_sides([0, 2, 4, 6].map(name))
            .with_corners([7, 1, 3, 5].map(name));
        tile.tags.extend(plain(around).map(|colour| colours[colour].0.clone()));
        spec.tiles.0.insert(
            stack.to_string(),
            tile.with_weight((own_weight(stack) * boost * 1e3).round() / 1e3 * of_colours.min(1e6)),
        );
    }
    Ok(())
}

/// Lets the tiles turn and flip as the sheet allows. What `turns` and `mirrors` cannot say becomes tiles of its own.
fn add_views(
    artwork: &Artwork,
    learning: &Learning,
    tiles: &mut Vec<(Stack, [usize; 8])>,
    spec: &mut TilesetSpec,
) {
    let transformations = artwork.sheets[0].element.child("transformations");
    // A flipped diamond has other corners than a flipped square.
    let is_upright = artwork.cells.slant().is_none();
    let allows = |name| is_upright && transformations.and_then(|own| own.is_on(name)) == Some(true);
    let turns = (learning.turns || allows("rotate"))
        && is_upright
        && artwork.cells.size.x == artwork.cells.size.y;
    let (across, down) = (is_upright && learning.mirrors || allows("hflip"), allows("vflip"));
    let prefers_plain = allows("preferuntransformed") && !learning.turns && !learning.mirrors;
    if !prefers_plain && (turns || !down) {
        (spec.turns, spec.mirrors) = (Some(turns), across || down);
        return;
    }
    spec.turns = Some(false);
    let is_allowed = |&number: &u8| match number {
        _ if turns => number < 4 || across || down,
        2 => across && down,
        4 => across,
        6 => down,
        _ => false,
    };
    let drawn = tiles.clone();
    for (stack, around) in &drawn {
        let mut own = vec![*around];
        for view in (1..8).filter(is_allowed).map(|number| View::of(Tiling::Square, number)) {
            let mut seen = [0; 8];
            for (place, &colour) in (0..).zip(around) {
                // The places run clockwise from the top, and angles anticlockwise from the east.
                let angle = view.angle((450 - 45 * place) % 360);
                seen[usize::from((450 - angle) % 360 / 45)] = colour;
            }
            let is_drawn = prefers_plain && drawn.iter().any(|(_, other)| *other == seen);
            if !is_drawn && !own.contains(&seen) {
                own.push(seen);
                tiles.push((stack.map(|gid| gid.seen_in(view)), seen));
            }
        }
    }
}
