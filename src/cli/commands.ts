import { accept } from "./accept";
import type { Command } from "./command";
import { MIGRATE_COMMANDS } from "./commands-migrate";
import { REVIEW_COMMANDS } from "./commands-review";
import { RUN_COMMANDS } from "./commands-runs";
import { pending } from "./pending";
import { reject } from "./reject";

/** In the order of `tb --help`. */
export const COMMANDS: Readonly<Record<string, Command>> = {
  pending,
  accept,
  reject,
  ...REVIEW_COMMANDS,
  ...RUN_COMMANDS,
  ...MIGRATE_COMMANDS,
};
