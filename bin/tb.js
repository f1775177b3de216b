#!/usr/bin/env node
require("../dist/cli.js").launch(process.argv.slice(2));
