//! Output files, and messages for the user.

use std::fmt::Arguments;
use std::io::Write;
use std::path::{Path, PathBuf};

use wavewright::{InputError, write_atomically};

/// Prints to standard error. Unlike `eprintln!`, it does not panic when that is a closed pipe.
pub fn say(message: Arguments) {
    let _ = writeln!(std::io::stderr(), "{message}");
}

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Json,
    Png,
    Svg,
}

impl Format {
    fn extension(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Png => "png",
            Self::Svg => "svg",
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
            let format = check_one(file, formats, inputs)
                .map_err(|cause| InputError::new(cause).in_file(file))?;
            Ok(Output { file, format })
        };
        files.iter().map(check).collect::<Result<_, _>>().map(Self)
    }

    pub fn write(
        &self,
        mut render: impl FnMut(Format) -> Result<Vec<u8>, InputError>,
    ) -> Result<(), InputError> {
        for Output { file, format } in &self.0 {
            write_atomically(file, &render(*format)?)?;
            say(format_args!("wrote {}", file.display()));
        }
        Ok(())
    }
}

fn check_one(file: &Path, formats: &[Format], inputs: &[&Path]) -> Result<Format, String> {
    let extension = file.extension().unwrap_or_default();
    let Some(&format) =
        formats.iter().find(|format| extension.eq_ignore_ascii_case(format.extension()))
    else {
        let known: Vec<_> =
            formats.iter().map(|format| format!(".{}", format.extension())).collect();
        return Err(format!("the name of an output must end in {}", known.join(" or ")));
    };
    if let Some(folder) =
        file.parent().filter(|folder| !folder.as_os_str().is_empty() && !folder.is_dir())
    {
        return Err(format!("there is no folder {}", folder.display()));
    }
    if file.is_dir() {
        return Err("this is a folder, not a file".to_owned());
    }
    if let Ok(target) = file.canonicalize()
        && inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == target))
    {
        return Err(
            "this is also an input, and would be overwritten: choose another name".to_owned()
        );
    }
    Ok(format)
}
