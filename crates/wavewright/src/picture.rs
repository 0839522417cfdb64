use std::fmt;
use std::io::Cursor;
use std::path::Path;

use image::{
    ExtendedColorType, ImageEncoder, ImageError, ImageFormat, ImageReader, codecs::png::PngEncoder,
};

use crate::{Grid, InputError, Size, files};

/// An sRGB colour: red, green, blue and opacity.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect), reflect(Hash, PartialEq))]
pub struct Rgba(pub [u8; 4]);

impl Rgba {
    /// The opaque colour `0xRRGGBB`.
    pub const fn hex(rgb: u32) -> Self {
        let [_, red, green, blue] = rgb.to_be_bytes();
        Self([red, green, blue, u8::MAX])
    }

    /// Reads a colour as CSS writes it: "#rgb", "#rrggbb", "#rrggbbaa", "rgb(…)" or a name.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        // The parser takes digits without a `#` too, and would make a colour of a misspelt "face".
        let is_bare = text.trim().bytes().all(|letter| letter.is_ascii_hexdigit());
        csscolorparser::parse(text).ok().filter(|_| !is_bare).map(|colour| Self(colour.to_rgba8()))
    }

    /// The largest difference in any channel.
    pub(crate) fn distance(self, other: Self) -> u8 {
        self.0.iter().zip(other.0).map(|(own, other)| own.abs_diff(other)).max().unwrap_or(0)
    }

    /// In linear light, from 0 to 1.
    pub(crate) fn to_linear(self) -> [f32; 4] {
        let [red, green, blue, alpha] = self.0.map(|channel| f32::from(channel) / 255.0);
        let linear = |value: f32| match value {
            ..=0.04045 => value / 12.92,
            _ => libm::powf((value + 0.055) / 1.055, 2.4),
        };
        [linear(red), linear(green), linear(blue), alpha]
    }

    pub(crate) fn from_linear([red, green, blue, alpha]: [f32; 4]) -> Self {
        let encoded = |value: f32| match value {
            ..=0.003_130_8 => value * 12.92,
            _ => 1.055 * libm::powf(value, 1.0 / 2.4) - 0.055,
        };
        let channels = [encoded(red), encoded(green), encoded(blue), alpha];
        Self(channels.map(|channel| (channel * 255.0).round() as u8))
    }
}

impl fmt::Display for Rgba {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [red, green, blue, alpha] = self.0;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")?;
        if alpha != u8::MAX {
            write!(f, "{alpha:02x}")?;
        }
        Ok(())
    }
}

/// A grid of colours.
pub type Picture = Grid<Rgba>;

impl Picture {
    /// Reads a PNG, BMP or GIF file.
    ///
    /// # Errors
    /// If the file cannot be read, is not such a picture, or is too large.
    pub fn load(file: impl AsRef<Path>) -> Result<Self, InputError> {
        let file = file.as_ref();
        Self::decode(&files::read(file)?, file)
    }

    /// Like [`load`](Self::load), for bytes already read. `name` stands in error messages.
    ///
    /// # Errors
    /// If the bytes are not such a picture, or it is too large.
    pub fn decode(bytes: &[u8], name: impl AsRef<Path>) -> Result<Self, InputError> {
        decode(bytes, false).map(cleared).map_err(|error| error.in_file(name))
    }

    /// Also takes a JPEG, whose blur does a texture no harm.
    pub(crate) fn decode_texture(bytes: &[u8]) -> Result<Self, InputError> {
        decode(bytes, true).map(cleared)
    }

    /// Keeps the colours under transparency too, which an opaque material shows.
    pub(crate) fn decode_map(bytes: &[u8]) -> Result<Self, InputError> {
        decode(bytes, true)
    }

    /// How bright each pixel is. Transparency counts as black.
    pub fn brightness(&self) -> Grid<u8> {
        self.map(|&Rgba(channels)| {
            let [red, green, blue, alpha] = channels.map(u32::from);
            (((299 * red + 587 * green + 114 * blue) * alpha + 127_500) / 255_000) as u8
        })
    }

    /// The picture as a PNG file.
    ///
    /// # Errors
    /// If it has no pixels.
    pub fn to_png(&self) -> Result<Vec<u8>, InputError> {
        let bytes: Vec<u8> = self.values().iter().flat_map(|pixel| pixel.0).collect();
        let (mut png, size) = (Vec::new(), self.size());
        PngEncoder::new(&mut png)
            .write_image(&bytes, size.width, size.height, ExtendedColorType::Rgba8)
            .map_err(|error| InputError::new(format!("cannot make a {size} PNG: {error}")))?;
        Ok(png)
    }
}

/// Whether `bytes` start like a picture file of any kind.
pub(crate) fn looks_like_picture(bytes: &[u8]) -> bool {
    image::guess_format(bytes).is_ok()
}

fn decode(bytes: &[u8], may_be_lossy: bool) -> Result<Picture, InputError> {
    let format = image::guess_format(bytes)
        .map_err(|_| InputError::new("this is not a picture: expected a PNG, BMP or GIF file"))?;
    let unsupported = || {
        let kind = format!("{format:?}").to_uppercase();
        InputError::new(format!("this kind of {kind} picture cannot be read: save it as a PNG"))
    };
    if format == ImageFormat::Jpeg && !may_be_lossy {
        return Err(InputError::new(
            "this is a JPEG, whose compression smears the colours of neighbouring pixels. \
             Converting it does not undo that: save the original as a PNG, or redraw it",
        ));
    }
    let explain = |error| match error {
        ImageError::Unsupported(_) => unsupported(),
        error => InputError::new(format!("the picture is damaged: {error}")),
    };
    let reader = || ImageReader::with_format(Cursor::new(bytes), format);

    // The header alone tells the size, so a huge picture is refused before it is unpacked.
    let (width, height) = reader().into_dimensions().map_err(explain)?;
    let size = Size::new(width, height);
    size.check("picture", 1)?;

    let pixels = reader().decode().map_err(explain)?.into_rgba8();
    Grid::new(size, pixels.pixels().map(|pixel| Rgba(pixel.0)).collect())
}

/// Editors leave arbitrary colours under full transparency, and those must not tell pixels apart.
fn cleared(picture: Picture) -> Picture {
    picture.map(|&pixel| if pixel.0[3] == 0 { Rgba::default() } else { pixel })
}
