import type { SourceMap, SourceMapPayload } from "node:module";
import { hash } from "../../base/hash";
import { Buffer, fs, path } from "../builtins";
import { quickRead } from "../files";
import { mappedPaths } from "../paths";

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
  original(line: number, column: number): Position | undefined;
  /** What V8 gives as the hash of the compiled file, if it runs unchanged. */
  scriptHash(): string;
}

/** What a raw frame's `getScriptHash` gives for this code. */
export const scriptHashOf = (code: string): string => hash(Buffer.from(code), 64);

const COMPILED = [".js", ".cjs", ".mjs"];
const COMMENT = "\n//# sourceMappingURL=";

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
  return code?.includes(COMMENT) ? load(file, code) : undefined;
}

function load(file: string, code: string): DiskMap | undefined {
  const found = readPayload(file, code);
  if (found === undefined) return undefined;
  const { payload, folder } = found;
  const resolved = new Map<string, string>();
  for (const source of payload.sources) {
    const paths = mappedPaths(folder, payload.sourceRoot, source);
    resolved.set(source, paths.find((each) => fs.existsSync(each)) ?? (paths[0] as string));
  }
  const sources = [...resolved.values()];
  if (!sources.some((source) => source !== file && fs.existsSync(source))) return undefined;
  let map: SourceMap | undefined;
  let scriptHash: string | undefined;
  return {
    scriptHash: () => (scriptHash ??= scriptHashOf(code)),
    only: sources.length === 1 ? sources[0] : undefined,
    original(line, column) {
      map ??= new (process.getBuiltinModule("node:module").SourceMap)(payload);
      const entry = map.findEntry(line - 1, column - 1);
      // For a line with no mapping the search answers with an earlier line's.
      if (!("originalSource" in entry) || entry.generatedLine !== line - 1) return undefined;
      return {
        file: resolved.get(entry.originalSource) as string,
        line: entry.originalLine + 1,
        column: entry.originalColumn + 1,
      };
    },
  };
}

function readPayload(file: string, code: string): { payload: SourceMapPayload; folder: string } | undefined {
  try {
    const url = /^[^=]*=(.*)\s*$/.exec(code.slice(code.lastIndexOf(COMMENT)))?.[1]?.trim();
    if (url === undefined) return undefined;
    const inline = /^data:.*?;base64,/.exec(url);
    const mapFile = inline ? file : mappedPaths(path.dirname(file), "", url).find((each) => fs.existsSync(each));
    if (mapFile === undefined) return undefined;
    const json = inline ? Buffer.from(url.slice(inline[0].length), "base64").toString() : quickRead(mapFile);
    const payload = JSON.parse(json ?? "") as SourceMapPayload;
    if (!payload.sources.every((source) => typeof source === "string")) return undefined;
    return { payload: { ...payload, sourceRoot: payload.sourceRoot ?? "" }, folder: path.dirname(mapFile) };
  } catch {
    return undefined; // A broken map is no map. Compiled output without one is recognised before it is patched.
  }
}
