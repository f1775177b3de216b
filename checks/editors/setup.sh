#!/usr/bin/env bash
# The check drives Chromium as that of the report does, so it needs what that needs. The editors are installed at first use.
set -euo pipefail

cd "$(dirname "$0")/../report"
[ -d node_modules ] || npm ci
bash setup.sh
