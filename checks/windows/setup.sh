#!/usr/bin/env bash
# The check needs Wine: one on the PATH, or else Debian's packages.
set -euo pipefail

if command -v wine >/dev/null; then exit 0; fi
if ! command -v apt-get >/dev/null; then
  echo "Install Wine, so that the command wine is on the PATH." >&2
  exit 1
fi
as_root=()
[ "$(id -u)" -eq 0 ] || as_root=(sudo)
apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=600)
"${apt[@]}" update
"${apt[@]}" install -y --no-install-recommends wine wine64
