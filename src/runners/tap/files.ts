import type { SnapshotFiles } from "../snapshot-files";

export const files: SnapshotFiles[] = [
  {
    kind: "script",
    path: /(^|\/)tap-snapshots\//,
    start: /^\/\*/,
    // Only entries are ever written, and a file that comes back keeps the header that git has.
    dialect: { header: "", object: "exports", semicolon: false, order: "natural", escapes: "minimal" },
    isAlwaysPadded: true,
  },
];
