// `JSON.parse` rounds numbers and keeps only the last value of a key, so two different texts could print alike.
import { randomId } from "../../base/hash";

/** A number with more digits than a JavaScript number keeps. It prints as its text. */
class Decimal {
  constructor(readonly text: string) {}

  toJSON(): string {
    return this.text;
  }
}

/** The values of a key that an object has more than once. */
class Repeated extends Array<unknown> {}

/** The digits and the exponent of a number, so that all the spellings of one value are equal. */
function normalizeNumber(number: string): string {
  const [, whole = "", fraction = "", exponent = "0"] = /^-?(\d*)\.?(\d*)(?:e(.*))?$/i.exec(number) ?? [];
  const digits = (whole + fraction).replace(/^0+/, "");
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return end === 0 ? "0" : `${digits.slice(0, end)}e${Number(exponent) - fraction.length + digits.length - end}`;
}

const isInteger = (token: string): boolean => /^-?\d+$/.test(token);

function isRounded(token: string): boolean {
  const number = Number(token);
  if (isInteger(token)) return !Number.isSafeInteger(number);
  return !Number.isFinite(number) || normalizeNumber(token) !== normalizeNumber(String(number));
}

/** The offset after the string that starts at `start`. A regular expression would run out of stack on a long one. */
function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (text[at] !== '"') at += text[at] === "\\" ? 2 : 1;
  return at + 1;
}

/**
 * Rewrites JSON so that parsing loses nothing: a number that would be rounded becomes a string, and a repeated key is
 * made unique. Both get `mark` as a prefix.
 */
function marked(text: string, mark: string): string {
  const [tokens, colon] = [/[{}"]|-?\d[\d.e+-]*/gi, /\s*:/y];
  const openObjects: Array<Set<string>> = [];
  let [result, done] = ["", 0];
  const replace = (start: number, end: number, content: string): void => {
    result += text.slice(done, start) + JSON.stringify(mark + content);
    done = end;
  };
  for (let found = tokens.exec(text); found; found = tokens.exec(text)) {
    const { 0: token, index } = found;
    if (token === "{") openObjects.push(new Set());
    else if (token === "}") openObjects.pop();
    else if (token === '"') {
      tokens.lastIndex = colon.lastIndex = endOfString(text, index);
      if (!colon.test(text)) continue;
      const [keys, key] = [openObjects.at(-1) as Set<string>, JSON.parse(text.slice(index, tokens.lastIndex))];
      if (keys.has(key)) replace(index, tokens.lastIndex, `${index} ${key}`);
      keys.add(key);
    } else if (isRounded(token)) replace(index, tokens.lastIndex, token);
  }
  return done === 0 ? text : result + text.slice(done);
}

function withRepeatsJoined(object: object, mark: string): object {
  const values = new Map<string, Repeated>();
  for (const [name, value] of Object.entries(object)) {
    const key = name.startsWith(mark) ? name.slice(name.indexOf(" ") + 1) : name;
    const all = values.get(key) ?? new Repeated();
    all.push(value);
    values.set(key, all);
  }
  return Object.fromEntries([...values].map(([key, all]) => [key, all.length > 1 ? all : all[0]]));
}

/** As `JSON.parse`, but a large integer is a BigInt, another rounded number a `Decimal`, and a repeated key a list. */
export function parseExactly(text: string): unknown {
  const data: unknown = JSON.parse(text);
  const mark = randomId();
  const exact = marked(text, mark);
  if (exact === text) return data;
  return JSON.parse(exact, (_key, value: unknown) => {
    if (typeof value === "object" && value !== null && !Array.isArray(value)) return withRepeatsJoined(value, mark);
    if (typeof value !== "string" || !value.startsWith(mark)) return value;
    const token = value.slice(mark.length);
    return isInteger(token) ? BigInt(token) : new Decimal(token);
  });
}
