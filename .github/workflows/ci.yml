# Tests every change on Linux, macOS and Windows, and publishes a tag `vX.Y.Z`. See docs/releasing.md.
name: CI

on:
  push:
    branches: [main]
    tags: ["v[0-9]+.[0-9]+.[0-9]+"]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  # The version that the lints and `.ci/semver` are known to pass with.
  RUST: 1.95.0

jobs:
  everything:
    runs-on: ubuntu-24.04
    # Ubuntu's Chromium is a snap, which cannot read the tests' temporary files.
    container: rust:1.95.0-bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
          persist-credentials: false
      - run: git config --global --add safe.directory "$PWD"
      - run: rustup component add clippy rustfmt
      - run: .ci/run

  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04-arm, macos-15, windows-2025]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: rustup toolchain install "$RUST" --profile minimal && rustup default "$RUST"
      - if: runner.os != 'Windows'
        run: ./test
      # The tests of the command and of Python need a Unix shell, signals and `fork`.
      - if: runner.os == 'Windows'
        run: |
          cargo test --locked --workspace --exclude bench --exclude lce-index --exclude lce-index-python --all-features
          pip install .
          source .ci/tools
          main_job genome.lce lce-index

  files:
    if: github.ref_type == 'tag'
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - name: The tag names the version
        run: |
          source .ci/tools
          test "$GITHUB_REF_NAME" = "v$version"
          grep --fixed-strings "version: \"$version\"" conda/recipe.yaml
      - run: .ci/release
      - uses: actions/upload-artifact@v4
        with:
          name: dist-unix
          path: dist

  windows-files:
    if: github.ref_type == 'tag'
    runs-on: windows-2025
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: rustup toolchain install "$RUST" --profile minimal && rustup default "$RUST"
      - run: |
          source .ci/tools
          pip wheel --no-deps --wheel-dir dist .
          RUSTFLAGS='-C target-feature=+crt-static' cargo build --locked --release
          main_job genome.lce target/release/lce-index
          7z a "dist/lce-index-$version-x86_64-pc-windows-msvc.zip" ./target/release/lce-index.exe README.md LICENSE-*
      - uses: actions/upload-artifact@v4
        with:
          name: dist-windows
          path: dist

  # Most files were made on another system, so each is run on its own before it is published.
  try:
    needs: [files, windows-files]
    strategy:
      matrix:
        include:
          - { os: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { os: macos-15, target: aarch64-apple-darwin }
          - { os: macos-15-intel, target: x86_64-apple-darwin }
          - { os: windows-2025 }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - uses: actions/download-artifact@v5
        with: { path: dist, merge-multiple: true }
      - name: The wheel
        run: |
          source .ci/tools
          pip install numpy
          pip install --no-index --find-links dist --only-binary :all: lce-index
          main_job wheel.lce lce-index
      - name: The command
        if: matrix.target
        env:
          TARGET: ${{ matrix.target }}
        run: |
          source .ci/tools
          tar -xf "dist/lce-index-$version-$TARGET.tar.gz"
          main_job command.lce "lce-index-$version-$TARGET/lce-index"

  # A job for each destination, so that one that fails can be run again alone.
  crates:
    needs: [everything, test, try]
    runs-on: ubuntu-24.04
    environment: release
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: rustup toolchain install "$RUST" --profile minimal && rustup default "$RUST"
      - run: cargo publish --locked --workspace --exclude bench --exclude lce-index-python
        env:
          CARGO_REGISTRY_TOKEN: ${{ secrets.CARGO_REGISTRY_TOKEN }}

  wheels:
    needs: [everything, test, try]
    runs-on: ubuntu-24.04
    environment: release
    permissions:
      id-token: write
    steps:
      - uses: actions/download-artifact@v5
        with: { path: files, merge-multiple: true }
      - run: mkdir dist && cp files/lce_index-* dist
      - uses: pypa/gh-action-pypi-publish@release/v1

  binaries:
    needs: [everything, test, try]
    runs-on: ubuntu-24.04
    environment: release
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with: { path: files, merge-multiple: true }
      - working-directory: files
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum lce-index-* > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --verify-tag --notes "CHANGELOG.md says what is new." lce-index-* SHA256SUMS
