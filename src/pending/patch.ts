// A patch is a proposed change to one snapshot, as plain data. docs/formats.md describes the file.

import { Refusal } from "../base/refusal";
import { Buffer } from "../host/builtins";
import type { RunOrigin } from "../host/run/loads";
import type { Anchor } from "../inline/anchor";
import { type Format, isFormat } from "../value/print";

export const PATCH_VERSION = 1;

/** A patch that a reader of version 1 would misapply has this version, so that an older `tb` refuses it. */
export const LATEST_PATCH_VERSION = 2;

/** A patch of that version has one of these fields. */
const LATEST_FIELDS = ["runner", "naming", "movedFrom"];

export type RunnerName = "jest" | "vitest";

/** For `bytes` the texts of a patch are base64. */
export type PatchFormat = Format | "bytes";

interface Common {
  version: typeof PATCH_VERSION | typeof LATEST_PATCH_VERSION;
  id: string;
  /** The package root, from the root of its workspace. Every other path is relative to the package root. */
  package: string;
  /** The file that holds the call. */
  source: string;
  line: number;
  column: number;
  format: PatchFormat;
  /** `null` for a new snapshot. */
  old: string | null;
  new: string;
  description?: string;
  /** What the reviewer should know, such as a selector that matched nothing. */
  notes?: string[];
  /** Another value that the snapshot was given in the same run, and where. Such a patch cannot be accepted. */
  conflict?: { value: string; at: string };
  origin?: RunOrigin;
  /** The runner whose own snapshot this is, and the full title of the test. This library's snapshots have neither. */
  runner?: RunnerName;
  test?: string;
}

export interface FilePatch extends Common {
  kind: "file";
  /** The snapshot's name, its key in a `.snap` file, or for a plain file the path from the folder of `source`. */
  name: string;
  target: string;
  /** A snapshot file with a header, as opposed to a plain file. */
  managed: boolean;
  /** The hash of what the target held at the run; `null` if it did not exist. */
  base: string | null;
  /**
   * For one entry of a runner's `.snap` file, which has `old` to go by and no `base`: the file's first line, and
   * whether the entry has a line feed at each end of its text.
   */
  entry?: { header: string; padded: boolean };
  /** The name stood in quotes in the source. Once it no longer does, its call is gone. */
  quoted?: boolean;
  /** For a call that has no name yet. Accepting writes `name` into it. */
  naming?: { anchor: Anchor };
  /** The snapshot file that `old` was found in, with its own source, name and hash. Accepting removes it. */
  movedFrom?: { target: string; source: string; name: string; base: string };
}

export interface InlinePatch extends Common {
  kind: "inline";
  name: null;
  anchor: Anchor;
  /** The hash of the source file's text at the run. */
  base: string;
  /** For a runner's literal, the name of the matcher. Its anchor counts the calls of that name alone. */
  matcher?: string;
}

export type Patch = FilePatch | InlinePatch;

/** A patch as it was found on disk. */
export interface StoredPatch<P extends Patch = Patch> {
  patch: P;
  /** The patch's own file, and what that held. */
  file: string;
  bytes: Buffer;
  /** The package root. */
  root: string;
}

type Check = (value: unknown) => boolean;

const isText: Check = (value) => typeof value === "string";
const isFlag: Check = (value) => typeof value === "boolean";
const isCount: Check = (value) => Number.isSafeInteger(value) && (value as number) >= 0;
const isPath: Check = (value) => typeof value === "string" && !value.includes("\0");
const isBase64 = (text: string): boolean => Buffer.from(text, "base64").toString("base64") === text;
const orNull =
  (check: Check): Check =>
  (value) =>
    value === null || check(value);
const optional =
  (check: Check): Check =>
  (value) =>
    value === undefined || check(value);

function wrongField(value: object, checks: Record<string, Check>): string | undefined {
  for (const name in checks) if (!(checks[name] as Check)((value as Record<string, unknown>)[name])) return name;
  return undefined;
}

const shaped =
  (checks: Record<string, Check>): Check =>
  (value) =>
    typeof value === "object" && value !== null && wrongField(value, checks) === undefined;

const COMMON: Record<string, Check> = {
  kind: (value) => value === "file" || value === "inline",
  id: (value) => typeof value === "string" && /^[\w-]{1,64}$/.test(value),
  package: isPath,
  source: isPath,
  line: isCount,
  column: isCount,
  format: (value) => value === "bytes" || isFormat(value),
  old: orNull(isText),
  new: isText,
  description: optional(isText),
  notes: optional((value) => Array.isArray(value) && value.every(isText)),
  conflict: optional(shaped({ value: isText, at: isText })),
  origin: optional(shaped({ run: isText, entry: isText })),
  runner: optional((value) => value === "jest" || value === "vitest"),
  test: optional(isText),
};
const ANCHOR = {
  file: isText,
  index: isCount,
  call: isText,
  scope: isText,
  body: isText,
  peers: isCount,
  nth: isCount,
  span: isText,
  twins: isCount,
  copies: isCount,
  equals: optional(isCount),
};
const FILE = {
  ...COMMON,
  name: isText,
  target: isPath,
  managed: isFlag,
  base: orNull(isText),
  quoted: optional(isFlag),
  naming: optional(shaped({ anchor: shaped(ANCHOR) })),
  movedFrom: optional(shaped({ target: isPath, source: isPath, name: isText, base: isText })),
  // The header is written into a file that the runner executes, so it has to be a comment.
  entry: optional(shaped({ header: (value) => typeof value === "string" && /^\/\/.*$/.test(value), padded: isFlag })),
};
const INLINE = {
  ...COMMON,
  format: isFormat,
  name: (value: unknown) => value === null,
  anchor: shaped(ANCHOR),
  base: isText,
  matcher: optional(isText),
};

export function parsePatch(text: string): Patch {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch {
    throw new Refusal("it is not a patch, or is cut off: delete it and run the tests again");
  }
  const { version, kind } = (data ?? {}) as { version?: unknown; kind?: unknown };
  if (typeof version === "number" && version > LATEST_PATCH_VERSION) {
    throw new Refusal(
      `it has version ${version}, and this test-better reads version ${LATEST_PATCH_VERSION}: upgrade test-better`,
    );
  }
  if (version === LATEST_PATCH_VERSION && !LATEST_FIELDS.some((name) => name in (data as object))) {
    throw new Refusal("it is a kind of patch that this test-better does not know: upgrade test-better");
  }
  const isKnown = version === PATCH_VERSION || version === LATEST_PATCH_VERSION;
  let wrong = isKnown ? wrongField(data as object, kind === "file" ? FILE : INLINE) : "version";
  const patch = data as Patch;
  // Decoding would skip whatever is not base64.
  if (wrong === undefined && patch.format === "bytes" && !isBase64(patch.new)) wrong = "new";
  if (wrong !== undefined) throw new Refusal(`it is not a patch (its "${wrong}" is missing or wrong): delete it`);
  return patch;
}

export function printPatch(patch: Patch): string {
  return `${JSON.stringify(patch, null, 2)}\n`;
}
