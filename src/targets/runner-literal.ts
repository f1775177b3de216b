// The literal of a runner's own matcher, such as `toMatchInlineSnapshot`.

import { mergeNotes } from "../base/merge-conflict";
import { Refusal } from "../base/refusal";
import { now, path } from "../host/builtins";
import { statOf } from "../host/files";
import { displayPath } from "../host/project";
import type { InlineCall } from "../inline/inline-calls";
import { matcherAt } from "../inline/runner-calls";
import { type LiteralLayout, runnerForm } from "../inline/runner-form";
import { currentSource } from "../inline/source-cache";
import { checkWritable } from "../journal/journal";
import { packagePath } from "../pending/folder";
import type { PatchOf } from "../pending/patch";
import { literalFields, targetInForm } from "./literal";
import type { RunnerDifference } from "./runner-snapshot";
import type { Target } from "./target";

const hasPlainArguments = ({ node }: InlineCall): boolean =>
  node.arguments.every(({ type }) => type !== "SpreadElement");

export interface RunnerLiteral {
  /** Where the runner says that the matcher was called. */
  position: { file: string; line: number; column: number } | undefined;
  layout: LiteralLayout;
  /** The runner read the file after this time. */
  startedAt: number;
}

/** Throws a `Refusal` if the literal cannot be rewritten safely. */
export function runnerLiteralPatch(
  root: string,
  { runner, test, old, new: text }: RunnerDifference,
  { position, layout, startedAt }: RunnerLiteral,
): PatchOf<"runner-literal"> {
  if (position === undefined) throw new Refusal("the runner did not find its call in the stack");
  const file = path.resolve(position.file);
  checkWritable(root, file);
  const source = currentSource(file);
  // The position refers to the text that ran. If the file was saved since, another call may be there now.
  const modified = statOf(file)?.mtimeMs as number;
  if (modified > startedAt && modified <= now())
    throw new Refusal("its file was saved during the run: run the tests again");
  const call = matcherAt(source, position);
  if (call === undefined)
    throw new Refusal(`no matcher is called at ${displayPath(file)}:${position.line}:${position.column}`);
  const matcher = call.name as string;
  const form = runnerForm(matcher, layout);
  if (form.textOf(call) !== old || !hasPlainArguments(call)) {
    throw new Refusal("its expected text is not a plain literal in the call: change it by hand");
  }
  const fields = { ...literalFields(root, source, call, form), package: packagePath(root), matcher, layout };
  return {
    kind: "runner-literal",
    ...fields,
    runner,
    test,
    format: "text",
    old,
    new: text,
    notes: mergeNotes(old, text),
  };
}

export const runnerLiteralTarget = (patch: PatchOf<"runner-literal">, root: string): Target =>
  targetInForm(patch, root, runnerForm(patch.matcher, patch.layout), hasPlainArguments);
