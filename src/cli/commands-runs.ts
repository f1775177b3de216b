import type { Command } from "./command";
import { prune } from "./prune";
import { stabilize } from "./stabilize";
import { test } from "./test";

export const RUN_COMMANDS: Readonly<Record<string, Command>> = { test, prune, stabilize };
