import type { SnapshotFiles } from "../snapshot-files";

export const files: SnapshotFiles[] = [
  {
    kind: "script",
    path: /\.snapshot$/,
    start: /^exports\[/,
    dialect: { header: "", object: "exports", semicolon: true, order: "code-unit", escapes: "minimal", keys: "json" },
    isAlwaysPadded: true,
  },
];
