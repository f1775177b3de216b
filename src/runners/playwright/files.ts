import type { SnapshotFiles } from "../snapshot-files";

/** Only the default places. A template can put baselines anywhere, and those need `--files`. */
export const files: SnapshotFiles[] = [{ kind: "plain", path: /\.[cm]?[jt]sx?-snapshots\/|\.aria\.ya?ml$/ }];
