import type { Command } from "./command";

export const MIGRATE_COMMANDS: Readonly<Record<string, Command>> = {};
