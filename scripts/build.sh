#!/bin/sh
# Configures and builds out of tree.
# usage: build.sh [DIRECTORY [CONFIGURE-OPTION...]]
set -eu
top=$(cd "$(dirname "$0")/.." && pwd)
directory=${1:-$top/build}
[ $# -eq 0 ] || shift

[ -x "$top/configure" ] || "$top/autogen.sh"
mkdir -p "$directory"
cd "$directory"
if [ ! -f Makefile ] || [ $# -gt 0 ]; then
    "$top/configure" --quiet "$@"
fi
make --no-print-directory -s -j"$(nproc)"
