name: test
on: [push, pull_request]
permissions: {contents: read}
jobs:
  all-checks:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-go@v6
        with: {go-version: 1.26.x}
      - run: .ci/run
  systems:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        go: [1.26.x, stable]
    runs-on: ${{ matrix.os }}
    defaults:
      run: {shell: bash}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-go@v6
        with: {go-version: "${{ matrix.go }}"}
      - run: go run ./cmd/grader check-all --solutions --hidden
      - run: go run ./cmd/grader check-all --solutions --hidden --sandbox wasm
      - run: go test ./...
