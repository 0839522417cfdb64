//! Records a collapse as the README's animation: `cargo run --example animate -- OUT.gif`.

use image::codecs::gif::{GifEncoder, Repeat};
use image::imageops::{FilterType, resize};
use image::{Delay, Frame, RgbaImage};
use wavewright::tiles::{TileModel, TilePlan, Tileset};
use wavewright::{Collapse, Picture, Settings, Size, Status};

const SIZE: Size = Size::new(22, 9);
const PIXELS_PER_CELL: u32 = 36;
const FRAMES: f32 = 22.0;

fn frame(picture: &Picture, milliseconds: u32) -> Frame {
    let whole = RgbaImage::from_fn(picture.size().width, picture.size().height, |x, y| {
        picture[wavewright::Coord::new(x, y)].0.into()
    });
    let small = resize(
        &whole,
        SIZE.width * PIXELS_PER_CELL,
        SIZE.height * PIXELS_PER_CELL,
        FilterType::Triangle,
    );
    Frame::from_parts(small, 0, 0, Delay::from_numer_denom_ms(milliseconds, 1))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let file = std::env::args().nth(1).ok_or("name the GIF to write")?;
    let tileset =
        Tileset::load(concat!(env!("CARGO_MANIFEST_DIR"), "/../../assets/tilesets/ink.ron"))?;
    let mut run = TileModel::new(&tileset)?.start(&TilePlan::new(SIZE), Settings::seeded(3))?;
    let mut frames = Vec::new();
    while run.step() == Status::Running {
        if run.stats().fraction() * FRAMES >= frames.len() as f32 {
            frames.push(frame(&run.picture()?, 130));
        }
    }
    frames.push(frame(&run.finish()?.picture()?, 2500));

    let mut gif = GifEncoder::new_with_speed(std::fs::File::create(file)?, 10);
    gif.set_repeat(Repeat::Infinite)?;
    Ok(gif.encode_frames(frames)?)
}
