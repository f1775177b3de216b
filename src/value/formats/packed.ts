import { baseTag, isPrimitive, type List } from "../tree";

const BINARY = /^(Buffer|(Shared)?ArrayBuffer|(Int|Uint|Float)\d+(Clamped)?Array)$/;
const ROW = 16;

/** The rows of a typed array or buffer, with 16 numbers in each. Undefined for any other list. */
export function packedRows(node: List, print: (value: number) => string): string[] | undefined {
  if (node.tag === "" || !BINARY.test(baseTag(node))) return undefined;
  if (!node.items.every((item) => isPrimitive(item) && typeof item === "number")) return undefined;
  const rows: string[] = [];
  for (let start = 0; start < node.items.length; start += ROW) {
    rows.push((node.items.slice(start, start + ROW) as number[]).map(print).join(", "));
  }
  return rows;
}
