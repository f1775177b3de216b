// Compares JSON or YAML that we laid out with a file that a formatter may have laid out again. The usual parsers would
// hide changes: they drop a repeated key, round a large number, forget a tag and move keys that look like indices.

import type { ParsedNode } from "yaml";
import { yaml } from "../../host/libraries";
import { yamlString } from "../../value/formats/yaml-scalar";
import { formatPath, type PathStep } from "../../value/path";

/** Parsed data. A scalar is kept as text, with a leading `"` if it is a string. */
type Data = string | { tag: string; keys?: Data[]; values: Data[] };

const NUMBER = /^(-?)(0|[1-9]\d*)(?:\.(\d+))?(?:e([-+]?\d{1,9}))?$/i;
const JSON_TOKENS = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}]|[^\s,:[\]{}]+/g;

/** Reading YAML takes about a second for this many characters. Longer texts are compared as text. */
const LONGEST_YAML = 1_000_000;

/** One spelling for each number, without rounding: `1.50` and `15e-1` are equal, and `0` and `-0` are not. */
function normalizeNumber(text: string): string {
  const [, sign, whole, fraction = "", exponent = 0] = NUMBER.exec(text) ?? [];
  if (whole === undefined) return text;
  const digits = (whole + fraction).replace(/^0+/, "");
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return end === 0
    ? `${sign}0`
    : `${sign}${digits.slice(0, end)}e${Number(exponent) - fraction.length + digits.length - end}`;
}

function readJson(text: string): Data {
  // Throws on invalid JSON, which the code below could not handle.
  JSON.parse(text);
  const tokens = text.match(JSON_TOKENS) as string[];
  let next = 0;
  const read = (): Data => {
    const token = tokens[next++] as string;
    if (token !== "[" && token !== "{") return token.startsWith('"') ? `"${JSON.parse(token)}` : normalizeNumber(token);
    const [keys, values]: [Data[] | undefined, Data[]] = [token === "{" ? [] : undefined, []];
    while (tokens[next] !== "]" && tokens[next] !== "}") {
      keys?.push(read());
      values.push(read());
    }
    next++;
    return { tag: "", keys, values };
  };
  return read();
}

function fromYaml(node: ParsedNode | null): Data {
  const { isMap, isScalar, isSeq } = yaml();
  const tag = node?.tag ?? "";
  if (isSeq(node)) return { tag, values: node.items.map(fromYaml) };
  if (isMap(node)) {
    return {
      tag,
      keys: node.items.map(({ key }) => fromYaml(key)),
      values: node.items.map(({ value }) => fromYaml(value)),
    };
  }
  if (!isScalar(node)) throw new Error("we write no aliases");
  const text = String(node.value ?? "");
  // An unquoted scalar counts as a string only if our own writer would leave that string unquoted too.
  const value = node.type !== "PLAIN" || yamlString(text) === text ? `"${text}` : normalizeNumber(text);
  return tag === "" ? value : `!${tag} ${value}`;
}

function readYaml(text: string): Data {
  if (text.length > LONGEST_YAML) throw new RangeError("too long");
  const { contents, errors } = yaml().parseDocument(text, { schema: "failsafe", uniqueKeys: false });
  if (errors.length > 0) throw errors[0];
  return fromYaml(contents);
}

function* differences(
  a: Data | undefined,
  b: Data | undefined,
  sorted: boolean,
  steps: PathStep[],
): Generator<PathStep[]> {
  if (typeof a !== "object" || typeof b !== "object" || a.tag !== b.tag || !a.keys !== !b.keys) {
    if (a !== b) yield steps;
    return;
  }
  // Elements are keyed by their index, and entries by their key as JSON, so that a Map can look both up.
  const entriesOf = ({ keys, values }: typeof a): Map<PathStep, Data> =>
    new Map(values.map((value, index) => [keys ? JSON.stringify(keys[index]) : index, value]));
  const [olds, news] = [entriesOf(a), entriesOf(b)];
  const [oldKeys, newKeys] = [[...olds.keys()], [...news.keys()]];
  const hasRepeatedKey = olds.size < a.values.length || news.size < b.values.length;
  // A tag can stand for a kind of value whose order counts, such as a Map.
  const order = (keys: PathStep[], other: Map<PathStep, Data>): string => keys.filter((key) => other.has(key)).join();
  if (hasRepeatedKey || ((!sorted || a.tag !== "") && order(oldKeys, news) !== order(newKeys, olds))) {
    yield steps;
    return;
  }
  for (const key of new Set([...newKeys, ...oldKeys])) {
    const step = typeof key === "number" ? key : (JSON.parse(key) as Data);
    // A path cannot name a key that is not a string, so the difference is reported at its mapping.
    const further =
      typeof step === "number" ? [step] : typeof step === "string" && step[0] === '"' ? [step.slice(1)] : [];
    yield* differences(olds.get(key), news.get(key), sorted, [...steps, ...further]);
  }
}

/**
 * The paths at which the stored and the actual text hold different data, or undefined if either cannot be parsed.
 * `sorted` says that we sorted the keys of plain objects, so their order is ignored.
 */
export function dataDifferences(
  stored: string,
  actual: string,
  format: "json" | "yaml",
  sorted: boolean,
): string[] | undefined {
  const read = format === "json" ? readJson : readYaml;
  try {
    return [...new Set(Array.from(differences(read(stored), read(actual), sorted, []), formatPath))];
  } catch {
    return undefined;
  }
}
