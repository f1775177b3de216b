// Describes an inline call by its content and surroundings, and finds it again after the file was edited.

import type { Node } from "@babel/types";
import { groupBy } from "../base/group-by";
import { hash } from "../base/hash";
import { memoizedWeakly } from "../base/memoized";
import { isFunction } from "./bindings";
import { type InlineCall, inlineCalls } from "./inline-calls";
import { endOf, type NodePath, startOf, stringValue, unwrap } from "./parse";
import { Skeleton } from "./skeleton";
import type { SourceFile } from "./source-file";

/** Identifies a call. The hashes are of code without its snapshot literals, comments or layout. */
export interface Anchor {
  /** The hash of the whole file, and the call's index among its inline calls. */
  file: string;
  index: number;
  /** The hash of the call itself. */
  call: string;
  /** The hash of the test titles and function names around the call. */
  scope: string;
  /** The hash of the enclosing function, and the call's index among the equal calls in it. */
  body: string;
  /**
   * The call's peers are the equal calls in the same scope. These fields are their number, the call's index among them,
   * and the hash of the code from the first to the last.
   */
  peers: number;
  nth: number;
  span: string;
  /** How many calls have the same `call` and `body`: `twins` in the same scope, and `copies` in the whole file. */
  twins: number;
  copies: number;
  /** The number of equal calls in the whole file. */
  equals?: number;
}

interface Described {
  inline: InlineCall;
  call: string;
  scope: string;
  body: string;
}

/** The test title or function name that `node` gives to the code in `child`, if any. */
function scopeTitle(node: Node, child: Node, skeleton: Skeleton): string | undefined {
  if (node.type === "FunctionDeclaration") return node.id?.name;
  if (node.type === "VariableDeclarator" && node.id.type === "Identifier" && isFunction(child)) return node.id.name;
  if (node.type !== "CallExpression" || child === node.callee) return undefined;
  const [first] = node.arguments;
  if (first === undefined || first === child || !node.arguments.some((each) => isFunction(unwrap(each))))
    return undefined;
  return (
    stringValue(first) ?? (first.type === "TemplateLiteral" ? skeleton.hashOf(startOf(first), endOf(first)) : undefined)
  );
}

type Keyed = Pick<Anchor, "call" | "scope" | "body">;

const peerKey = ({ call, scope }: Keyed): string => call + scope;
const copyKey = ({ call, body }: Keyed): string => call + body;
const twinKey = ({ call, scope, body }: Keyed): string => call + scope + body;

export class Anchors {
  private readonly skeleton: Skeleton;
  private readonly file: string;
  private readonly calls: Described[];
  private readonly peers: Map<string, Described[]>;
  private readonly copies: Map<string, Described[]>;
  private readonly twins: Map<string, Described[]>;
  private readonly equals: Map<string, Described[]>;
  private readonly nths = new Map<Described, number>();

  constructor(source: SourceFile, calls: readonly InlineCall[]) {
    this.skeleton = new Skeleton(source, calls);
    this.file = this.skeleton.hashOf(0, source.text.length);
    const counts = new Map<string, number>();
    this.calls = calls.map((inline) => {
      const call = this.skeleton.hashOf(startOf(inline.node), endOf(inline.node));
      const { titles, owner } = this.surroundings(inline.path);
      const [start, end] = owner ? [startOf(owner), endOf(owner)] : [0, source.text.length];
      const nth = counts.get(`${start} ${end} ${call}`) ?? 0;
      counts.set(`${start} ${end} ${call}`, nth + 1);
      return { inline, call, scope: hash(JSON.stringify(titles)), body: `${this.skeleton.hashOf(start, end)}-${nth}` };
    });
    this.peers = groupBy(this.calls, peerKey);
    this.copies = groupBy(this.calls, copyKey);
    this.twins = groupBy(this.calls, twinKey);
    this.equals = groupBy(this.calls, ({ call }) => call);
    for (const peers of this.peers.values()) for (const [nth, peer] of peers.entries()) this.nths.set(peer, nth);
  }

  anchorOf({ index }: InlineCall): Anchor {
    const described = this.calls[index] as Described;
    const { call, scope, body } = described;
    const peers = this.peers.get(peerKey(described)) ?? [];
    return {
      file: this.file,
      index,
      call,
      scope,
      body,
      peers: peers.length,
      nth: this.nths.get(described) as number,
      span: this.spanOf(peers),
      twins: this.twins.get(twinKey(described))?.length ?? 0,
      copies: this.copies.get(copyKey(described))?.length ?? 0,
      equals: this.equals.get(call)?.length ?? 0,
    };
  }

  /** The call that an anchor was made for, or undefined if there is any doubt. */
  find(anchor: Anchor): InlineCall | undefined {
    if (anchor.file === this.file) {
      const same = this.calls[anchor.index];
      return same?.call === anchor.call ? same.inline : undefined;
    }
    const peers = this.peers.get(peerKey(anchor)) ?? [];
    const twins = this.twins.get(twinKey(anchor)) ?? [];
    const copies = this.copies.get(copyKey(anchor)) ?? [];
    // The same function under the same title, wherever it has moved.
    if (anchor.twins === 1 && twins.length === 1) return twins[0]?.inline;
    // One of the equal calls was deleted. It may have been this one, and another test may now have its title or its
    // code.
    if ((this.equals.get(anchor.call)?.length ?? 0) < (anchor.equals ?? 0)) return undefined;
    // The title is gone, so the test may have been renamed. The call is certain only if its function is unique.
    if (peers.length === 0) return anchor.copies === 1 && copies.length === 1 ? copies[0]?.inline : undefined;
    if (peers.length !== anchor.peers || this.spanOf(peers) !== anchor.span) return undefined;
    // The peers and the code between them are unchanged, so the index still holds. The exception is when the call's old
    // function still exists elsewhere, under another title.
    const peer = peers[anchor.nth];
    return peer?.body === anchor.body || copies.length < anchor.copies ? peer?.inline : undefined;
  }

  /**
   * The call that replaced one that is gone. This is a guess: good enough to retire a patch, but never to apply one.
   */
  successorOf({ index, scope }: Anchor): InlineCall | undefined {
    const candidate = this.calls[index];
    return candidate?.scope === scope ? candidate.inline : undefined;
  }

  /** The titles around each call, for telling whether two files hold the same tests. */
  outline(): string {
    return this.calls.map(({ inline, scope }) => `${inline.name} ${scope}`).join();
  }

  private spanOf(peers: readonly Described[]): string {
    const [first, last] = [peers[0], peers.at(-1)];
    return first && last ? this.skeleton.hashOf(startOf(first.inline.node), endOf(last.inline.node)) : "";
  }

  private surroundings(path: NodePath): { titles: string[]; owner: Node | undefined } {
    const titles: string[] = [];
    let owner: Node | undefined;
    for (let each = path; each.parent; each = each.parent) {
      const { node } = each.parent;
      if (isFunction(node)) owner ??= node;
      const title = scopeTitle(node, each.node, this.skeleton);
      if (title !== undefined) titles.push(title);
    }
    return { titles, owner };
  }
}

const anchorsFor = memoizedWeakly((calls: readonly InlineCall[], source: SourceFile) => new Anchors(source, calls));

/** The anchors of this library's inline calls, or of the given calls of a runner's matcher. */
export function anchorsOf(source: SourceFile, calls = inlineCalls(source)): Anchors {
  return anchorsFor(calls, source);
}
