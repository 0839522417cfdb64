//! Prints a digest of what each shipped recipe gives for some seeds. `.ci/wasm` compares a native
//! build's lines with those of a wasm32 build, whose `usize` has half the bits.

use std::fmt::Write;
use std::path::{Component, Path, PathBuf};

use include_dir::{Dir, include_dir};
use wavewright::recipe::{Outcome, Recipe, Subject};
use wavewright::tiles::Surface;
use wavewright::{Error, InputError, Size};

static ASSETS: Dir = include_dir!("$CARGO_MANIFEST_DIR/../../assets");

/// Beside each recipe's own. The last has bits that a 32-bit number would lose.
const SEEDS: [u64; 3] = [101, 102, u64::MAX - 1];
/// Their cells would count as none in 32 bits.
const TOO_LARGE: [(u32, u32); 2] = [(65_536, 1), (4096, 256)];

fn read(file: &Path) -> Result<Vec<u8>, InputError> {
    let mut plain = PathBuf::new();
    for part in file.components() {
        if part == Component::ParentDir { _ = plain.pop() } else { plain.push(part) }
    }
    let found = ASSETS.get_file(plain).map(|file| file.contents().to_vec());
    found.ok_or_else(|| InputError::new("is not among the assets").in_file(file))
}

/// FNV-1a.
fn digest(bytes: &[u8]) -> String {
    let step = |hash: u64, byte: &u8| (hash ^ u64::from(*byte)).wrapping_mul(0x100_0000_01b3);
    format!("{:016x}", bytes.iter().fold(0xcbf2_9ce4_8422_2325, step))
}

fn result(recipe: &Recipe) -> Result<String, Error> {
    let outcome = recipe.run()?;
    let format = if matches!(outcome, Outcome::Picture(_)) { "png" } else { "json" };
    Ok(digest(&outcome.export(format)?))
}

fn lines() -> Result<String, Box<dyn std::error::Error>> {
    let mut lines = String::new();
    for file in ASSETS.get_dir("recipes").ok_or("there are no recipes")?.files() {
        let (name, mut recipe) =
            (file.path().display(), Recipe::decode(file.contents(), file.path(), read)?);
        for seed in [recipe.settings.seed].into_iter().chain(SEEDS) {
            recipe.settings.seed = seed;
            writeln!(lines, "{name}, seed {seed}: {}", result(&recipe)?)?;
        }
        for (side, layers) in TOO_LARGE {
            match &mut recipe.subject {
                Subject::Tiles(own) if own.surface.is_none() => {
                    (own.size, own.layers) = (Size::new(side, side), layers)
                }
                Subject::Overlap(own) => own.size = Size::new(side, side),
                _ => continue,
            }
            let is_refused = matches!(recipe.run(), Err(Error::Input(_)));
            writeln!(lines, "{name}, {side} wide in {layers} layers: refused is {is_refused}")?;
        }
    }
    // A link to a town holds only the seed of its grid.
    for seed in SEEDS {
        let grid = Surface::irregular(1500, seed)?.to_obj();
        writeln!(lines, "irregular grid, seed {seed}: {}", digest(grid.as_bytes()))?;
    }
    Ok(lines)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    print!("{}", lines()?);
    Ok(())
}

/// There is no standard output there. The text ends with a zero.
#[cfg(target_arch = "wasm32")]
#[expect(unsafe_code, reason = "an export needs a fixed name")]
#[unsafe(no_mangle)]
extern "C" fn report() -> *const u8 {
    let text = lines().unwrap_or_else(|error| format!("error: {error}\n"));
    (text + "\0").leak().as_ptr()
}
