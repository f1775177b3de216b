// Makes notes for the reviewer of a patch, where a snapshot misses a value's state or shows a library's internals.
import { isObjectLike } from "../base/thenable";
import { lineageOf } from "./kinds/lineage";
import { type PathStep, shortPath, stepOf } from "./path";
import { type Atom, baseTag, type Dict, isContainer, isPrimitive, type List, type Node } from "./tree";

type Part = Atom | List | Dict;

/** A value that this library makes can bring its own note, under this key. */
export const NOTE = Symbol.for("test-better.note");

const MOST_NOTES = 3;
const MOST_VISITED = 50_000;
/** An instance with this many functions, cycles and private names is taken to be mostly internals. */
const INTERNALS_THRESHOLD = 10;

const WAY_OUT = "Snapshot the parts that you mean, or add a serializer";

const hasTag = (node: Node, tag: string): boolean => !isPrimitive(node) && node.tag === tag;

function hasPrivateFields(source: object): boolean {
  const { prototypes, privateGetters } = lineageOf(source);
  const declares = ({ constructor: type }: object): boolean => /this\.#\w+\b(?!\()/.test(String(type));
  return privateGetters.length === 0 && !("toJSON" in source) && prototypes.some(declares);
}

/**
 * Whether an object holds only functions, so that its state must be in a closure. One or two functions are usually just
 * callbacks, unless the object has `get`, `subscribe` or an iterator.
 */
function isClosure({ tag, keys, values }: Dict, source: object): boolean {
  const parts = values.filter((_, index) => !hasTag(keys[index], "value"));
  if (/^(null-prototype|Map)$/.test(tag) || parts.length === 0 || !parts.every((part) => hasTag(part, "function")))
    return false;
  return parts.length > 2 || "get" in source || "subscribe" in source || Symbol.iterator in source;
}

/** The note for a part whose text leaves out some of its value. */
function whatIsHidden(node: Part, source: Record<string | symbol, unknown>): string | undefined {
  if (Object.hasOwn(source, NOTE) && typeof source[NOTE] === "string") return source[NOTE];
  // Checked with `in` first, because a deep mock creates every property that is read, which would change its snapshot.
  const brand = Symbol.toStringTag in source ? source[Symbol.toStringTag] : undefined;
  if (typeof brand === "string" && /^(Request|Response|Blob|File)$/.test(brand)) {
    return (source.body ?? source.size) ? "its body is left out. Snapshot `await withBody(…)` to show it" : undefined;
  }
  if (/^Weak(Map|Set)$/.test(baseTag(node))) return "its entries cannot be read. Snapshot what you look up in it";
  if (brand === "KeyObject" || brand === "CryptoKey" || (/^(Hash|Hmac)$/.test(node.tag) && "digest" in source)) {
    return "its content is native state. Snapshot what it exports, or its digest";
  }
  if (typeof source === "function" && (source as () => void).name === "testDouble") {
    return "its calls are kept elsewhere. Snapshot `td.explain(…).calls`";
  }
  if (node.kind !== "dict") return undefined;
  if (node.keys.length === 0 && "$el" in source) return "a component's state does not show. Snapshot `$data` or `$el`";
  if (isClosure(node, source)) {
    return `it has only functions, so any state is in a closure and does not show. ${WAY_OUT}`;
  }
  const isOwnClass = brand === undefined && node.tag !== "" && !node.ordered && !(source instanceof Error);
  return isOwnClass && hasPrivateFields(source) ? `no getter shows its #private fields. ${WAY_OUT}` : undefined;
}

/** Whether an instance is mostly internals. A data class may have private names too, but few functions and cycles. */
function showsInternals(root: Dict): boolean {
  if (root.keys.includes("_readableState") || root.keys.includes("_writableState")) return true;
  let [links, names] = [0, 0];
  const queue: Node[] = [root];
  for (const node of queue) {
    if (hasTag(node, "function") || hasTag(node, "cycle")) links++;
    if (!isContainer(node) || queue.length > 2000) continue;
    if (node.kind === "dict") names += node.keys.filter((key) => /^(_|\$_|Symbol\()/.test(String(stepOf(key)))).length;
    queue.push(...(node.kind === "list" ? node.items : node.values).slice(0, 100));
  }
  return links > 0 && links + names >= INTERNALS_THRESHOLD;
}

/** `tree` is the redacted one, so that a note names no hidden key, and no part that a rule has dealt with. */
export function notesOnValue(tree: Node): string[] {
  const notes = new Map<string, string>();
  const steps: PathStep[] = [];
  let visited = 0;
  const visit = (node: Node): void => {
    if (isPrimitive(node) || node.tag === "cycle" || ++visited > MOST_VISITED || notes.size === MOST_NOTES) return;
    const { source, tag } = node;
    let note: string | undefined;
    try {
      note = isObjectLike(source) ? whatIsHidden(node, source as Record<string, unknown>) : undefined;
    } catch {
      // A proxy may throw on a property that printing never read. That must not prevent the patch.
    }
    const isInstance =
      node.kind === "dict" && !/^(|mock|null-prototype|Map|Store)$/.test(tag) && !("toJSON" in Object(source));
    if (note === undefined && isInstance && showsInternals(node)) {
      note = `its internals show, which change with its library's version. ${WAY_OUT}`;
    }
    if (note !== undefined) {
      const what = `the ${baseTag(node) || "object"}${steps.length === 0 ? "" : ` at ${shortPath(steps)}`}`;
      if (!notes.has(note)) notes.set(note, `${what}: ${note}`);
    } else if (isContainer(node)) {
      (node.kind === "list" ? node.items : node.values).forEach((part, index) => {
        steps.push(node.kind === "list" ? index : stepOf(node.keys[index]));
        visit(part);
        steps.pop();
      });
    }
  };
  visit(tree);
  return [...notes.values()];
}
