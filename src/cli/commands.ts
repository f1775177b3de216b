import { accept } from "./accept";
import type { Command } from "./command";
import { diff } from "./diff";
import { lsp } from "./lsp";
import { migrate } from "./migrate";
import { pending } from "./pending";
import { prune } from "./prune";
import { reject } from "./reject";
import { report } from "./report";
import { review } from "./review";
import { stabilize } from "./stabilize";
import { test } from "./test";
import { undo } from "./undo";

/** The commands, in the order of `tb --help`. */
export const COMMANDS: Readonly<Record<string, Command>> = {
  pending,
  accept,
  reject,
  review,
  undo,
  diff,
  report,
  test,
  stabilize,
  prune,
  migrate,
  lsp,
};
