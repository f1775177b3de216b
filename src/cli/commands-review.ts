import type { Command } from "./command";
import { report } from "./report";
import { review } from "./review";
import { undo } from "./undo";

export const REVIEW_COMMANDS: Readonly<Record<string, Command>> = { review, undo, report };
