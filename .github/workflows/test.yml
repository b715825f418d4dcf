name: Test

on:
  push:
    branches: ["**"]
  pull_request:

permissions:
  contents: read

concurrency:
  group: test-${{ github.ref }}
  cancel-in-progress: true

jobs:
  check:
    strategy:
      fail-fast: false
      matrix:
        part: [rust, lint, web, editors, wheel]
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    env:
      # Ubuntu has Chromium only as a snap, and the runner has Chrome.
      CHROMIUM: /usr/bin/google-chrome
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - name: Install Rust
        run: |
          rustup toolchain install stable --profile default --no-self-update
          rustup default stable
      - run: .ci/run ${{ matrix.part }}
