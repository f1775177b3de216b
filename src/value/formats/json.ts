import { Refusal } from "../../base/refusal";
import { shortPath } from "../path";
import { quote } from "../quote";
import { isHoles, isPrimitive, isProps, type Node } from "../tree";
import { indent, Output, type PrintOptions } from "./output";

function refuseInJson(what: string, out: Output): never {
  throw new Refusal(
    `JSON cannot hold ${what} at ${shortPath(out.steps)}. Use format "yaml", or redact or convert that value`,
  );
}

function leaf(node: Node, out: Output): string {
  if (typeof node === "string") return quote(out.expect(node, 1));
  if (typeof node === "bigint") refuseInJson("the bigint", out);
  if (node === undefined || (typeof node === "number" && !Number.isFinite(node))) refuseInJson(String(node), out);
  if (isPrimitive(node)) return Object.is(node, -0) ? "-0" : String(node);
  if (node.kind === "atom") {
    const content = out.contentOf(node);
    // A scrubbed date is only a placeholder, so JSON loses nothing by holding it as a string.
    if (node.tag === "Date" && node.source === undefined) return quote(String(content));
  }
  return refuseInJson(isHoles(node) ? "the hole" : `the ${node.tag}`, out);
}

function writeJson(node: Node, level: number, out: Output): void {
  // Parsers and `Object.groupBy` make objects with no prototype. JSON can hold those as plain objects.
  const isData = !isPrimitive(node) && (node.tag === "" || node.tag === "null-prototype");
  if (!isData || node.kind === "atom") {
    out.write(leaf(node, out));
    return;
  }
  const [open, close, children] = node.kind === "list" ? ["[", "]", node.items] : ["{", "}", node.values];
  out.write(open);
  children.forEach((child, index) => {
    const key = node.kind === "list" ? index : node.keys[index];
    if (isProps(child)) refuseInJson("the extra properties of the array", out);
    if (typeof key !== "string" && node.kind === "dict") refuseInJson("the symbol key of the object", out);
    out.steps.push(key as string | number);
    out.write(`${index === 0 ? "" : ","}\n${indent(level + 1)}${typeof key === "string" ? `${quote(key)}: ` : ""}`);
    writeJson(child, level + 1, out);
    out.steps.pop();
  });
  out.write(children.length === 0 ? close : `\n${indent(level)}${close}`);
}

/** JSON as `JSON.stringify(value, null, 2)` lays it out. What JSON would lose is refused. */
export function printJson(root: Node, options: PrintOptions): string {
  const out = new Output(options);
  writeJson(root, 0, out);
  return out.finish();
}
