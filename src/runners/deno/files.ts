import type { SnapshotFiles } from "../snapshot-files";

export const files: SnapshotFiles[] = [
  {
    kind: "script",
    path: /\.snap$/,
    start: /^export const snapshot = \{\};/,
    dialect: {
      header: "export const snapshot = {};",
      object: "snapshot",
      semicolon: true,
      order: "appended",
      escapes: "dollars",
    },
  },
];
