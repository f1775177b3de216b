import type { Command } from "./command";
import { undo } from "./undo";

export const REVIEW_COMMANDS: Readonly<Record<string, Command>> = { undo };
