// Recognizes `test` and `describe`, under their other names too.
import type { CallExpression, Node } from "@babel/types";
import { bindingsOf } from "../../inline/bindings";
import type { NodePath } from "../../inline/parse";
import type { SourceFile } from "../../inline/source-file";
import { constantOf, importOf, memberChain } from "../../inline/syntax";

export interface TestBlock {
  kind: "test" | "suite" | "hook";
  /** `only`, `skip`, `concurrent` and the like. */
  modifiers: Set<string>;
  /** The call of `each` or `for`. With `for` a row is one argument, even if it is an array. */
  table?: { call: Node; spreads: boolean };
}

const PREFIXES: Record<string, string> = { x: "skip", f: "only" };

/** The test, suite or hook that a call declares, if any. */
export function blockOf(source: SourceFile, call: CallExpression, at: NodePath): TestBlock | undefined {
  let { root, links } = memberChain(call.callee);
  if (links.at(-1)?.name === "extend") return undefined;
  // const it = test.extend(…)
  const made = memberChain(constantOf(source, root, at));
  if (made.root.type === "Identifier" && made.root.name !== "require")
    [root, links] = [made.root, [...made.links, ...links]];
  if (root.type !== "Identifier") return undefined;
  const binding = bindingsOf(source).resolve(root.name, at);
  const from = binding && importOf(binding);
  let name = from?.name ?? root.name;
  // A subtest, as in t.test(…), or a member of the runner's module.
  if (binding && /^(test|it|describe|suite|(before|after)\w*)$/.test(links[0]?.name ?? "")) {
    if (binding.isParameter || from) name = links.shift()?.name as string;
  } else if (binding && !from && !binding.isParameter) return undefined;
  if (/^(before|after)(Each|All)?$/.test(name)) return { kind: "hook", modifiers: new Set() };
  const [, prefix = "", word] = /^([xf]?)(test|it|describe|suite)$/.exec(name) ?? [];
  if (word === undefined) return undefined;

  const modifiers = new Set([PREFIXES[prefix] ?? "", ...links.map((link) => link.name)]);
  for (const option of call.arguments.flatMap((each) => (each.type === "ObjectExpression" ? each.properties : []))) {
    const isOff = option.type === "ObjectProperty" && option.value.type === "BooleanLiteral" && !option.value.value;
    if (option.type === "ObjectProperty" && option.key.type === "Identifier" && !isOff) modifiers.add(option.key.name);
  }
  const table = links.find((link) => link.name === "each" || link.name === "for");
  return {
    kind: word === "test" || word === "it" ? "test" : "suite",
    modifiers,
    table: table?.call && { call: table.call, spreads: table.name === "each" },
  };
}
