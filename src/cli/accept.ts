import { runDecision } from "./accept-or-reject";
import { type Command, DRY_RUN_FLAG, FILTER_HELP, FILTERS, JSON_FLAG } from "./command";

export const accept: Command = {
  summary: "Apply patches to snapshot files and literals.",
  operands: FILTERS,
  flags: { "dry-run": DRY_RUN_FLAG, json: JSON_FLAG },
  details: `${FILTER_HELP}\nid@hash, as the reports print it, names a patch with the value that was shown, and refuses a newer one.\nA patch that is no longer right is refused and kept; the others still apply.`,
  run: (invocation) => runDecision("accept", invocation),
};
