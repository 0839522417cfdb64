//! How the variants of an XML tile turn into one another.

/// Variant k < 4 is k quarter turns anticlockwise, and 4 + k is variant k mirrored left to right.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Symmetry {
    /// What each variant becomes.
    turned: &'static [u8],
    mirrored: &'static [u8],
}

impl Symmetry {
    pub const FULL: Self = Self { turned: &[0], mirrored: &[0] };

    /// The symmetry of a tile that is shaped like this letter.
    pub fn of_letter(letter: &str) -> Option<Self> {
        let (turned, mirrored): (&[u8], &[u8]) = match letter {
            "X" => return Some(Self::FULL),
            "I" => (&[1, 0], &[0, 1]),
            "\\" => (&[1, 0], &[1, 0]),
            "L" => (&[1, 2, 3, 0], &[1, 0, 3, 2]),
            "T" => (&[1, 2, 3, 0], &[0, 3, 2, 1]),
            "F" => (&[1, 2, 3, 0, 7, 4, 5, 6], &[4, 5, 6, 7, 0, 1, 2, 3]),
            _ => return None,
        };
        Some(Self { turned, mirrored })
    }

    pub fn variants(self) -> u8 {
        self.turned.len() as u8
    }

    /// What `variant` becomes when it is turned and mirrored as variant `view` of an F is.
    pub fn view(self, variant: u8, view: u8) -> u8 {
        let turned = (0..view % 4).fold(variant, |variant, _| self.turned[usize::from(variant)]);
        if view < 4 { turned } else { self.mirrored[usize::from(turned)] }
    }
}
