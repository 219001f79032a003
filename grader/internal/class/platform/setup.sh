#!/usr/bin/env bash
# Gradescope runs this once, as it builds the image. It builds the grader and
# warms its caches, so that grading needs no network.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
[ -d "$here/course" ] || here=$here/source
cd "$here/course"

pinned=go1.26.8
needed=go$(awk '$1 == "go" { print $2 }' go.mod)
export GOTOOLCHAIN=local GOFLAGS=-buildvcs=false GOWORK=off CGO_ENABLED=0
export HOME=${HOME:-$here/home} PATH=$PATH:/usr/local/go/bin

new_enough() {
  local found
  found=$(go env GOVERSION 2>/dev/null) && [ -n "$found" ] &&
    [ "$(printf '%s\n' "$needed" "$found" | sort -V | head -n 1)" = "$needed" ]
}

if ! new_enough; then
  case $(uname -m) in
    x86_64) arch=amd64 ;;
    aarch64) arch=arm64 ;;
    *) echo "setup.sh: install Go in the base image; there is no download for $(uname -m)" >&2; exit 1 ;;
  esac
  if ! command -v curl >/dev/null; then
    apt-get update && apt-get install -y ca-certificates curl
  fi
  url=https://dl.google.com/go/$pinned.linux-$arch.tar.gz
  curl -fsSL --retry 3 -o "$here/go.tar.gz" "$url"
  echo "$(curl -fsSL --retry 3 "$url.sha256")  $here/go.tar.gz" | sha256sum -c -
  tar -C "$here" -xzf "$here/go.tar.gz"
  rm "$here/go.tar.gz"
  export PATH=$here/go/bin:$PATH
  hash -r
fi

# One thing at a time keeps within the smallest container's 0.75 GB.
export GOMAXPROCS=1 HUFFGRADE_CACHE=$here/cache
go build -p 1 -o "$here/grader" ./cmd/grader
GOCACHE=$(go env GOCACHE)
printf 'export PATH=%q GOCACHE=%q HUFFGRADE_CACHE=%q GOMAXPROCS=1 GOTOOLCHAIN=local\n' \
  "$PATH" "$GOCACHE" "$HUFFGRADE_CACHE" >"$here/environment"

# The stubs fail, with exit code 1. Any other code means a faulty course.
"$here/grader" check-all --hidden || [ $? -eq 1 ]
go build -p 1 bufio bytes cmp container/heap container/list errors fmt iter log maps \
  math math/big math/bits math/rand regexp slices sort strconv strings sync unicode
