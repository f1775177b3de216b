import type { CallExpression, MemberExpression, Node } from "@babel/types";
import type { Edit } from "../../inline/edit";
import type { Use } from "../../inline/imports";
import { endOf, startOf, unwrap } from "../../inline/parse";
import type { SourceFile } from "../../inline/source-file";
import { sourceTextOf } from "../../inline/syntax";
import type { OldCall } from "./old-calls";

const FUNCTIONS = { named: "assertSnapshot", inline: "assertInlineSnapshot", file: "assertFileSnapshot" } as const;
/** `check(value).method(…)` has the shape of the old call, so formatters lay it out in the same way. */
const METHODS = { named: "matchesSnapshot", inline: "matchesInlineSnapshot", file: undefined } as const;

/** Each converted call becomes exactly one call of one of these functions. */
export const ASSERTIONS: readonly string[] = [...Object.values(FUNCTIONS), METHODS.named, METHODS.inline];

/** The ways to rewrite one call. Each keeps the layout between the parentheses of `expect`. */
export class CallForms {
  private readonly head: CallExpression;
  readonly value: Node;

  constructor(
    private readonly source: SourceFile,
    private readonly call: OldCall,
    private readonly rest: readonly string[],
    private readonly use: Use,
  ) {
    this.head = call.head as CallExpression;
    this.value = this.head.arguments[0] as Node;
  }

  /** The code to put before and after the value, if an error is to be stored as text. */
  private get wrapper(): [string, string] {
    return this.call.asText ? ["String(", ")"] : ["", ""];
  }

  /**
   * Replaces the source from `start` to the parenthesis of `expect` with `callee`, and wraps the value in `before` and
   * `after`.
   */
  private opening(start: number, callee: string, before: string, after: string): Edit[] {
    const { source, head, value } = this;
    const parenthesis = source.ast.tokens.findLast(
      ({ end, type }) => end <= startOf(value) && typeof type !== "string",
    );
    return [
      { start, end: parenthesis?.start as number, text: callee },
      { start: startOf(value), end: startOf(value), text: this.wrapper[0] + before },
      { start: endOf(value), end: endOf(head.arguments.at(-1) as Node), text: this.wrapper[1] + after },
    ];
  }

  /** `assertSnapshot(value, …)` */
  asFunction(start: number, before = "", after = ""): Edit[] {
    return [
      ...this.opening(start, this.use(FUNCTIONS[this.call.kind]), before, [after, ...this.rest].join(", ")),
      { start: endOf(this.head), end: endOf(this.call.node), text: "" },
    ];
  }

  /** `check(value).matchesSnapshot(…)`, with `prefix` before it and `step` in the place of `.resolves` or `.rejects`. */
  asMethod(start: number, { prefix = "", before = "", after = "", step = "" } = {}): Edit[] {
    const { source, call, head } = this;
    const { object, computed } = unwrap(call.node.callee) as MemberExpression;
    const types =
      head.typeParameters && !before && !step && !call.asText ? sourceTextOf(source, head.typeParameters) : "";
    const method = `${METHODS[call.kind]}(${this.rest.join(", ")})`;
    const opening = this.opening(start, prefix + this.use("check") + types, before, after);
    if (head === call.node) return [...opening, { start: endOf(head), end: endOf(head), text: `.${method}` }];
    return [
      ...opening,
      { start: endOf(head), end: endOf(object), text: step },
      {
        start: computed ? endOf(object) : call.nameStart,
        end: endOf(call.node),
        text: computed ? `.${method}` : method,
      },
    ];
  }

  /** `promise.then((value) => assertSnapshot(value, …))`. Like `.resolves`, it fails if the value is not a promise. */
  chained(before: string, after: string, parameter: string): Edit[] {
    const { call, head, value, rest } = this;
    const code = rest.join().replace(/"[^"]*"|'[^']*'/g, "");
    let free = parameter;
    for (let count = 2; new RegExp(`\\b${free}\\b`).test(code); count++) free = parameter + count;
    const shown = this.wrapper.join(free);
    const assertion =
      call.kind === "inline"
        ? `void ${this.use("check")}(${shown}).${METHODS.inline}(${rest.join(", ")})`
        : `${this.use(FUNCTIONS[call.kind])}(${[shown, ...rest].join(", ")})`;
    return [
      { start: startOf(head), end: startOf(value), text: before },
      { start: endOf(value), end: endOf(call.node), text: `${after}.then((${free}) => ${assertion})` },
    ];
  }
}
