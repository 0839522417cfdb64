//! A grid as JSON and SVG.

use serde::Serialize;

use super::QuadGrid;
use crate::base::Size;

const JSON_VERSION: u32 = 1;

#[derive(Serialize)]
struct GridFile {
    version: u32,
    seed: u64,
    columns: u32,
    rows: u32,
    points: Vec<[f32; 2]>,
}

impl QuadGrid {
    /// The grid in the format that the command line writes.
    pub fn to_json(&self) -> String {
        let Size { width: columns, height: rows } = self.cells();
        let file = GridFile {
            version: JSON_VERSION,
            seed: self.seed,
            columns,
            rows,
            points: self.points().collect(),
        };
        serde_json::to_string(&file).expect("numbers and lists always serialise") + "\n"
    }

    /// The cells as a chequer, one unit a pixel of the shape.
    pub fn to_svg(&self) -> String {
        let Size { width, height } = self.canvas;
        let scale = 1000.0 / width.max(height) as f32;
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" \
             width=\"{:.0}\" height=\"{:.0}\">\n<rect width=\"{width}\" height=\"{height}\" \
             fill=\"#faf6ee\"/>\n<g stroke=\"#5d6578\" stroke-width=\"{}\" \
             stroke-linejoin=\"round\">\n",
            width as f32 * scale,
            height as f32 * scale,
            1.0 / scale,
        );
        for cell in self.cells().coords() {
            let points =
                self.quad(cell).map(|corner| format!("{:.3},{:.3}", corner.x, corner.y)).join(" ");
            let fill = if (cell.x + cell.y) % 2 == 0 { "#bfe3dc" } else { "#8fcfc6" };
            svg += &format!("<polygon fill=\"{fill}\" points=\"{points}\"/>\n");
        }
        svg + "</g>\n</svg>\n"
    }
}
