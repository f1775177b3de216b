import type { SnapshotFiles } from "../snapshot-files";

export const files: SnapshotFiles[] = [
  {
    kind: "script",
    path: /\.snap$/,
    start: /^\/\/ Bun Snapshot v1\b/,
    dialect: {
      header: "// Bun Snapshot v1, https://bun.sh/docs/test/snapshots",
      object: "exports",
      semicolon: true,
      order: "appended",
      escapes: "controls",
    },
  },
];
