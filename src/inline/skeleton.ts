// A file's code without its snapshot literals, comments and layout: what stays the same when a patch is accepted or a
// formatter runs. Its parts are only ever stored as hashes, since source can hold what a redaction hides.

import { hash } from "../base/hash";
import { withLineFeeds } from "../base/text-encoding";
import { type InlineCall, inlineCalls } from "./inline-calls";
import type { Token } from "./parse";
import { runnerCalls } from "./runner-calls";
import { lastAtMost, type SourceFile } from "./source-file";

function spelling(token: Token, text: string): string {
  const label = typeof token.type === "string" ? "comment" : token.type.label;
  if (label === "comment" || label === ";" || label === "eof") return "";
  if (label === "string") return JSON.stringify(token.value);
  return withLineFeeds(text.slice(token.start, token.end));
}

export class Skeleton {
  private readonly words: string[] = [];
  private readonly starts: number[] = [];
  private readonly hashes = new Map<string, string>();

  /** `calls` can be those of a custom matcher, whose literals are left out too. */
  constructor(source: SourceFile, calls: readonly InlineCall[] = []) {
    const literals = [...inlineCalls(source), ...runnerCalls(source), ...calls]
      .filter((call) => call.literal)
      .map((call) => call.slot)
      .sort((a, b) => a.start - b.start);
    let next = 0;
    for (const token of source.ast.tokens) {
      while ((literals[next]?.end ?? Infinity) <= token.start) next++;
      const word = token.start >= (literals[next]?.start ?? Infinity) ? "" : spelling(token, source.text);
      if (word === "") continue;
      // Trailing commas come and go with formatters, and with the literal that followed one.
      while (/^[)\]}]$/.test(word) && this.words.at(-1) === ",") {
        this.words.pop();
        this.starts.pop();
      }
      this.words.push(word);
      this.starts.push(token.start);
    }
  }

  /** The hash of the code between two offsets. */
  hashOf(start: number, end: number): string {
    const key = `${start} ${end}`;
    let found = this.hashes.get(key);
    if (found === undefined) {
      found = hash(
        this.words.slice(lastAtMost(this.starts, start - 1) + 1, lastAtMost(this.starts, end - 1) + 1).join(" "),
      );
      this.hashes.set(key, found);
    }
    return found;
  }
}
