//! Trees as JSON and SVG.

use crate::files::escape;
use serde::Serialize;

use super::{Node, Tree};

const JSON_VERSION: u32 = 1;
/// The pixels of a block, of the gap between two, and of a tree's title.
const BLOCK: [u32; 2] = [120, 36];
const GAP: u32 = 24;
const TITLE: u32 = 28;
const TREES_ACROSS: usize = 3;

#[derive(Serialize)]
struct File<'a> {
    version: u32,
    seed: u64,
    trees: Vec<TreeEntry<'a>>,
}

#[derive(Serialize)]
struct TreeEntry<'a> {
    kind: &'a str,
    seed: u64,
    root: NodeEntry<'a>,
}

#[derive(Serialize)]
struct NodeEntry<'a> {
    block: &'a str,
    when: String,
    action: &'a str,
    cell: [u32; 2],
    children: Vec<NodeEntry<'a>>,
}

fn entry(node: Node<'_>) -> NodeEntry<'_> {
    NodeEntry {
        block: node.block().name(),
        when: node.block().condition().to_string(),
        action: node.block().action(),
        cell: [node.at().x, node.at().y],
        children: node.children().map(entry).collect(),
    }
}

/// The trees in the format that the command line writes. The file's seed is the first tree's.
pub fn trees_to_json(trees: &[Tree]) -> String {
    let file = File {
        version: JSON_VERSION,
        seed: trees.first().map_or(0, Tree::seed),
        trees: trees
            .iter()
            .map(|tree| TreeEntry {
                kind: tree.kind(),
                seed: tree.seed(),
                root: entry(tree.root()),
            })
            .collect(),
    };
    serde_json::to_string(&file).expect("names and numbers always serialise") + "\n"
}

/// The trees as they lie in their grids, side by side. Each block's condition is its tooltip.
pub fn trees_to_svg(trees: &[Tree]) -> String {
    let most = |side: fn(&Tree) -> u32| trees.iter().map(side).max().unwrap_or(0);
    let across = most(|tree| tree.size().width) * (BLOCK[0] + GAP) + GAP;
    let down = most(|tree| tree.size().height) * (BLOCK[1] + GAP) + TITLE + GAP;
    let (width, height) = (
        trees.len().min(TREES_ACROSS) as u32 * across + GAP,
        trees.len().div_ceil(TREES_ACROSS) as u32 * down + GAP,
    );
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" \
         width=\"{width}\" height=\"{height}\" font-family=\"sans-serif\" \
         font-size=\"14\">\n<rect width=\"100%\" height=\"100%\" fill=\"#fbf7ee\"/>\n"
    );
    for (place, tree) in trees.iter().enumerate() {
        let [x, y] = [
            (place % TREES_ACROSS) as u32 * across + GAP,
            (place / TREES_ACROSS) as u32 * down + GAP,
        ];
        svg += &format!(
            "<g transform=\"translate({x} {y})\">\n<text y=\"14\" font-weight=\"bold\">{}, seed \
             {}</text>\n{}</g>\n",
            text(tree.kind()),
            tree.seed(),
            draw(tree)
        );
    }
    svg + "</svg>\n"
}

fn draw(tree: &Tree) -> String {
    let middle = |node: Node| {
        [
            node.at().x * (BLOCK[0] + GAP) + BLOCK[0] / 2,
            node.at().y * (BLOCK[1] + GAP) + BLOCK[1] / 2 + TITLE,
        ]
    };
    let link = |node: Node| {
        let ([x, y], [from_x, from_y]) = (middle(node), middle(node.parent()?));
        Some(format!(
            "<path d=\"M{from_x} {from_y}L{x} {y}\" stroke=\"#66708a\" stroke-width=\"3\"/>\n"
        ))
    };
    let block = |node: Node| {
        let ([x, y], [width, height]) = (middle(node), BLOCK);
        let fill = if node.parent().is_none() { "#ffe2a8" } else { "#cfe6f2" };
        format!(
            "<g><title>{}</title><rect x=\"{}\" y=\"{}\" width=\"{width}\" height=\"{height}\" \
             rx=\"8\" fill=\"{fill}\" stroke=\"#66708a\"/><text x=\"{x}\" y=\"{}\" \
             text-anchor=\"middle\">{}</text></g>\n",
            text(&node.block().condition().to_string()),
            x - width / 2,
            y - height / 2,
            y + 5,
            text(node.block().name())
        )
    };
    tree.nodes().filter_map(link).chain(tree.nodes().map(block)).collect()
}

/// XML has no way to write most control characters.
fn text(name: &str) -> String {
    escape(&name.replace(char::is_control, " "))
}
