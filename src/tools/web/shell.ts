// The HTML around the page's script, which the server sends and a report starts with.

import { hash } from "../../base/hash";
import { Buffer, fs, path } from "../../host/builtins";

/** Marks a file as a report, which a later report may replace. */
export const GENERATOR = '<meta name="generator" content="test-better">';

const escaped = (text: string): string => text.replace(/[&<]/g, (character) => (character === "&" ? "&amp;" : "&lt;"));

interface Shell {
  html: string;
  /** The Content Security Policy. It lets only the page's own script run. */
  policy: string;
}

/**
 * The HTML around the page's script. `fallback` is shown where scripts do not run, as in the artifact viewers of some
 * CI services.
 */
export function shellOf(page: "review" | "report", title: string, fallback: string): Shell {
  const script = fs.readFileSync(path.join(__dirname, "page.js"), "utf8");
  const scriptHash = Buffer.from(hash(Buffer.from(script), 64), "hex").toString("base64");
  const sources = page === "report" ? "img-src data:" : "img-src 'self' data:; connect-src 'self'";
  const policy = `default-src 'none'; script-src 'sha256-${scriptHash}'; ${sources}; base-uri 'none'; form-action 'none'`;
  const html = `<!doctype html>
<html lang="en" data-page="${page}">
<meta charset="utf-8">
${GENERATOR}
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<link rel="icon" href="data:,">
<title>${escaped(title)} · test-better</title>
<div id="page"><pre>${escaped(fallback)}</pre></div>
<script>${script}</script>
`;
  return { html, policy };
}
