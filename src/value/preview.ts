import { debugAtom, debugBrackets, debugKey, debugPrimitive } from "./formats/debug";
import { isContainer, isPrimitive, type Node, type Primitive } from "./tree";

function shorten(value: Primitive, room: number): Primitive {
  const limit = Math.max(room, 20);
  return typeof value === "string" && value.length > limit ? `${value.slice(0, limit - 1)}…` : value;
}

/** A tree on one line of about `room` characters, for a message. Parts that do not fit become "… 3 more". */
export function preview(node: Node, room = 80): string {
  if (isPrimitive(node)) return debugPrimitive(shorten(node, room));
  if (!isContainer(node)) return node.tag === "cycle" ? "<cycle>" : debugAtom(node, shorten(node.value, room));
  const [open, close] = debugBrackets(node);
  const children = node.kind === "list" ? node.items : node.values;
  const parts: string[] = [];
  let left = room - open.length - close.length;
  while (parts.length < children.length && left > 0) {
    let part = "";
    if (node.kind === "dict") {
      const key = node.keys[parts.length];
      const { before, name, after } = debugKey(node, key);
      part = before + (name ?? preview(key, left)) + after;
    }
    part += preview(children[parts.length], left - part.length);
    parts.push(part);
    left -= part.length + 2;
  }
  const rest = children.length - parts.length;
  if (rest > 0) parts.push(parts.length === 0 ? "…" : `… ${rest} more`);
  const pad = node.kind === "dict" && parts.length > 0 ? " " : "";
  return open + pad + parts.join(", ") + pad + close;
}
