//! Output files, and messages for the user.

use std::fmt::{Arguments, Display};
use std::io::Write;
use std::path::{Path, PathBuf};

use wavewright::InputError;
use wavewright::files::{check_output, write_atomically};

/// Prints to standard error. Unlike `eprintln!`, it does not panic when that is a closed pipe.
pub fn say(message: Arguments) {
    let _ = writeln!(std::io::stderr(), "{message}");
}

pub fn warn(note: impl Display) {
    say(format_args!("warning: {note}"));
}

pub fn note(note: impl Display) {
    say(format_args!("note: {note}"));
}

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Glb,
    Json,
    Png,
    Svg,
    Tmx,
    Ldtk,
    Ron,
}

impl Format {
    pub const ALL: [Self; 7] =
        [Self::Png, Self::Svg, Self::Json, Self::Glb, Self::Tmx, Self::Ldtk, Self::Ron];

    pub fn extension(self) -> &'static str {
        match self {
            Self::Glb => "glb",
            Self::Json => "json",
            Self::Png => "png",
            Self::Svg => "svg",
            Self::Tmx => "tmx",
            Self::Ldtk => "ldtk",
            Self::Ron => "ron",
        }
    }
}

struct Output<'a> {
    file: &'a Path,
    format: Format,
}

/// The files to write, checked before any time is spent on solving.
pub struct Outputs<'a>(Vec<Output<'a>>);

impl<'a> Outputs<'a> {
    pub fn check(
        files: &'a [PathBuf],
        formats: &[Format],
        inputs: &[&Path],
    ) -> Result<Self, InputError> {
        let check = |file: &'a PathBuf| {
            let format = format_of(file, formats)?;
            check_output(file, inputs)?;
            Ok(Output { file, format })
        };
        files.iter().map(check).collect::<Result<_, _>>().map(Self)
    }

    pub fn include(&self, format: Format) -> bool {
        self.0.iter().any(|output| output.format == format)
    }

    pub fn write(
        &self,
        mut render: impl FnMut(Format) -> Result<Vec<u8>, InputError>,
    ) -> Result<(), InputError> {
        self.write_files(|file, format| Ok(vec![(file.to_owned(), render(format)?)]))
    }

    /// For outputs that may bring more files with them.
    pub fn write_files(
        &self,
        mut render: impl FnMut(&Path, Format) -> Result<Vec<(PathBuf, Vec<u8>)>, InputError>,
    ) -> Result<(), InputError> {
        // All are rendered first, so that one that cannot be leaves every file as it was.
        let rendered = self.0.iter().map(|output| render(output.file, output.format));
        for (file, bytes) in rendered.collect::<Result<Vec<_>, _>>()?.into_iter().flatten() {
            write_atomically(&file, &bytes)?;
            say(format_args!("wrote {}", file.display()));
        }
        Ok(())
    }
}

fn format_of(file: &Path, formats: &[Format]) -> Result<Format, InputError> {
    let extension = file.extension().unwrap_or_default();
    let format = formats.iter().find(|format| extension.eq_ignore_ascii_case(format.extension()));
    format.copied().ok_or_else(|| {
        let known: Vec<_> =
            formats.iter().map(|format| format!(".{}", format.extension())).collect();
        InputError::new(format!("the name of an output must end in {}", known.join(" or ")))
            .in_file(file)
    })
}
