//! Fits an irregular grid of quads to a shape, by Bernd Fritzke's Growing Grid (1995).
//!
//! From 2×2 points, the grid is pulled towards points drawn from the shape, and gains a row or a
//! column where it is pulled most. Unlike in the original, a pull that would fold a cell or cross
//! the outline is not made. So at every moment the cells are convex, apart, and not mirrored.
//!
//! ```
//! use wavewright::growing::{GridShape, GrowOptions, GrowingGrid};
//! use wavewright::{Grid, Size};
//!
//! let triangle = Grid::from_fn(Size::new(64, 64), |at| if at.x <= at.y { 255 } else { 0 });
//! let options = GrowOptions::default().with_cells(100);
//! let grid = GrowingGrid::new(&GridShape::from_brightness(&triangle)?, &options, 1)?.finish();
//! assert!(grid.cells().area() >= 100);
//! # Ok::<(), wavewright::InputError>(())
//! ```

mod export;
mod grower;
mod measures;
mod quad_grid;
mod rim;
mod shape;

pub use grower::{GrowOptions, GrowingGrid};
pub use measures::Distortion;
pub use quad_grid::QuadGrid;
pub use shape::GridShape;
