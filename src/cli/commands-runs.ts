import type { Command } from "./command";

export const RUN_COMMANDS: Readonly<Record<string, Command>> = {};
