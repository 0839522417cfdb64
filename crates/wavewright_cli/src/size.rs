use wavewright::Size;

/// Reads "64x48", or "64" for a square.
pub fn parse_size(text: &str) -> Result<Size, &'static str> {
    let (width, height) = text.split_once(['x', 'X', '×']).unwrap_or((text, text));
    let side =
        |text: &str| text.trim().parse().map_err(|_| "expected a width and a height, as in 64x48");
    Ok(Size::new(side(width)?, side(height)?))
}
