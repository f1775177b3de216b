import type { Command } from "./command";
import { migrate } from "./migrate/command";

export const MIGRATE_COMMANDS: Readonly<Record<string, Command>> = { migrate };
