# Attaches both programs, for each system, to the release of a tag such as v0.2.0.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      matrix:
        include:
          # An old system, so that the programs start on the newer ones too.
          - system: ubuntu-22.04
            target: x86_64-unknown-linux-gnu
          - system: windows-2025
            target: x86_64-pc-windows-msvc
          - system: macos-15
            target: aarch64-apple-darwin
    runs-on: ${{ matrix.system }}
    env:
      NAME: wavewright-${{ github.ref_name }}-${{ matrix.target }}
    steps:
      # The assets are built in, and a link names them by their bytes.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
      - name: Choose Rust
        run: |
          rustup toolchain install 1.95.0 --profile minimal
          rustup default 1.95.0
      - name: Install the headers for sound and gamepads
        if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y libasound2-dev libudev-dev
      - name: Build
        run: |
          cargo build --locked --release -p wavewright_cli
          cargo build --locked --release -p wavewright_demo --features sound,gamepad
      - name: Try both programs
        run: |
          target/release/wavewright run assets/recipes/dungeon.ron -o "$RUNNER_TEMP/dungeon.png"
          target/release/wavewright-demo --scene arena --headless --seed 1 --report "$RUNNER_TEMP/bout.json"
      - name: Pack
        run: |
          mkdir "$NAME" packed
          cp -R README.md LICENSE-APACHE LICENSE-MIT assets docs "$NAME"
          if [ "$RUNNER_OS" = Windows ]; then
            cp target/release/wavewright.exe target/release/wavewright-demo.exe "$NAME"
            7z a "packed/$NAME.zip" "$NAME"
          else
            cp target/release/wavewright target/release/wavewright-demo "$NAME"
            tar -czf "packed/$NAME.tar.gz" "$NAME"
          fi
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: packed

  attach:
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
          path: packed
      - run: |
          gh release view "$GITHUB_REF_NAME" >/dev/null 2>&1 || gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
          gh release upload "$GITHUB_REF_NAME" packed/* --clobber
