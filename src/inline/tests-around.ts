import { isFunction } from "./bindings";
import type { Call } from "./calls";
import { startOf, stringValue } from "./parse";

export interface TestCall {
  /** A computed title has a blank in the place of each part that is filled in. */
  title: string;
  isComputed: boolean;
  start: number;
}

/** The calls around a call that have a title and a function, the outermost first. */
export function testsAround({ path }: Call): TestCall[] {
  const tests: TestCall[] = [];
  for (let each = path.parent; each; each = each.parent) {
    const { node } = each;
    if (node.type !== "CallExpression" || !node.arguments.some(isFunction)) continue;
    const [first] = node.arguments;
    const written = stringValue(first);
    const parts = first?.type === "TemplateLiteral" ? first.quasis.map(({ value }) => value.cooked) : undefined;
    const title = written ?? parts?.join(" ");
    if (title !== undefined) tests.unshift({ title, isComputed: written === undefined, start: startOf(node) });
  }
  return tests;
}

/** Those whose titles a runner reports as they are written. */
export const titledTestsAround = (call: Call): TestCall[] => testsAround(call).filter(({ isComputed }) => !isComputed);
