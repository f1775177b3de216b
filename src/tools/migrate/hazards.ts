// What elsewhere in a test or a file forbids converting a call.
import type { Node } from "@babel/types";
import { bindingsOf } from "../../inline/bindings";
import type { Call } from "../../inline/calls";
import type { SourceFile } from "../../inline/source-file";
import { memberChain } from "../../inline/syntax";
import { blockOf } from "./blocks";
import { type Surroundings, surroundingsOf } from "./surroundings";

const NOT_RUN = "so a run may not record it, and its old snapshot would be lost";
const RETRIED = "its test is retried, so the first try's value would be recorded, which may be a wrong one";

function ruleOf(source: SourceFile, { node, path, name }: Call): string | undefined {
  if (name === "retryTimes") return RETRIED;
  if (!/^(assertions|hasAssertions|plan|skip)$/.test(name ?? "")) return undefined;
  const { root, links } = memberChain(node.callee);
  if (root.type !== "Identifier") return undefined;
  const isOfContext = links.length <= 1 && bindingsOf(source).resolve(root.name, path)?.isParameter;
  if (name === "skip") return isOfContext ? `its test can skip itself, ${NOT_RUN}` : undefined;
  const counts = name === "plan" ? isOfContext : (links.at(-2)?.name ?? root.name) === "expect";
  return counts
    ? `${root.name}.${links.map((link) => link.name).join(".")} counts only the runner's own assertions`
    : undefined;
}

/** Gives a function that says why a call in these surroundings must stay, if it must. */
export function hazardsIn(source: SourceFile): (around: Surroundings) => string | undefined {
  // A rule in a hook or a helper holds for every test beside it.
  const rules = new Map<Node | undefined, string>();
  let hasOnly = false;
  for (const call of source.calls) {
    const rule = ruleOf(source, call);
    if (rule !== undefined) rules.set(surroundingsOf(source, call.path).scopes[0], rule);
    hasOnly ||=
      call.node.type === "CallExpression" && blockOf(source, call.node, call.path)?.modifiers.has("only") === true;
  }
  return ({ test, scopes, modifiers, hazard }) => {
    const has = (...names: string[]): boolean => names.some((name) => modifiers.has(name));
    if (has("skip", "todo", "skipIf", "runIf", "if", "todoIf")) return `its test is or can be skipped, ${NOT_RUN}`;
    if (hasOnly && !has("only")) return `another test is marked only, ${NOT_RUN}`;
    if (has("failing", "fails", "expectFailure"))
      return "its test is expected to fail, so its value may be a wrong one";
    if (has("retry")) return RETRIED;
    if (has("plan")) return "its test's plan counts only the runner's own assertions";
    const [rule] = test ? scopes.flatMap((scope) => rules.get(scope) ?? []) : rules.values();
    return rule ?? hazard;
  };
}
