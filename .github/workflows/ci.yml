# Tests Tenon and builds its release on each system. A tag such as v0.1.0 also publishes the files.
name: CI

on:
  push:
    branches: [main]
    tags: ["v[0-9]*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

env:
  # The `rust-version` of Cargo.toml, as in the container below.
  RUST_VERSION: "1.95"
  CARGO_INCREMENTAL: "0"
  CARGO_TERM_COLOR: always

jobs:
  build:
    name: ${{ matrix.system }}
    strategy:
      fail-fast: false
      matrix:
        include:
          # Debian 12 is what .ci/run is written for, and its C library is the oldest that the program will run with.
          - { system: linux, runner: ubuntu-latest, container: "rust:1.95-bookworm" }
          - { system: macos, runner: macos-latest, container: "" }
          - { system: windows, runner: windows-latest, container: "" }
    runs-on: ${{ matrix.runner }}
    container: ${{ matrix.container }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 20
          package-manager-cache: false
      - name: Install Rust
        if: matrix.system != 'linux'
        shell: bash
        run: |
          rustup toolchain install "$RUST_VERSION" --profile minimal --component clippy,rustfmt --no-self-update
          rustup default "$RUST_VERSION"

      - name: Test, and try the release in real editors
        if: matrix.system == 'linux'
        run: .ci/run --release
      # Not in Bash, whose `link` would hide the linker on Windows.
      - name: Test
        if: matrix.system != 'linux'
        run: cargo xtask test
      - name: Build the release
        if: matrix.system != 'linux' && !cancelled()
        run: cargo xtask dist

      - name: Keep the release
        uses: actions/upload-artifact@v5
        with:
          name: release-${{ matrix.system }}
          path: target/dist/
          if-no-files-found: error
          compression-level: 0
      - name: Keep the editor's screenshots
        if: matrix.system == 'linux' && failure()
        uses: actions/upload-artifact@v5
        with:
          name: editor-test
          path: target/editor-test/*.png
          if-no-files-found: ignore

  # The only job that may write, and it runs none of the repository's code.
  publish:
    if: github.event_name == 'push' && github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v6
        with:
          pattern: release-*
          merge-multiple: true
      - name: Check the files against their checksums and the tag
        run: |
          sha256sum --check --strict ./*.sha256
          for file in *.sha256; do
            if [[ $file != "tenon-${GITHUB_REF_NAME#v}-"* ]]; then
              echo "::error::$file is not of the version $GITHUB_REF_NAME"
              exit 1
            fi
          done
      - name: Publish
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: gh release create "$GITHUB_REF_NAME" tenon-* --verify-tag --generate-notes --title "Tenon ${GITHUB_REF_NAME#v}"
