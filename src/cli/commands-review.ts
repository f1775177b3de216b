import type { Command } from "./command";

export const REVIEW_COMMANDS: Readonly<Record<string, Command>> = {};
