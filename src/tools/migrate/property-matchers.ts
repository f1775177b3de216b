// Converts property matchers to redactions. A matcher that is used as a redaction still checks the value that it hides.

import type { Node } from "@babel/types";
import { Refusal } from "../../base/refusal";
import type { Use } from "../../inline/imports";
import { unwrap } from "../../inline/parse";
import type { SourceFile } from "../../inline/source-file";
import { memberChain, primitiveText, propertyKeyOf, sourceTextOf } from "../../inline/syntax";
import { formatPath, type PathStep } from "../../value/path";

export interface PropertyRedaction {
  selector: string;
  print(use: Use): string;
}

const KINDS: Record<string, string> = {
  String: "isString",
  Number: "isNumber",
  Boolean: "isBoolean",
  Array: "isArray",
};

/**
 * The matchers for values that are not objects. Only these are safe at the root or in an array, where the runners merge
 * a matcher into an object instead of replacing it.
 */
const FOR_LEAVES = /^expect\.(string\w+|closeTo|any(?=\((String|Number|Boolean|Array|Date)\)))\(/;

/** Our matcher for one of `expect`'s, such as `expect.any(String)`. One with no equivalent is wrapped in `like`. */
function printMatcher(
  source: SourceFile,
  node: Node,
  name: string,
  [first, second]: readonly Node[],
): PropertyRedaction["print"] {
  const argument = first ? sourceTextOf(source, first) : "";
  if (name === "anything") return (use) => `${use("some")}()`;
  if (name === "any" && Object.hasOwn(KINDS, argument)) return (use) => `${use(KINDS[argument] as string)}()`;
  if (name === "any" && !/^(Object|Function|BigInt|Symbol)$/.test(argument))
    return (use) => `${use("instanceOf")}(${argument})`;
  if (name === "stringContaining") return (use) => `${use("containsString")}(${argument})`;
  if (name === "stringMatching" && first?.type === "RegExpLiteral")
    return (use) => `${use("matchesRegex")}(${argument})`;
  const digits = second === undefined ? 2 : second.type === "NumericLiteral" ? second.value : Number.NaN;
  if (name === "closeTo" && Number.isInteger(digits))
    return (use) => `${use("closeTo")}(${argument}, ${Number(`5e-${digits + 1}`)})`;
  return (use) => `${use("like")}(${sourceTextOf(source, node)})`;
}

export function redactionsOf(
  source: SourceFile,
  expression: Node | null,
  steps: readonly PathStep[] = [],
): PropertyRedaction[] {
  const node = expression && unwrap(expression);
  const selector = formatPath(steps);
  if (node?.type === "ArrayExpression") {
    return node.elements.flatMap((each, index) => redactionsOf(source, each, [...steps, index]));
  }
  if (
    node?.type === "ObjectExpression" &&
    node.properties.every((each) => each.type === "ObjectProperty" && propertyKeyOf(each) !== undefined)
  ) {
    return node.properties.flatMap((each) =>
      redactionsOf(source, "value" in each ? each.value : null, [...steps, propertyKeyOf(each) as string]),
    );
  }
  if (node && (primitiveText(node) !== undefined || node.type === "RegExpLiteral"))
    return [{ selector, print: (use) => `${use("eq")}(${sourceTextOf(source, node)})` }];
  if (node?.type === "CallExpression") {
    const { root, links } = memberChain(node.callee);
    const name = links.map((link) => link.name).join(".");
    if (root.type === "Identifier" && root.name === "expect" && name !== "") {
      if (typeof steps.at(-1) !== "string" && !FOR_LEAVES.test(sourceTextOf(source, node))) {
        throw new Refusal(
          `the runner may still store the fields of the object at ${selector}, which a redaction would hide`,
        );
      }
      return [{ selector, print: printMatcher(source, node, name, node.arguments) }];
    }
  }
  throw new Refusal(
    `its property matchers${steps.length > 0 ? ` at ${selector}` : ""} are not written out in the call`,
  );
}
