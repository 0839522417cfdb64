//! Routes as JSON and SVG.

use serde::Serialize;

use super::{Drawing, Route};

const JSON_VERSION: u32 = 1;
const ROUTE_COLOURS: [&str; 6] = ["#e4572e", "#17898f", "#d99a00", "#5b5fc7", "#3f9b4b", "#c2418c"];

#[derive(Serialize)]
struct PathsFile<'a> {
    version: u32,
    seed: u64,
    size: [u32; 2],
    patterns: usize,
    paths: &'a [Route],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    skipped: Vec<[u32; 2]>,
}

impl Drawing {
    /// `routes` with the drawing's seed, size and pattern count, in the format that the command
    /// line writes.
    pub fn to_json(&self, routes: &[Route]) -> String {
        let size = self.level.size();
        let file = PathsFile {
            version: JSON_VERSION,
            seed: self.seed,
            size: [size.width, size.height],
            patterns: self.pattern_count,
            paths: routes,
            skipped: self.unenclosed(routes).iter().map(|at| [at.x, at.y]).collect(),
        };
        serde_json::to_string(&file).expect("numbers and lists always serialise") + "\n"
    }

    /// `routes` on the level, one unit a cell.
    pub fn to_svg(&self, routes: &[Route]) -> String {
        let (width, height) = (self.level.size().width, self.level.size().height);
        let scale = (1000 / width.max(height)).max(1);
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" \
             width=\"{}\" height=\"{}\">\n<rect width=\"{width}\" height=\"{height}\" \
             fill=\"#faf6ee\"/>\n<path fill=\"#5d6578\" shape-rendering=\"crispEdges\" \
             d=\"{}\"/>\n<g fill=\"none\" stroke-width=\"0.5\" stroke-linejoin=\"round\" \
             stroke-linecap=\"round\">\n",
            width * scale,
            height * scale,
            self.obstacle_outline(),
        );
        for (route, colour) in routes.iter().zip(ROUTE_COLOURS.iter().cycle()) {
            let element = if route.closed { "polygon" } else { "polyline" };
            let points: Vec<String> =
                route.points.iter().map(|[x, y]| format!("{x:.2},{y:.2}")).collect();
            svg += &format!("<{element} stroke=\"{colour}\" points=\"{}\"/>\n", points.join(" "));
        }
        svg + "</g>\n</svg>\n"
    }

    /// One rectangle for each run of obstacles in a row.
    fn obstacle_outline(&self) -> String {
        let mut outline = String::new();
        for (y, row) in
            self.level.obstacles().values().chunks(self.level.size().width as usize).enumerate()
        {
            let mut x = 0;
            for run in row.chunk_by(|a, b| a == b) {
                if run[0] {
                    outline += &format!("M{x} {y}h{0}v1h-{0}z", run.len());
                }
                x += run.len();
            }
        }
        outline
    }
}
