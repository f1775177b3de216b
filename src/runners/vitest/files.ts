import type { SnapshotFiles } from "../snapshot-files";

export const files: SnapshotFiles[] = [
  {
    kind: "script",
    path: /\.snap$/,
    start: /^\/\/ Vitest Snapshot v1\b/,
    dialect: {
      header: "// Vitest Snapshot v1",
      object: "exports",
      semicolon: true,
      order: "natural",
      escapes: "minimal",
    },
  },
  { kind: "plain", path: /(^|\/)__screenshots__\// },
];
