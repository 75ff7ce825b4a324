# The checks of .ci/run, with a job for each script.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  check:
    name: ${{ matrix.script }}
    strategy:
      fail-fast: false
      matrix:
        script: [lint, typecheck, test, coverage]
        include:
          - { script: "test:integration", system-packages: true }
          - { script: "test:node26", system-packages: true }
          - { script: "test:conformance", system-packages: true }
          - { script: "test:runtimes", system-packages: true }
          - { script: "test:package", system-packages: true }
    runs-on: ubuntu-latest
    timeout-minutes: 45
    container:
      # .ci/install needs root and Debian's packages. Ubuntu has Chromium only as a snap.
      image: node:20-bookworm
      # Without an init, killed processes stay as zombies, and tests that wait for their end would fail.
      options: --init
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      # The checkout belongs to the runner's user, and test:package installs from it with git.
      - run: git config --global --add safe.directory '*'
      - if: matrix.system-packages
        run: .ci/install
      # This also builds the package, through its prepare script.
      - run: npm ci
      - run: npm run ${{ matrix.script }}
