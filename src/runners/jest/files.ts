import type { SnapshotFiles } from "../snapshot-files";

export const files: SnapshotFiles[] = [
  {
    kind: "script",
    // jest-specific-snapshot and Storyshots write the same form under other endings.
    path: /\.(snap|shot|storyshot)$/,
    start: /^\/\/ Jest Snapshot v1\b/,
    dialect: {
      header: "// Jest Snapshot v1",
      object: "exports",
      semicolon: true,
      order: "natural",
      escapes: "minimal",
    },
  },
  // jest-image-snapshot and jest-file-snapshot. The former also writes its failures there, in folders of their own.
  { kind: "plain", path: /(^|\/)__(image|file)_snapshots__\/(?!(.*\/)?__(diff|received)_output__\/)/ },
];
