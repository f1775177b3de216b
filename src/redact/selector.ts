import { Refusal } from "../base/refusal";
import { BARE_KEY, formatPath } from "../value/path";
import { quote } from "../value/quote";

export type Segment =
  | { kind: "key"; key: string }
  | { kind: "index"; index: number }
  | { kind: "slice"; start: number | undefined; end: number | undefined }
  /** `.*` */
  | { kind: "any" }
  /** `.**` */
  | { kind: "deep" };

/** The alternatives of a selector, each a sequence of segments. The root is the empty sequence. */
export type Selector = ReadonlyArray<readonly Segment[]>;

const KEY = new RegExp(BARE_KEY, "uy");

class SelectorParser {
  private at = 0;

  constructor(private readonly text: string) {}

  parse(): Selector {
    const alternatives: Segment[][] = [];
    do {
      this.take(/\s*/y);
      alternatives.push(this.alternative());
      this.take(/\s*/y);
    } while (this.take(/,/y));
    if (this.at < this.text.length)
      this.fail('"." or "[" for the next step, or ","; a key with other characters is written ["like this"]');
    return alternatives;
  }

  private alternative(): Segment[] {
    if (this.take(/\.(?=\s*(?:,|$))/y)) return [];
    // `.[0]`, as jq writes it.
    this.take(/\.(?=\[)/y);
    const segments: Segment[] = [];
    for (let segment = this.segment(); segment; segment = this.segment()) segments.push(segment);
    if (segments.length === 0) this.fail('"." or "[", as in .id or [0]');
    return segments;
  }

  private segment(): Segment | undefined {
    if (this.take(/\.\*\*/y)) return { kind: "deep" };
    if (this.take(/\.\*/y)) return { kind: "any" };
    if (this.take(/\./y)) return { kind: "key", key: this.take(KEY) ?? this.fail('a key, "*" or "**"') };
    if (!this.take(/\[\s*/y)) return undefined;
    if (this.text[this.at] === "*") this.fail('"]". Every element is written [], as in .users[].id');
    const segment = /["']/.test(this.text[this.at] ?? "") ? this.quotedKey() : this.elements();
    if (!this.take(/\s*\]/y)) this.fail(segment.kind === "key" ? '"]"' : 'an index, a range, a key in quotes or "]"');
    return segment;
  }

  private quotedKey(): Segment {
    const start = this.at;
    const quoted = this.take(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/sy) ?? this.fail("a key with its closing quote");
    const asJson = quoted.slice(1, -1).replace(/\\.|["\0-\x1f]/gs, (part) => {
      return part === "\\'" ? "'" : part.length === 2 ? part : JSON.stringify(part).slice(1, -1);
    });
    try {
      return { kind: "key", key: JSON.parse(`"${asJson}"`) };
    } catch {
      this.at = start;
      return this.fail("a key whose escapes are those of JSON");
    }
  }

  private elements(): Segment {
    const start = this.integer();
    if (this.take(/\s*:\s*/y)) return { kind: "slice", start, end: this.integer() };
    return start === undefined ? { kind: "slice", start, end: undefined } : { kind: "index", index: start };
  }

  private integer(): number | undefined {
    const digits = this.take(/-?\d+/y);
    return digits === undefined ? undefined : Number(digits) + 0;
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  private fail(expected: string): never {
    throw new Refusal(
      `malformed selector ${quote(this.text)} at position ${this.at + 1}: expected ${expected}\n` +
        `${this.text.replace(/\s/g, " ")}\n${" ".repeat(this.at)}^`,
    );
  }
}

const parsed = new Map<string, Selector>();
const MOST_REMEMBERED = 1000;

export function parseSelector(text: string): Selector {
  let selector = parsed.get(text);
  if (selector === undefined) {
    selector = new SelectorParser(text).parse();
    if (parsed.size < MOST_REMEMBERED) parsed.set(text, selector);
  }
  return selector;
}

const BARE_START = /("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')|(^\s*|,\s*)(?=[^\s.[])/g;

/** `id` is `.id`, and `user.id, **.token` is `.user.id, .**.token`. Any other bare text, as `full name`, is one key. */
export function withLeadingDots(text: string): string {
  if (/^\s*(?:[.[]|$)/.test(text)) return text;
  if (!/[.[,]|^\*+$/.test(text)) return formatPath([text]);
  return text.replace(BARE_START, (found, quoted) => (quoted ? found : `${found}.`));
}
