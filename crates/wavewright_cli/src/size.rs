use wavewright::Size;
use wavewright::tiles::Cell;

const TIMES: [char; 3] = ['x', 'X', '×'];

#[derive(Clone, Copy)]
pub struct Extent {
    pub size: Size,
    pub layers: Option<u32>,
}

/// Reads "64x48", or "64" for a square.
pub fn parse_size(text: &str) -> Result<Size, &'static str> {
    let (width, height) = text.split_once(TIMES).unwrap_or((text, text));
    let side =
        |text: &str| text.trim().parse().map_err(|_| "expected a width and a height, as in 64x48");
    Ok(Size::new(side(width)?, side(height)?))
}

/// Reads a size, or one with layers: "16x16x4".
pub fn parse_extent(text: &str) -> Result<Extent, &'static str> {
    let Some((flat, layers)) = text.rsplit_once(TIMES).filter(|(flat, _)| flat.contains(TIMES))
    else {
        return Ok(Extent { size: parse_size(text)?, layers: None });
    };
    let layers = layers.trim().parse().map_err(|_| "expected a number of layers, as in 16x16x4")?;
    Ok(Extent { size: parse_size(flat)?, layers: Some(layers) })
}

/// Reads "3,4" or "3,4,1".
pub fn parse_cell(text: &str) -> Result<Cell, &'static str> {
    let numbers: Option<Vec<u32>> =
        text.split(',').map(|number| number.trim().parse().ok()).collect();
    match numbers.as_deref() {
        Some(&[x, y]) => Ok(Cell::new(x, y, 0)),
        Some(&[x, y, layer]) => Ok(Cell::new(x, y, layer)),
        _ => Err("expected a column and a row, as in 3,4, and perhaps a layer"),
    }
}
