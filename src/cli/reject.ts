import { runDecision } from "./accept-or-reject";
import { type Command, DRY_RUN_FLAG, FILTER_HELP, FILTERS, JSON_FLAG } from "./command";

export const reject: Command = {
  summary: "Drop patches, and leave the snapshots as they are.",
  operands: FILTERS,
  flags: { "dry-run": DRY_RUN_FLAG, json: JSON_FLAG },
  details: FILTER_HELP,
  run: (invocation) => runDecision("reject", invocation),
};
