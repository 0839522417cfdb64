//! One picture, as different programs save it.

use std::io::Cursor;

use image::{DynamicImage, ImageFormat};
use wavewright::{Picture, Rgba};

use crate::support::{STRETCH, rectangle_sketch};

fn resaved(
    picture: &Picture,
    convert: fn(DynamicImage) -> DynamicImage,
    format: ImageFormat,
) -> Picture {
    let (image, mut bytes) =
        (image::load_from_memory(&picture.to_png().unwrap()).unwrap(), Vec::new());
    convert(image).write_to(&mut Cursor::new(&mut bytes), format).unwrap();
    // The name misleads on purpose: the content tells the kind.
    Picture::decode(&bytes, "Ébauche 1.JPG").unwrap()
}

#[test]
fn every_lossless_format_gives_the_same_pixels() {
    let sketch = rectangle_sketch([3, 3], STRETCH).picture();
    for format in [ImageFormat::Png, ImageFormat::Bmp, ImageFormat::Gif] {
        assert_eq!(resaved(&sketch, |image| image.into_rgb8().into(), format), sketch);
        assert_eq!(resaved(&sketch, |image| image.into_rgba8().into(), format), sketch);
    }
    assert_eq!(resaved(&sketch, |image| image.into_rgb16().into(), ImageFormat::Png), sketch);

    let grey = sketch.brightness().map(|&value| Rgba([value, value, value, u8::MAX]));
    assert_eq!(resaved(&grey, |image| image.into_luma8().into(), ImageFormat::Png), grey);
    assert_eq!(resaved(&grey, |image| image.into_luma_alpha16().into(), ImageFormat::Png), grey);
}
