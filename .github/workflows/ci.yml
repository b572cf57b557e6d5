name: ci
on: [push, pull_request]
permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    # The tests compare emu with Debian 12's QEMU, OpenSBI and GDB, and use its cross compiler.
    container: debian:12
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        java: [17, 25]
    steps:
      - name: Install Git and Maven
        run: |
          apt-get update -qq
          apt-get install -qq -y --no-install-recommends ca-certificates git maven
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: ${{ matrix.java }}
          cache: maven
      - run: scripts/test
      - uses: actions/upload-artifact@v4
        if: matrix.java == 17
        with:
          name: release
          path: |
            cli/target/emu-*.tar.gz
            cli/target/emu-*.zip
