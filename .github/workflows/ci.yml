name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal --component clippy,rustfmt
      # .ci/run installs the distribution's older GHC beside it.
      - run: ghcup install ghc 9.10.3 --no-set
      - run: .ci/run
        env:
          RUSTUP_TOOLCHAIN: "1.95"
