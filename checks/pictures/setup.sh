#!/usr/bin/env bash
# Playwright and Vitest need Chromium, as the check of the report does.
exec bash ../report/setup.sh
