name: CI

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "17 4 * * 1"

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.event_name }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  checks:
    runs-on: ubuntu-latest
    # The judge's validators are Debian's, and the figures were taken with this release of them.
    container: rust:1.95-bookworm
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: rustup component add clippy rustfmt
      - run: bash .ci/run

  # The checks above always draw the same random schemas. Once a week this draws others, with the date as their seed.
  new-seed:
    if: github.event_name == 'schedule'
    runs-on: ubuntu-latest
    container: rust:1.95-bookworm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - run: bash tests/judge/setup
      - run: |
          seed=$(date +%Y%m%d)
          echo "The seed is $seed."
          cargo xtask judge random --seed "$seed" --count 2000 --jobs "$(nproc)" --reduce --out target/random
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: random-schemas
          path: target/random

  minimum-rust:
    runs-on: ubuntu-latest
    container: rust:1.88-bookworm
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - run: cargo check --locked --workspace --all-targets
