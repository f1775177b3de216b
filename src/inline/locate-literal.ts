import { Refusal } from "../base/refusal";
import { inlineCalls, mayEndInVariable, takesLiteral } from "./inline-calls";
import { type Located, locateCall, type RunningCall } from "./locate";

/** What a running inline assertion knows about its own call. */
export interface RunningLiteral extends Pick<RunningCall, "site" | "name" | "loadedAfter" | "others"> {
  /** The text of the literal that it was given. */
  text: string | undefined;
  /** Whether the call's last argument was `undefined`, which may be a variable for the expected text. */
  endsInUndefined: boolean;
}

const NOT_A_LITERAL =
  "the expected text is not a plain literal in this call, and nothing else is ever overwritten. " +
  "To hand a snapshot to a helper or a table, write inlineSnapshot() there and call its .assert(value)";

/**
 * Finds the call of an inline assertion. Throws a `Refusal` unless it holds the literal that ran and can take a new
 * one.
 */
export function locateLiteral(running: RunningLiteral, root: string): Located {
  const { source, call } = locateCall(
    {
      ...running,
      family: inlineCalls,
      hasName: ({ name }) => name === running.name,
      fits: (each, { content }) =>
        each.text === running.text || (each.literal ? content.encoding === "legacy" : mayEndInVariable(each)),
    },
    root,
  );
  const last = call.node.arguments.at(-1);
  const hidesUndefined = running.endsInUndefined && !(last?.type === "Identifier" && last.name === "undefined");
  if (!takesLiteral(call) || (call.literal === undefined && (running.text !== undefined || hidesUndefined))) {
    throw new Refusal(NOT_A_LITERAL);
  }
  if (call.text === running.text) return { source, call };
  throw new Refusal(
    source.content.encoding === "legacy"
      ? "the file's encoding is not UTF-8, so the runner misreads this literal: save it as UTF-8"
      : "the literal in the file is not the one that ran: build and run the tests again",
  );
}
