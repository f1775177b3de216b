#!/usr/bin/env bash
# Vitest's browser mode needs Chromium, as the check of the report does.
exec bash ../report/setup.sh
