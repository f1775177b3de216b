import { Refusal } from "../base/refusal";
import { guarded } from "../failure/raise";
import { util } from "../host/builtins";
import { folderScrubber, machineFolders } from "./scrub-paths";
import { contextual, type Scrubber } from "./scrubber";

export const UUID = /(?<![\da-f])[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}(?![\da-f])/gi;

/** ISO 8601 with a time of day, HTTP dates, and what `Date.prototype.toString` gives. */
export const TIMESTAMP = new RegExp(
  [
    "(?<!\\d)\\d{4}-\\d\\d-\\d\\d[T ]\\d\\d:\\d\\d(?::\\d\\d(?:[.,]\\d+)?)?(?:Z|[+-]\\d\\d(?::?\\d\\d)?)?(?!\\d)",
    "\\b[A-Z][a-z]{2}, \\d\\d [A-Z][a-z]{2} \\d{4} \\d\\d:\\d\\d:\\d\\d (?:GMT|[+-]\\d{4})",
    "\\b[A-Z][a-z]{2} [A-Z][a-z]{2} \\d\\d \\d{4} \\d\\d:\\d\\d:\\d\\d GMT[+-]\\d{4}(?: \\([^()\\n]{1,60}\\))?",
  ].join("|"),
  "g",
);

/** Control sequences (colours, cursor moves), operating system commands (links, titles) and two-character escapes. */
const ANSI = /(?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]|\x1b\][^\x07\x1b\n]*(?:\x07|\x1b\\)|\x1b[()][\w]|\x1b[78=>cDEM]/g;

function placeholder(label: string, pattern: RegExp, options: { numbered?: boolean } = {}): Scrubber {
  if (typeof options !== "object" || options === null || Object.keys(options).some((key) => key !== "numbered")) {
    throw new Refusal(`write scrub.${label}s() or scrub.${label}s({ numbered: true })`);
  }
  if (!options.numbered) return (text) => text.replace(pattern, `[${label}]`);
  return contextual((text, { name }) => text.replace(pattern, (found) => name(label, `"${found}`)));
}

// biome-ignore lint/suspicious/noExplicitAny: as in String.prototype.replace.
type Replacer = string | ((match: string, ...groups: any[]) => string);

interface Scrub {
  /** UUIDs become `[uuid]`, or `[uuid-1]`, `[uuid-2]` with `numbered`. */
  uuids(options?: { numbered?: boolean }): Scrubber;
  /** Dates with a time of day become `[timestamp]`, or `[timestamp-1]`, `[timestamp-2]` with `numbered`. */
  timestamps(options?: { numbered?: boolean }): Scrubber;
  /** The package root, the temp folder and the home folder become `[root]`, `[tmp]` and `[home]`. `folders` adds yours. */
  paths(folders?: Readonly<Record<string, string>>): Scrubber;
  /** Removes terminal colours and other escape sequences. */
  ansi(): Scrubber;
  /** Replaces every occurrence. With a RegExp, `$1` in the replacement is a group; with text, both are taken as they are. */
  replace(search: string | RegExp, replacement: Replacer): Scrubber;
}

/**
 * Scrubbers for the `scrub` option, which rewrites every string, key and date.
 *
 * @example
 * assertSnapshot(log, "start-up", { scrub: [scrub.timestamps(), scrub.replace(/pid \d+/, "pid [pid]")] });
 */
export const scrub: Scrub = {
  uuids: guarded((options?: { numbered?: boolean }) => placeholder("uuid", UUID, options)),
  timestamps: guarded((options?: { numbered?: boolean }) => placeholder("timestamp", TIMESTAMP, options)),
  paths: guarded((folders: Readonly<Record<string, string>> = {}) => {
    if (typeof folders !== "object" || Object.values(folders ?? [0]).some((folder) => typeof folder !== "string")) {
      throw new Refusal('write scrub.paths() or scrub.paths({ "[label]": folder })');
    }
    const byRoot = new Map<string, Scrubber>();
    return contextual((text, { root }) => {
      const scrubber = byRoot.get(root) ?? folderScrubber(machineFolders(root, folders));
      byRoot.set(root, scrubber);
      return scrubber(text);
    });
  }),
  ansi: () => (text) => text.replace(ANSI, ""),
  replace: guarded((search: string | RegExp, replacement: Replacer): Scrubber => {
    const isPattern = util.types.isRegExp(search);
    if (
      !(isPattern || (typeof search === "string" && search !== "")) ||
      !/^(string|function)$/.test(typeof replacement)
    ) {
      throw new Refusal(
        'scrub.replace takes some text or a RegExp and its replacement: scrub.replace(/\\d+ms/, "[time]")',
      );
    }
    const pattern = isPattern ? new RegExp(search.source, `${search.flags.replace(/[gy]/g, "")}g`) : search;
    const replacer = isPattern || typeof replacement === "function" ? replacement : () => replacement;
    return (text) => text.replaceAll(pattern, replacer as string);
  }),
};
