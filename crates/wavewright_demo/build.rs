//! The assets are built into the program, so it is built again when they change.

fn main() {
    println!("cargo::rerun-if-changed=../../assets");
}
