use std::fmt;

use super::Grid;

/// An sRGB colour: red, green, blue and opacity.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect), reflect(Hash, PartialEq))]
#[cfg_attr(feature = "reflect", type_path = "wavewright::picture")]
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
    /// How bright each pixel is. Transparency counts as black.
    pub fn brightness(&self) -> Grid<u8> {
        self.map(|&Rgba(channels)| {
            let [red, green, blue, alpha] = channels.map(u32::from);
            (((299 * red + 587 * green + 114 * blue) * alpha + 127_500) / 255_000) as u8
        })
    }
}
