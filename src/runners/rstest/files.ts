import type { SnapshotFiles } from "../snapshot-files";

export const files: SnapshotFiles[] = [
  {
    kind: "script",
    path: /\.snap$/,
    start: /^\/\/ Rstest Snapshot v1\b/,
    dialect: {
      header: "// Rstest Snapshot v1",
      object: "exports",
      semicolon: true,
      order: "natural",
      escapes: "minimal",
    },
  },
];
