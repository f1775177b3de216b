// A tree as JSON, to send it from a test run to `tb`. The nodes' source values are left out.
import { atom, dict, isPrimitive, list, type Node, type Primitive } from "../../value/tree";

export type TreeJson =
  | string
  | number
  | boolean
  | null
  | ["undefined"]
  | ["number" | "bigint", string]
  | ["atom", string, TreeJson]
  | ["list", string, TreeJson[]]
  | ["dict", string, TreeJson[], TreeJson[], boolean];

export function treeToJson(node: Node): TreeJson {
  if (node === undefined) return ["undefined"];
  if (typeof node === "bigint") return ["bigint", String(node)];
  if (Object.is(node, -0)) return ["number", "-0"];
  if (typeof node === "number" && !Number.isFinite(node)) return ["number", String(node)];
  if (isPrimitive(node)) return node;
  if (node.kind === "atom") return ["atom", node.tag, treeToJson(node.value)];
  if (node.kind === "list") return ["list", node.tag, node.items.map(treeToJson)];
  return ["dict", node.tag, node.keys.map(treeToJson), node.values.map(treeToJson), node.ordered];
}

export function treeFromJson(json: TreeJson): Node {
  if (!Array.isArray(json)) return json;
  switch (json[0]) {
    case "undefined":
      return undefined;
    case "number":
      return Number(json[1]);
    case "bigint":
      return BigInt(json[1]);
    case "atom":
      return atom(json[1], treeFromJson(json[2]) as Primitive);
    case "list":
      return list(json[1], json[2].map(treeFromJson));
    case "dict":
      return dict(json[1], json[2].map(treeFromJson), json[3].map(treeFromJson), json[4]);
  }
}
