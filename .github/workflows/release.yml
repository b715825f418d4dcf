# Builds all that is handed out. For a tag like v0.2.0 it also makes a draft release, which a
# maintainer then tries and publishes.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  command:
    strategy:
      fail-fast: false
      matrix:
        include:
          # Static, so that it runs on any Linux and can be bundled for Gradescope.
          - runner: ubuntu-24.04
            target: x86_64-unknown-linux-gnu
            rustflags: -C target-feature=+crt-static
            maturin: --compatibility manylinux2014
          - runner: ubuntu-24.04-arm
            target: aarch64-unknown-linux-gnu
            rustflags: -C target-feature=+crt-static
            maturin: --compatibility manylinux2014
          # Static, so that it needs no Visual C++ runtime.
          - runner: windows-latest
            target: x86_64-pc-windows-msvc
            rustflags: -C target-feature=+crt-static
          - runner: macos-latest
            target: aarch64-apple-darwin
          - runner: macos-latest
            target: x86_64-apple-darwin
            is_foreign: true
    runs-on: ${{ matrix.runner }}
    env:
      TARGET: ${{ matrix.target }}
      RUSTFLAGS: ${{ matrix.rustflags }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - name: Install the tools
        run: |
          rustup toolchain install stable --profile minimal --target "$TARGET" --no-self-update
          rustup default stable
          pip install 'maturin>=1.9,<2'
      - name: Build the wheel
        run: maturin build --profile dist --target "$TARGET" --out dist ${{ matrix.maturin }}
      - name: Install it, run a script and grade a class
        if: ${{ !matrix.is_foreign }}
        run: |
          pip install --no-index dist/*.whl
          fa examples/homework.fa
          fa grade examples/assignment/key.fa --class examples/assignment/download
      - name: Pack the archive
        run: |
          folder="fa-$TARGET"
          mkdir "$folder"
          cp -R README.md docs examples "$folder"
          if [ "$RUNNER_OS" = Windows ]; then
            cp "target/$TARGET/dist/fa.exe" "$folder"
            python -m zipfile -c "dist/$folder.zip" "$folder"
          else
            cp "target/$TARGET/dist/fa" "$folder"
            tar -czf "dist/$folder.tar.gz" "$folder"
          fi
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.target }}
          path: dist

  page-and-extension:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 22
          package-manager-cache: false
      - name: Build the web page
        run: |
          rustup toolchain install stable --profile minimal --target wasm32-unknown-unknown --no-self-update
          rustup default stable
          web/build
          mkdir dist
          cp web/dist/index.html dist/fa.html
      - name: Pack the VS Code extension
        working-directory: editors/vscode
        run: |
          npm ci
          npm run package
          cp dist/finita.vsix ../../dist
      - uses: actions/upload-artifact@v6
        with:
          name: page-and-extension
          path: dist

  draft:
    if: ${{ github.ref_type == 'tag' }}
    needs: [command, page-and-extension]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          path: dist
          merge-multiple: true
      - name: Make a draft release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes dist/*
