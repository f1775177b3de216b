#!/usr/bin/env bash
# The check needs Chromium: the one that CHROMIUM names, one on the PATH, or else Debian's package.
set -euo pipefail

if [ -n "${CHROMIUM:-}" ] || command -v chromium chromium-browser google-chrome >/dev/null; then exit 0; fi
if ! command -v apt-get >/dev/null; then
  echo "Install Chromium, or set CHROMIUM to the path of its program." >&2
  exit 1
fi
as_root=()
[ "$(id -u)" -eq 0 ] || as_root=(sudo)
"${as_root[@]}" apt-get update
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends chromium fonts-dejavu-core
