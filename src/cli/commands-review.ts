import type { Command } from "./command";
import { review } from "./review";
import { undo } from "./undo";

export const REVIEW_COMMANDS: Readonly<Record<string, Command>> = { review, undo };
