# Each job is one of scripts/test, so a failure here can be repeated at home.
name: test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    # The formatter and the linters differ between versions, and the tree follows Debian 12's.
    container:
      image: debian:12
      options: --privileged --init
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        job: [native, lint, asan, tsan, fuzz, soak, recipes, dist, libgpiod2, cross, packages vm, pi,
              kodi box]
    name: ${{ matrix.job }}
    steps:
      # Without git the checkout has no history, and the upgrade test builds an earlier release.
      - run: apt-get update && apt-get install -y git && git config --global safe.directory '*'
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - run: scripts/test ${{ matrix.job }}
