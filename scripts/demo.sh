#!/bin/sh
# Installs what is missing, builds, and serves the example. Options go to `tertium serve`.
set -eu
cd "$(dirname "$0")/.."
scripts/packages.sh build
scripts/build.sh build
exec build/tertium serve examples/clinic.ttl "$@"
