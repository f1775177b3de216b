// Reads the path of each line off the indentation of text that our formats wrote. Unlike a parser it takes no time on
// a large snapshot, and does not mind one that was edited by hand.
import type { Step } from "./path";
import type { Format } from "./print";

/** A path as a chain, so that lines share their common part. */
export interface Place {
  step: Step;
  parent: Place | undefined;
}

interface Level {
  column: number;
  place: Place | undefined;
  /** How many elements this level has had. */
  count: number;
}

const QUOTED = '"(?:[^"\\\\]|\\\\.)*"';
const YAML_KEY = new RegExp(`^(?:!\\S+ )?(${QUOTED}|[^"\\s[].*?):(?: |$)`);
const BRACED_KEY = new RegExp(`^(${QUOTED}|[\\w$]+|\\[.*?\\])(?::| =>) `);
const LONGEST_HEAD = 2000;

function keyText(text: string): string {
  try {
    return text.startsWith('"') ? (JSON.parse(text) as string) : text;
  } catch {
    return text; // Edited by hand.
  }
}

function yamlOutline(lines: readonly string[]): Array<Place | undefined> {
  const root: Level = { column: -1, place: undefined, count: 0 };
  const levels: Level[] = [];
  /** While a scalar runs over several lines, the column that they are indented past. */
  let scalarAt: number | undefined;
  const enter = (column: number, key?: string): Level => {
    while ((levels.at(-1)?.column ?? -1) >= column) levels.pop();
    const parent = levels.at(-1) ?? root;
    const level = { column, place: { step: key ?? parent.count++, parent: parent.place }, count: 0 };
    levels.push(level);
    return level;
  };
  return lines.map((line) => {
    let column = line.search(/\S/);
    if (column < 0 || (scalarAt !== undefined && column > scalarAt)) return levels.at(-1)?.place;
    for (; line.startsWith("- ", column); column += 2) enter(column);
    let rest = line.slice(column, column + LONGEST_HEAD);
    const key = /^[?:] /.test(rest) ? null : YAML_KEY.exec(rest);
    if (key) enter(column, keyText(key[1] as string));
    else if (rest.startsWith("? ")) enter(column, "<key>");
    rest = rest.slice(key?.[0].length ?? 0).replace(/^!\S*/, "");
    const level = levels.at(-1) ?? root;
    if (line.includes("- !holes ")) (levels.at(-2) ?? root).count += (Number(rest) || 1) - 1;
    scalarAt = /^ ?[|"[]/.test(rest) ? level.column : undefined;
    return level.place;
  });
}

function bracedOutline(lines: readonly string[]): Array<Place | undefined> {
  const levels: Level[] = [{ column: 0, place: undefined, count: 0 }];
  let last: Place | undefined;
  return lines.map((line, index) => {
    if (index === 0 || lines[index - 1]?.endsWith('" +')) return last;
    const column = Math.max(0, line.search(/\S/));
    const closes = /^[\]}],?$/.test(line.trim());
    while (levels.length > 1 && (levels.at(-1) as Level).column >= column + (closes ? 1 : 0)) levels.pop();
    const parent = levels.at(-1) as Level;
    if (closes) return parent.place;
    const key = BRACED_KEY.exec(line.slice(column, column + LONGEST_HEAD));
    last = { step: key ? keyText(key[1] as string) : parent.count++, parent: parent.place };
    levels.push({ column, place: last, count: 0 });
    return last;
  });
}

/** For each line, the place of the value that it belongs to; `undefined` is the root. */
export function outline(lines: readonly string[], format: Exclude<Format, "text">): Array<Place | undefined> {
  return format === "yaml" ? yamlOutline(lines) : bracedOutline(lines);
}

export function stepsTo(place: Place | undefined): Step[] {
  const steps: Step[] = [];
  for (let each = place; each !== undefined; each = each.parent) steps.push(each.step);
  return steps.reverse();
}
