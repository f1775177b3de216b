// How the page of `tb review --web` and `tb report` is bundled: one script, with its style sheets and with Preact.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./setup.mjs";

// The notice travels inside the script, and so inside every report.
const licence = readFileSync(join(root, "node_modules", "preact", "LICENSE"), "utf8");

export const page = {
  input: { page: "./src/tools/web/page/main.tsx" },
  cwd: root,
  platform: "browser",
  tsconfig: "./src/tools/web/page/tsconfig.json",
  moduleTypes: { ".css": "text" },
  output: {
    dir: "dist",
    format: "iife",
    minify: true,
    // A browser reads CR LF as LF, and the script's hash in the page's policy would then not match.
    postBanner: `/*! This script includes Preact.\n\n${licence.replaceAll("\r", "")}*/`,
  },
};
