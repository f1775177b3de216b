// One snapshot file of each runner, with the entries "kept" and "value", laid out as the runner writes it.
import { jestFile } from "../../project/git-project";

export const ENTRY_FILES: Record<string, (value: string) => string> = {
  "jest/__snapshots__/a.test.js.snap": (value) => jestFile({ kept: "0", value }),
  "vitest/__snapshots__/a.test.js.snap": (value) =>
    jestFile({ kept: "0", value }, "// Vitest Snapshot v1, https://vitest.dev/guide/snapshot.html"),
  "bun/__snapshots__/a.test.js.snap": (value) =>
    jestFile({ value, kept: "0" }, "// Bun Snapshot v1, https://bun.sh/docs/test/snapshots"),
  "rstest/__snapshots__/a.test.js.snap": (value) => jestFile({ kept: "0", value }, "// Rstest Snapshot v1"),
  "headless/__snapshots__/a.test.js.snap": (value) => jestFile({ kept: "0", value }, "").trimStart(),
  "deno/__snapshots__/a.test.js.snap": (value) =>
    `export const snapshot = {};\n\nsnapshot[\`kept 1\`] = \`\\$\`;\n\nsnapshot[\`value 1\`] = \`${value}\`;\n`,
  "node/a.test.js.snapshot": (value) =>
    `exports[\`kept 1\`] = \`\n0\n\`;\n\nexports[\`value 1\`] = \`\n${value}\n\`;\n`,
  "tap-snapshots/a.test.js.test.cjs": (value) =>
    `/* a comment\n */\n'use strict'\nexports[\`kept 1\`] = \`\n\n\`\n\nexports[\`value 1\`] = \`\n${value}\n\`\n`,
};

export const avaReport = (value: string) =>
  `# Snapshot report for \`a.js\`\n\nWords.\n\n## adds\n\n> Snapshot 1\n\n    0\n\n> sum\n\n    {\n      n: ${value},\n    }\n`;

export const avaBinary = (value: string) => Buffer.from(`AVA Snapshot v3\n\x03\0${value}`);

export const ownFile = (name: string, text: string) =>
  `---\nsource: a.test.js\nname: ${name}\nformat: yaml\n---\n${text}\n`;

export const filesWith = (value: string) =>
  Object.fromEntries(Object.entries(ENTRY_FILES).map(([file, print]) => [file, print(value)]));
