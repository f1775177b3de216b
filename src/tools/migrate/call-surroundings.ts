// Finds what surrounds a call: its test, the tables and loops that repeat it, and anything that makes converting it
// unsafe.
import type { CallExpression, Node } from "@babel/types";
import { bindingsOf, isFunction } from "../../inline/bindings";
import { type NodePath, unwrap } from "../../inline/parse";
import type { SourceFile } from "../../inline/source-file";
import { consumerOf, memberChain, propertyKeyOf, sourceTextOf } from "../../inline/syntax";
import { type Repeat, repeatOfLoop, repeatOfTable, repeatOver } from "./rows";
import { blockOf, type TestBlock } from "./test-blocks";

export interface Title {
  node: Node;
  /** The table whose values the runner fills in. */
  table?: Repeat;
}

export interface Surroundings {
  /** The callback of its test. Undefined for a call in a helper or a hook. */
  test?: Node;
  /** The callbacks of its tests and suites, and the program. */
  scopes: Node[];
  /** Outermost first. */
  titles: Title[];
  /** Whether its test is declared inside a function, so that unknown titles may come before these. */
  isDetached: boolean;
  /** The loops and tables that repeat its test (`outer`), and those that repeat the call within the test (`inner`). */
  outer: Repeat[];
  inner: Repeat[];
  /** Whether the call may be skipped in some runs of its test. */
  isConditional: boolean;
  modifiers: Set<string>;
  hazard?: string;
}

const LOOP = /^(For(In|Of)?|While|DoWhile)Statement$/;
const BRANCH = /^(IfStatement|ConditionalExpression|LogicalExpression|SwitchCase|CatchClause)$/;
const SWALLOWED = "a catch around it could swallow its failure, which is now thrown";

/** Whether a later link of a promise chain handles what this one throws. */
function isCaught(link: NodePath): boolean {
  const member = consumerOf(link);
  const next = member?.node.type === "MemberExpression" ? consumerOf(member) : undefined;
  if (member === undefined || next?.node.type !== "CallExpression") return false;
  return propertyKeyOf(member.node) === "catch" || next.node.arguments.length > 1 || isCaught(next);
}

class Climb {
  readonly found: Surroundings = {
    scopes: [],
    titles: [],
    isDetached: false,
    outer: [],
    inner: [],
    isConditional: false,
    modifiers: new Set(),
  };

  constructor(
    private readonly source: SourceFile,
    private readonly followed: Set<Node>,
  ) {}

  from(start: NodePath): Surroundings {
    const { found } = this;
    for (let [below, path] = [start, start.parent]; path; [below, path] = [path, path.parent]) {
      const { node } = path;
      if (node.type === "Program") found.scopes.push(node);
      else if (isFunction(node)) this.leave(path, node.params as Node[]);
      else if (LOOP.test(node.type)) this.repeat(repeatOfLoop(this.source, path));
      else if (BRANCH.test(node.type)) {
        found.isConditional = true;
        if (found.test) this.warn("its test is declared under a condition, so a run may not record it");
      } else if (node.type === "TryStatement" && node.handler && node.block === below.node) this.warn(SWALLOWED);
    }
    return found;
  }

  private warn(hazard: string | undefined): void {
    this.found.hazard ??= hazard;
  }

  private repeat(repeat: Repeat): void {
    (this.found.test ? this.found.outer : this.found.inner).unshift(repeat);
  }

  /** Continues the climb from a function to the place that runs it. */
  private leave(path: NodePath, parameters: Node[]): void {
    const user = consumerOf(path) as NodePath;
    const { node } = user;
    if (node.type !== "CallExpression") this.leaveHelper(path, user);
    else if (unwrap(node.callee) !== path.node) {
      const block = blockOf(this.source, node, user);
      if (block) this.leaveBlock(block, path, user, parameters);
      else this.leaveCallback(node, user, parameters);
    }
  }

  private leaveBlock(block: TestBlock, { node }: NodePath, call: NodePath, parameters: Node[]): void {
    const { found } = this;
    for (const modifier of block.modifiers) found.modifiers.add(modifier);
    if (block.kind === "hook") return;
    if (block.kind === "test") found.test ??= node;
    found.scopes.push(node);
    const table = block.table && repeatOfTable(this.source, call, block.table, parameters);
    if (table) this.repeat(table);
    found.titles.unshift({ node: (call.node as CallExpression).arguments[0] as Node, table });
  }

  private leaveCallback(call: CallExpression, at: NodePath, [item, index]: Node[]): void {
    const callee = unwrap(call.callee);
    const { root, links } = memberChain(callee);
    const name = links.at(-1)?.name ?? (root.type === "Identifier" ? root.name : "");
    if (callee.type === "MemberExpression" && /^(forEach|map|flatMap)$/.test(name)) {
      this.repeat(repeatOver(this.source, at, callee.object, item, index));
    } else if (this.found.test) this.detach();
    else if (/^(then|catch|finally)$/.test(name)) {
      this.found.isConditional = true;
      if (isCaught(at)) this.warn(SWALLOWED);
    } else if (!/^(act|withSettings|setTimeout|setImmediate)$/.test(name)) {
      this.warn(
        `it is in a callback of ${name || sourceTextOf(this.source, callee)}, which could try it again or swallow its failure`,
      );
    }
  }

  private detach(): void {
    this.found.isDetached = true;
    this.repeat({ columns: [] });
  }

  /** Continues from a named or stored function. It has the hazards of every call of it. */
  private leaveHelper(path: NodePath, user: NodePath): void {
    const { found, source, followed } = this;
    if (found.test) this.detach();
    else this.repeat({ columns: [] });
    if (followed.has(path.node)) return;
    followed.add(path.node);
    const owner = path.node.type === "FunctionDeclaration" ? path : user;
    const id = "id" in owner.node && owner.node.id?.type === "Identifier" ? owner.node.id : undefined;
    const uses = (id && bindingsOf(source).resolve(id.name, owner.parent as NodePath)?.references) ?? [];
    const isExported = [owner.parent, owner.parent?.parent].some((each) => each?.node.type.startsWith("Export"));
    const isCall = (use: NodePath): boolean =>
      use.parent?.node.type === "CallExpression" && use.parent.node.callee === use.node;
    if (isExported || uses.length === 0 || !uses.every(isCall)) {
      this.warn("it is in a function whose callers cannot all be seen in this file");
    }
    for (const use of uses) {
      const caller = new Climb(source, followed).from(use);
      this.warn(caller.hazard);
      for (const modifier of caller.modifiers) found.modifiers.add(modifier);
    }
  }
}

export function surroundingsOf(source: SourceFile, path: NodePath): Surroundings {
  return new Climb(source, new Set()).from(path);
}
