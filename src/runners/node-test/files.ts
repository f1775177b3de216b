import type { Dialect } from "../../formats/dialect";
import type { SnapshotFiles } from "../snapshot-files";

export const DIALECT: Dialect = {
  header: "",
  object: "exports",
  semicolon: true,
  order: "code-unit",
  escapes: "minimal",
  keys: "json",
};

export const files: SnapshotFiles[] = [
  {
    kind: "script",
    path: /\.snapshot$/,
    start: /^exports\[/,
    dialect: DIALECT,
    isAlwaysPadded: true,
  },
];
