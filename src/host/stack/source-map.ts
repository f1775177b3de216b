import type { SourceMap, SourceMapPayload } from "node:module";
import { hash } from "../../base/hash";
import { Buffer, path } from "../builtins";
import { quickRead } from "../files";
import { MAP_WORD, type MapSection, readSourceMap } from "./map-file";
import { sourceFiles } from "./map-sources";

/** A place in a file. Lines and columns count from 1, columns in UTF-16 units. */
export interface Position {
  file: string;
  line: number;
  column: number;
}

/** The source map of a file that was compiled ahead of the run, as by tsc. Runners map their own output. */
export interface DiskMap {
  /** The original file, if there is only one. */
  only: string | undefined;
  /** The original files that were found on this disk. */
  sources: string[];
  original(line: number, column: number): Position | undefined;
  /** The hash that V8 reports for the compiled file if it runs unchanged. */
  scriptHash(): string;
}

/** What a raw frame's `getScriptHash` gives for this code. */
export const scriptHashOf = (code: string): string => hash(Buffer.from(code), 64);

const COMPILED = [".js", ".jsx", ".cjs", ".mjs"];

const maps = new Map<string, DiskMap | undefined>();

export function diskMapOf(file: string): DiskMap | undefined {
  if (!maps.has(file)) maps.set(file, COMPILED.includes(path.extname(file)) ? find(file) : undefined);
  return maps.get(file);
}

export function forgetDiskMap(file: string): void {
  maps.delete(file);
}

function find(file: string): DiskMap | undefined {
  const code = quickRead(file);
  return code?.includes(MAP_WORD) ? loadDiskMap(file, code) : undefined;
}

/** Decodes the mappings with Node's `SourceMap`. Sources are named by their index, so that Node resolves no paths. */
function decode({ sources, mappings }: MapSection): SourceMap {
  // Without the semicolon, Node misreads a last segment that has no source.
  const payload = { version: 3, sources: sources.map((_, index) => String(index)), mappings: `${mappings};` };
  return new (process.getBuiltinModule("node:module").SourceMap)(payload as SourceMapPayload);
}

function loadDiskMap(file: string, code: string): DiskMap | undefined {
  const found = readSourceMap(file, code);
  if (found === undefined) return undefined;
  const parts = found.sections.map((section) => ({
    section,
    files: sourceFiles(section, found.folder, file),
    decoded: undefined as SourceMap | undefined,
  }));
  const all = new Set(parts.flatMap(({ files }) => files));
  const sources = [...all].filter((source) => source !== undefined);
  if (sources.every((source) => source === file)) return undefined;
  let scriptHash: string | undefined;
  return {
    scriptHash: () => (scriptHash ??= scriptHashOf(code)),
    only: all.size === 1 ? sources[0] : undefined,
    sources,
    original(line, column) {
      const part = parts.findLast(({ section }) => (section.line - (line - 1) || section.column - (column - 1)) <= 0);
      if (part === undefined) return undefined;
      const row = line - 1 - part.section.line;
      part.decoded ??= decode(part.section);
      const entry = part.decoded.findEntry(row, column - 1 - (row === 0 ? part.section.column : 0));
      // For a line with no mapping, `findEntry` returns the entry of an earlier line.
      if (!("originalSource" in entry) || entry.generatedLine !== row) return undefined;
      const source = part.files[Number(entry.originalSource)];
      return source === undefined
        ? undefined
        : { file: source, line: entry.originalLine + 1, column: entry.originalColumn + 1 };
    },
  };
}
