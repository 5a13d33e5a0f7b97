name: Test

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, neovim: sudo apt-get update && sudo apt-get install -y neovim, display: xvfb-run -a }
          - { os: macos-latest, neovim: brew install neovim }
          - {
              os: windows-latest,
              neovim: choco install neovim -y && echo 'C:\tools\neovim\nvim-win64\bin' >> "$GITHUB_PATH",
            }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - name: Install Neovim
        run: ${{ matrix.neovim }}
      - name: Check and test, in desktop VS Code
        run: ${{ matrix.display }} bash .ci/run
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: screenshots-${{ matrix.os }}
          path: .cache/screenshots
          include-hidden-files: true
