//! Finds the assets, which are built into the program, and builds it again when they change.

use std::path::PathBuf;

fn main() {
    let folder = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").expect("cargo sets it"));
    // A package holds a copy of what the link `assets` leads to. A checkout on Windows may have no
    // links, but has the workspace around it.
    let own = Some(folder.join("assets")).filter(|own| own.is_dir());
    let assets = own.unwrap_or_else(|| folder.join("../../assets"));
    println!("cargo::rustc-env=WAVEWRIGHT_ASSETS={}", assets.display());
    println!("cargo::rerun-if-changed={}", assets.display());
}
