//! Cuts pictures of levels into tiles. Each picture is its own sheet.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::UVec2;

use crate::base::{Coord, Grid, InputError, Picture, Rgba, Size};
use crate::import::tiled::{Loader, grid_sheet, plain_map};
use crate::look::artwork::{Artwork, Example, Gid, Stack, span};

const USUAL_SIDES: [u32; 12] = [8, 10, 12, 14, 16, 18, 20, 24, 32, 40, 48, 64];
/// What it costs to say which tile is in a cell, in pixels of new tiles.
const COST_OF_A_CELL: usize = 32;

fn tiles_of(picture: &Picture, tile: UVec2) -> Grid<Vec<Rgba>> {
    let count = span(picture.size()) / tile;
    Grid::from_fn(Size::new(count.x, count.y), |at| {
        let pixel =
            |within: Coord| picture[Coord::new(at.x * tile.x + within.x, at.y * tile.y + within.y)];
        Size::new(tile.x, tile.y).coords().map(pixel).collect()
    })
}

/// The size at which the picture is shortest to describe.
pub(super) fn guess_tile_size(picture: &Picture, notes: &mut Vec<String>) -> UVec2 {
    let cost = |&side: &u32| {
        let (tiles, area) = (tiles_of(picture, UVec2::splat(side)), (side * side) as usize);
        let left_over = picture.size().area() - tiles.size().area() * area;
        tiles.values().iter().collect::<HashSet<_>>().len() * area
            + tiles.size().area() * COST_OF_A_CELL
            + left_over
    };
    let side = USUAL_SIDES
        .into_iter()
        .filter(|&side| side <= span(picture.size()).min_element())
        .min_by_key(cost)
        .unwrap_or(16);
    notes.push(format!(
        "its tiles are taken to be {side}x{side} pixels: set the tile size if they are not"
    ));
    UVec2::splat(side)
}

pub(super) fn cut(
    files: &[PathBuf],
    pictures: &[Picture],
    tile: UVec2,
    notes: &mut Vec<String>,
) -> Result<(Arc<Artwork>, Vec<Example>), InputError> {
    let mut read = |file: &Path| Err(InputError::new("cannot be read").in_file(file));
    let (mut loader, mut map) = (Loader::new(&mut read), plain_map(tile));
    let (mut first_id, mut known, mut examples) = (1, HashMap::new(), Vec::new());
    for (file, picture) in files.iter().zip(pictures) {
        let size = span(picture.size());
        if tile.min_element() < 2 || tile.cmpgt(size).any() {
            return Err(InputError::new(format!(
                "the {} picture cannot be cut into tiles of {}x{}",
                picture.size(),
                tile.x,
                tile.y
            ))
            .in_file(file));
        }
        if size % tile != UVec2::ZERO {
            notes.push(format!(
                "{} is no whole number of tiles, so its right and bottom edges are left out",
                picture.size()
            ));
        }
        let source = file.to_string_lossy().replace('\\', "/");
        loader.keep(Path::new(&source), picture.clone())?;
        let name = file.file_stem().unwrap_or_default().to_string_lossy();
        map.children.push(grid_sheet(&name, &source, tile).with("firstgid", first_id));
        examples.push(tiles_of(picture, tile).map(|pixels| {
            first_id += 1;
            Some(Stack::new([Gid(*known.entry(pixels.clone()).or_insert(first_id - 1))]))
        }));
    }
    Ok((loader.sheets(&map, Path::new(""))?.into(), examples))
}
