#!/bin/sh
# Installs what is missing, builds, and runs every test. Options go to ./configure.
set -eu
cd "$(dirname "$0")/.."
scripts/packages.sh build test
scripts/build.sh build "$@"
make --no-print-directory -s -C build -j"$(nproc)" check
