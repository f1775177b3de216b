import { Refusal } from "../base/refusal";
import { guarded } from "../failure/raise";
import { util } from "../host/builtins";
import { withSteadyHeaders } from "./scrub-http";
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

/** A loopback or wildcard address with its colon, which is the first group, and a port. A URL may be encoded in another. */
export const PORT =
  /((?:(?<![\w-])|(?<=%2F))(?:localhost|(?<!\d\.)(?:127(?:\.\d{1,3}){3}|0\.0\.0\.0))(?::|%3A)|\[::(?:1|ffff:(?:127[\d.]+|7f00:1))?\]:|(?<![\w:])::1?:)\d{1,5}(?!\w)/gi;

/** Bare `5m` and `2h` may be other units, `1990s` is a decade, and a comma may separate two numbers. */
export const DURATION = new RegExp(
  [
    "(?<![\\p{L}\\d_%]|\\d\\.)(?!(?:1\\d|20)\\d0s)(?:\\d+(?:h|m|min|s) ?){0,3}\\d+(?:\\.\\d+)?" +
      "(?:us|[ \\u00a0\\u202f]?(?:[mnµμ]?s|m?secs?|(?:milli|micro|nano)?seconds?|mins?|minutes?))(?![\\p{L}\\d_])",
    // The Server-Timing header has no unit.
    "(?<=; ?dur=)\\d+(?:\\.\\d+)?",
  ].join("|"),
  "gu",
);

/** Control sequences (colours, cursor moves), operating system commands (links, titles) and two-character escapes. */
const ANSI = /(?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]|\x1b\][^\x07\x1b\n]*(?:\x07|\x1b\\)|\x1b[()][\w]|\x1b[78=>cDEM]/g;

type Numbered = { numbered?: boolean };

/** A scrubber that replaces each match with a label. The pattern's first group, if any, is a prefix that is kept. */
function placeholder(label: string, pattern: RegExp, options: Numbered = {}): Scrubber {
  if (typeof options !== "object" || options === null || Object.keys(options).some((key) => key !== "numbered")) {
    throw new Refusal(`write scrub.${label}s() or scrub.${label}s({ numbered: true })`);
  }
  // Used as a redaction, the scrubber can get a value that is no string. That is left as it is, so a change shows.
  const rewrite = (text: string, labelOf: (found: string) => string): string =>
    typeof text !== "string"
      ? text
      : text.replace(pattern, (found, group: unknown) => {
          const kept = typeof group === "string" ? group : "";
          return kept + labelOf(found.slice(kept.length));
        });
  if (!options.numbered) return (text) => rewrite(text, () => `[${label}]`);
  return contextual((text, { name }) => rewrite(text, (found) => name(label, `"${found}`)));
}

// biome-ignore lint/suspicious/noExplicitAny: as in String.prototype.replace.
type TextReplacement = string | ((match: string, ...groups: any[]) => string);

interface Scrub {
  /** UUIDs become `[uuid]`, or `[uuid-1]`, `[uuid-2]` with `numbered`. */
  uuids(options?: { numbered?: boolean }): Scrubber;
  /** Dates with a time of day become `[timestamp]`, or `[timestamp-1]`, `[timestamp-2]` with `numbered`. */
  timestamps(options?: { numbered?: boolean }): Scrubber;
  /** The port of a loopback address becomes `[port]`, as in `localhost:[port]`; `numbered` tells several servers apart. */
  ports(options?: { numbered?: boolean }): Scrubber;
  /** Times such as `12ms`, `1.3 s` and `2m 5s` become `[duration]`. */
  durations(options?: { numbered?: boolean }): Scrubber;
  /** For a whole Response or Request: hides ports and the Date header, and leaves out the headers of the connection. */
  http(): Scrubber;
  /** The package root, the temp folder and the home folder become `[root]`, `[tmp]` and `[home]`. `folders` adds yours. */
  paths(folders?: Readonly<Record<string, string>>): Scrubber;
  /** Removes terminal colours and other escape sequences. */
  ansi(): Scrubber;
  /** Replaces every occurrence. With a RegExp, `$1` in the replacement is a group; with text, both are taken as they are. */
  replace(search: string | RegExp, replacement: TextReplacement): Scrubber;
}

/**
 * Scrubbers for the `scrub` option, which rewrites every string, key and date.
 *
 * @example
 * assertSnapshot(log, "start-up", { scrub: [scrub.timestamps(), scrub.replace(/pid \d+/, "pid [pid]")] });
 */
export const scrub: Scrub = {
  uuids: guarded((options?: Numbered) => placeholder("uuid", UUID, options)),
  timestamps: guarded((options?: Numbered) => placeholder("timestamp", TIMESTAMP, options)),
  ports: guarded((options?: Numbered) => placeholder("port", PORT, options)),
  durations: guarded((options?: Numbered) => placeholder("duration", DURATION, options)),
  http: () => withSteadyHeaders(placeholder("port", PORT)),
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
  replace: guarded((search: string | RegExp, replacement: TextReplacement): Scrubber => {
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
