// Finds the things elsewhere in a test or a file that make it unsafe to convert a call.
import type { Node } from "@babel/types";
import { bindingsOf } from "../../inline/bindings";
import type { Call } from "../../inline/calls";
import type { SourceFile } from "../../inline/source-file";
import { memberChain } from "../../inline/syntax";
import { type Surroundings, surroundingsOf } from "./call-surroundings";
import { blockOf } from "./test-blocks";

const NOT_RUN = "so a run may not record it, and its old snapshot would be lost";
const RETRIED = "its test is retried, so the first try's value would be recorded, which may be a wrong one";

function hazardOfCall(source: SourceFile, { node, path, name }: Call): string | undefined {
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

/** Returns a function that gives the reason, if any, why a call in these surroundings must stay unconverted. */
export function hazardsIn(source: SourceFile): (around: Surroundings) => string | undefined {
  // The hazards by scope. One in a hook or a helper applies to every test in the same suite.
  const rules = new Map<Node | undefined, string>();
  let hasOnly = false;
  for (const call of source.calls) {
    const rule = hazardOfCall(source, call);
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
