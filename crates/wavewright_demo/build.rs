//! Finds the assets, which are built into the program, and builds it again when they change.
//! It also decides whether there is sound.

use std::path::PathBuf;

fn main() {
    let folder = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").expect("cargo sets it"));
    // A package holds a copy of what the link `assets` leads to. A checkout on Windows may have no
    // links, but has the workspace around it.
    let own = Some(folder.join("assets")).filter(|own| own.is_dir());
    let assets = own.unwrap_or_else(|| folder.join("../../assets"));
    println!("cargo::rustc-env=WAVEWRIGHT_ASSETS={}", assets.display());
    // On Linux, sound needs system headers, and so is a feature.
    let system = std::env::var("CARGO_CFG_TARGET_OS").unwrap_or_default();
    let is_a_page = std::env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|own| own == "wasm32");
    let is_asked_for = std::env::var_os("CARGO_FEATURE_SOUND").is_some();
    println!("cargo::rustc-check-cfg=cfg(has_sound)");
    if is_asked_for || is_a_page || system == "windows" || system == "macos" {
        println!("cargo::rustc-cfg=has_sound");
    }
    println!("cargo::rerun-if-changed={}", assets.display());
}
