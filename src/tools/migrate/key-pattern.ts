import { fitsPattern, type WildcardPattern } from "../../base/wildcards";
import type { TitlePart } from "../../inline/title-parts";
import { plainKey } from "./old-snap-file";

/** The keys that a runner gives the snapshots of a call, without their numbers. */
export class KeyPattern {
  private readonly forms: WildcardPattern[];
  readonly isExact: boolean;

  constructor(titles: readonly TitlePart[][], hint: readonly TitlePart[] | undefined) {
    // Jest's separators, then those of Vitest and node:test, then Bun's.
    const separators = [
      [" ", ": "],
      [" > ", " > "],
      [" > ", ": "],
    ];
    // Runners treat an empty title differently: they keep it, drop it with its separator, or write "<anonymous>".
    const isEmpty = (title: readonly TitlePart[]): boolean => title.every((part) => part === "");
    const spellings = !titles.some(isEmpty)
      ? [titles]
      : [
          titles,
          titles.filter((title, index) => !isEmpty(title) || index === titles.length - 1),
          titles.filter((title) => !isEmpty(title)),
          titles.map((title) => (isEmpty(title) ? ["<anonymous>"] : title)),
        ];
    this.forms = spellings.flatMap((spelling) =>
      separators.map(([between = "", beforeHint = ""]) => {
        const parts = [
          ...spelling.flatMap((title, index) => (index === 0 ? title : [between, ...title])),
          ...(hint ? [beforeHint, ...hint] : []),
        ];
        const pieces = [""];
        for (const part of parts) pieces.push(typeof part === "string" ? pieces.pop() + part : "");
        return pieces.map(plainKey);
      }),
    );
    this.isExact = this.forms[0]?.length === 1;
  }

  matches(key: string): boolean {
    return this.forms.some((form) => fitsPattern(form, key));
  }
}
