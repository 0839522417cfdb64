use font8x8::{BASIC_FONTS, LATIN_FONTS, UnicodeFonts};

use super::{Node, Tree};
use crate::base::{Coord, Picture, Rgba, Size};

const LETTER: u32 = 8;
const MOST_LETTERS: usize = 24;
const BLOCK_HEIGHT: u32 = 28;
const GAP: u32 = 20;
const PAPER: Rgba = Rgba::hex(0xfbf7ee);
const INK: Rgba = Rgba::hex(0x3b4260);
const BLOCK: Rgba = Rgba::hex(0xcfe6f2);

impl Tree {
    /// The tree as it lies in its grid. Long names are cut short, and only Latin letters are drawn.
    pub fn picture(&self) -> Picture {
        let letters =
            |node: Node| node.block().name().chars().take(MOST_LETTERS).collect::<Vec<_>>();
        let width =
            LETTER * (2 + self.nodes().map(|node| letters(node).len()).max().unwrap_or(0) as u32);
        let corner =
            |at: Coord| Coord::new(GAP + at.x * (width + GAP), GAP + at.y * (BLOCK_HEIGHT + GAP));
        let end = corner(Coord::new(self.size().width, self.size().height));
        let mut picture = Picture::from_fn(Size::new(end.x, end.y), |_| PAPER);
        let mut fill = |from: Coord, size: Size, colour| {
            size.coords().for_each(|at| picture[Coord::new(from.x + at.x, from.y + at.y)] = colour)
        };
        for (node, parent) in self.nodes().filter_map(|node| Some((node, node.parent()?))) {
            let (from, to) = (corner(parent.at()), corner(node.at()));
            fill(
                Coord::new(from.x + width / 2, from.y + BLOCK_HEIGHT / 2),
                Size::new(to.x - from.x + 2, to.y - from.y + 2),
                INK,
            );
        }
        for node in self.nodes() {
            let (from, letters) = (corner(node.at()), letters(node));
            fill(from, Size::new(width, BLOCK_HEIGHT), BLOCK);
            let left = from.x + (width - LETTER * letters.len() as u32) / 2;
            for (place, letter) in (0..).zip(letters) {
                let rows = BASIC_FONTS.get(letter).or(LATIN_FONTS.get(letter)).unwrap_or_default();
                for dot in Size::new(LETTER, LETTER)
                    .coords()
                    .filter(|dot| rows[dot.y as usize] >> dot.x & 1 == 1)
                {
                    fill(
                        Coord::new(
                            left + place * LETTER + dot.x,
                            from.y + (BLOCK_HEIGHT - LETTER) / 2 + dot.y,
                        ),
                        Size::new(1, 1),
                        INK,
                    );
                }
            }
        }
        picture
    }
}
