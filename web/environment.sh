# What the scripts for the web share. It is read from the workspace's root.

cache="${XDG_CACHE_HOME:-$HOME/.cache}/wavewright"
# Where web/install puts its tools.
toolchain="$cache/wasm"
target=wasm32-unknown-unknown
# The program must be of the same version as the crate.
bindgen_version="$(grep -A1 -x 'name = "wasm-bindgen"' Cargo.lock | sed -n 's/^version = "\(.*\)"/\1/p')"

has_target() {
    [ -d "$(rustc --print target-libdir --target "$1" 2>/dev/null)" ]
}

has_bindgen() {
    [ "$(wasm-bindgen --version 2>/dev/null)" = "wasm-bindgen $bindgen_version" ]
}

PATH="$cache/tools/bin:$cache/binaryen/bin:$PATH"
has_target "$target" || PATH="$toolchain/bin:$PATH"
