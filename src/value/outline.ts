// Reads the path of each line off the indentation of text that our formats wrote. Unlike a parser it takes no time on
// a large snapshot, and does not mind one that was edited by hand. Each path works as a selector, so a line that no
// selector can name, such as the entry of an object key in a Map, gets the path of its container.
import type { PathStep } from "./path";
import type { Format } from "./print";

/** A path as a linked list, so that lines share the start of their paths. */
export interface LinePath {
  step: PathStep;
  parent: LinePath | undefined;
}

interface Level {
  column: number;
  place: LinePath | undefined;
  /** How many elements this level has had. */
  count: number;
  /** Whether the inner lines are elements, entries, or one value that takes several lines. */
  holds: "elements" | "entries" | "one value";
}

const QUOTED = '"(?:[^"\\\\]|\\\\.)*"';
const YAML_KEY = new RegExp(`^(?:!(\\S+) )?(${QUOTED}|[^"\\s[].*?):(?: |$)`);
const BRACED_KEY = new RegExp(`^\\[?(?:([\\w$.:]+)\\()?(${QUOTED}|[\\w$.+-]+)\\)?\\]?(?::| =>) `);
const LONGEST_HEAD = 2000;

const YAML_NUMBERS = new Map([
  [".nan", "NaN"],
  [".inf", "Infinity"],
  ["-.inf", "-Infinity"],
]);

function parseKey(text: string): string {
  try {
    return text.startsWith('"') ? (JSON.parse(text) as string) : (YAML_NUMBERS.get(text) ?? text);
  } catch {
    return text; // The text was edited by hand.
  }
}

/** Converts a printed key to a path step. The result equals what `stepOf` returns for the key itself. */
function stepOfKey([, tag = "", text = ""]: RegExpExecArray): PathStep {
  return /^symbol/i.test(tag) ? `Symbol(${parseKey(text)})` : parseKey(text);
}

class Levels {
  private readonly open: Level[] = [{ column: -1, place: undefined, count: 0, holds: "elements" }];

  get innermost(): Level {
    return this.open.at(-1) as Level;
  }

  /** Closes the levels that a line starting at this column lies outside of, and returns the one that it lies in. */
  around(column: number): Level {
    while (this.innermost.column >= column) this.open.pop();
    return this.innermost;
  }

  /** Without a step, the new level has the path of the one around it. */
  enter(column: number, step: PathStep | undefined, holds: Level["holds"] = "elements"): void {
    const parent = this.around(column).place;
    this.open.push({ column, place: step === undefined ? parent : { step, parent }, count: 0, holds });
  }
}

function yamlOutline(lines: readonly string[]): Array<LinePath | undefined> {
  const levels = new Levels();
  return lines.map((line) => {
    let column = line.search(/\S/);
    if (column < 0 || levels.around(column).holds === "one value") return levels.innermost.place;
    for (; line.startsWith("- ", column); column += 2) {
      const list = levels.around(column);
      // The dashes of a map with repeated keys are no steps, and neither is the dash of an array's extra properties.
      const isStep = list.holds === "elements" && line.slice(column) !== "- !props";
      levels.enter(column, isStep ? list.count++ : undefined);
      if (line.startsWith("- !holes ", column)) list.count += (Number(line.slice(column + 9)) || 1) - 1;
    }
    const head = line.slice(column, column + LONGEST_HEAD);
    const isLongEntry = /^[?:]( |$)/.test(head);
    const key = isLongEntry ? null : YAML_KEY.exec(head);
    if (key || isLongEntry) levels.enter(column, key ? stepOfKey(key) : undefined);
    const value = head.slice(key?.[0].length ?? 0);
    if (isLongEntry || /^(!\S* )?[|"[]/.test(value)) levels.innermost.holds = "one value";
    else if (/^!(\S*:)?pairs$/.test(value)) levels.innermost.holds = "entries";
    return levels.innermost.place;
  });
}

function bracedOutline(lines: readonly string[]): Array<LinePath | undefined> {
  const levels = new Levels();
  return lines.map((line) => {
    const column = Math.max(0, line.search(/\S/));
    if (/^[\]}]/.test(line.slice(column, column + 1))) return levels.around(column + 1).place;
    const outer = levels.around(column);
    const head = line.slice(column, column + LONGEST_HEAD);
    // A typed array has many numbers on one line.
    if (/^[\w.+-]+, /.test(head)) outer.holds = "one value";
    if (outer.holds === "one value") return outer.place;
    const key = outer.holds === "entries" ? BRACED_KEY.exec(head) : null;
    const holes = /^<(\d+) holes?>/.exec(head)?.[1];
    const isProps = head === "...{";
    const isElement = outer.holds === "elements" && outer.column >= 0 && !isProps;
    const step = key ? stepOfKey(key) : isElement ? outer.count : undefined;
    if (isElement) outer.count += Number(holes ?? 1);
    const hasParts = step !== undefined || isProps || outer.column < 0;
    const holds =
      hasParts && line.endsWith("{") ? "entries" : hasParts && line.endsWith("[") ? "elements" : "one value";
    levels.enter(column, typeof step === "string" && /^-?\d+n =>/.test(head) ? step.slice(0, -1) : step, holds);
    return levels.innermost.place;
  });
}

/** For each line, the place of the value that it belongs to; `undefined` is the root. */
export function outline(lines: readonly string[], format: Exclude<Format, "text">): Array<LinePath | undefined> {
  return format === "yaml" ? yamlOutline(lines) : bracedOutline(lines);
}

export function stepsTo(place: LinePath | undefined): PathStep[] {
  const steps: PathStep[] = [];
  for (let each = place; each !== undefined; each = each.parent) steps.push(each.step);
  return steps.reverse();
}
