import { Refusal } from "../../base/refusal";
import { tooLarge } from "../limits";
import { formatPath, type PathStep, shortPath } from "../path";
import type { Atom } from "../tree";

export interface PrintOptions {
  maxSize: number;
  /** For messages: print a node that cannot be stored as its tag, and do not throw. */
  lenient?: boolean;
}

const CHUNK = 16_384;
const indents = [""];

export function indent(level: number): string {
  while (indents.length <= level) indents.push("  ".repeat(indents.length));
  return indents[level] as string;
}

/** Collects a format's text, enforces `maxSize`, and tracks the path that is being printed. */
export class Output {
  readonly steps: PathStep[] = [];
  private readonly chunks: string[] = [];
  private text = "";
  private size = 0;
  /** How long `text` may grow before it becomes a chunk or passes the limit. */
  private room: number;

  constructor(private readonly options: PrintOptions) {
    this.room = Math.min(CHUNK, options.maxSize);
  }

  write(part: string): void {
    const text = this.text + part;
    this.text = text;
    if (text.length > this.room) this.flush();
  }

  /**
   * Refuses a long string whose printed form would pass the limit, before that form is built. Each line break in it
   * adds at least `perLine` characters, and each control character those of an escape.
   */
  expect(text: string, perLine: number): string {
    if (text.length <= CHUNK) return text;
    const { maxSize } = this.options;
    let size = this.size + text.length;
    for (let index = 0; index < text.length && size <= maxSize; index++) {
      const code = text.charCodeAt(index);
      if (code === 10) size += text.charCodeAt(index + 1) === 10 ? 0 : perLine;
      else if (code < 32 && code !== 9) size += code === 13 ? 1 : 5;
    }
    if (size > maxSize) throw tooLarge(this.steps, maxSize);
    return text;
  }

  /** An atom's content. A cycle's is the path that it refers to, as it is after redaction. */
  contentOf(node: Atom): Atom["value"] {
    if (node.fault && !this.options.lenient) {
      throw new Refusal(node.fault.describe(shortPath(this.steps)), { cause: node.fault.cause });
    }
    if (node.tag !== "cycle") return node.value;
    return formatPath(this.steps.slice(0, Math.max(0, this.steps.length - (node.value as number))));
  }

  finish(): string {
    if (this.chunks.length === 0) return this.text;
    this.chunks.push(this.text);
    return this.chunks.join("");
  }

  private flush(): void {
    this.size += this.text.length;
    if (this.size > this.options.maxSize) throw tooLarge(this.steps, this.options.maxSize);
    // Reading a character makes V8 flatten the many small pieces, which take several times the memory of the text.
    this.text.charCodeAt(0);
    this.chunks.push(this.text);
    this.text = "";
    this.room = Math.min(CHUNK, this.options.maxSize - this.size);
  }
}
