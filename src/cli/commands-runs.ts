import type { Command } from "./command";
import { test } from "./test";

export const RUN_COMMANDS: Readonly<Record<string, Command>> = { test };
