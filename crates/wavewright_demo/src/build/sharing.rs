//! A town in a link: the seed of its sea, and its blocks. The tiles are found anew.

use std::collections::BTreeMap;

use bevy_wavewright::corners::*;
use bevy_wavewright::wavewright::{InputError, Rgba};

use super::blocks;
use crate::link::{Block, Column, SharedTown};

pub fn share(town: &CornerMap) -> SharedTown {
    let mut columns = BTreeMap::<u32, Vec<Block>>::new();
    for corner in blocks::all(town) {
        let block = Block(corner.level, town.paint(corner).map(|paint| paint.0));
        columns.entry(corner.point).or_default().push(block);
    }
    let columns = columns.into_iter().map(|(point, blocks)| Column(point, blocks)).collect();
    SharedTown { seed: town.map().seed(), columns }
}

/// On an empty sea of its seed.
pub fn build(town: &mut CornerMap, shared: &SharedTown) -> Result<(), InputError> {
    let all = shared.columns.iter().flat_map(|Column(point, blocks)| {
        blocks.iter().map(|&Block(level, paint)| (Corner::new(*point, level), paint.map(Rgba)))
    });
    let fits = |corner: Corner| {
        (corner.point as usize) < town.surface().points().len()
            && corner.level < town.levels()
            && blocks::has_room(town, corner)
    };
    if !all.clone().all(|(corner, _)| fits(corner)) {
        return Err(InputError::new("The link's town has a block where none can stand."));
    }
    town.set_all(all.clone().map(|(corner, _)| (corner, blocks::fill(corner, true))))?;
    all.filter(|(corner, _)| corner.level > 0)
        .try_for_each(|(corner, paint)| town.set_paint(corner, paint))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::build::{CELLS, LAYERS, read_kit, sample};
    use crate::link::Link;

    fn sea(seed: u64) -> CornerMap {
        let tiles = CornerTiles::new(&read_kit().unwrap()).unwrap();
        let mut sea =
            CornerMap::new(&tiles, Surface::irregular(CELLS, seed).unwrap(), LAYERS, seed).unwrap();
        sea.fill_level(0, &Fill::material(blocks::SEA)).unwrap();
        sea
    }

    #[test]
    fn a_town_goes_through_a_link_and_a_forged_one_changes_nothing() {
        let (mut town, mut copy) = (sea(5), sea(5));
        sample::build(&mut town, 1).unwrap();
        let text = Link::Town(share(&town)).to_text().unwrap();
        let Ok(Link::Town(shared)) = Link::parse(&text) else { panic!("{text} is no town") };
        assert!(shared.seed == 5 && shared.columns.len() > 100 && text.len() < 8000);
        for (point, level) in
            [(u32::MAX, 0), (shared.columns[0].0, u32::MAX), (shared.columns[0].0, LAYERS)]
        {
            let forged =
                SharedTown { seed: 5, columns: vec![Column(point, vec![Block(level, None)])] };
            assert!(build(&mut copy, &forged).is_err() && blocks::all(&copy).count() == 0);
        }
        build(&mut copy, &shared).unwrap();
        assert_eq!(share(&copy), shared);
    }
}
