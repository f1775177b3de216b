// Finds and reads the source map of a compiled file, as specified in ECMA-426.
import { Buffer, fs, path } from "../builtins";
import { quickRead } from "../files";
import { mappedPaths } from "../paths";

/** One section of a source map, with the line and column where its code starts. Both count from 0. */
export interface MapSection {
  line: number;
  column: number;
  sourceRoot: string;
  sources: Array<string | null>;
  sourcesContent: unknown[];
  mappings: string;
}

interface RawMap {
  sections?: Array<{ offset: { line: number; column: number }; map: RawMap }>;
  sourceRoot?: unknown;
  sources: unknown[];
  sourcesContent?: unknown[];
  mappings: unknown;
}

export const MAP_WORD = "sourceMappingURL=";

// Compilers leave blanks in a file's name as they are, so the URL runs to the end of its comment.
const MAP_COMMENT = /\/\/[#@]\s*sourceMappingURL=(.*)|\/\*[#@]\s*sourceMappingURL=(.*?)\s*\*\//g;
const COMMENTS = /\/\/.*|\/\*[\s\S]*?\*\//g;

/** The URL in the last map comment. What only looks like one, inside a string or a template, does not count. */
function mapUrl(code: string): string | undefined {
  const last = [...code.matchAll(MAP_COMMENT)].at(-1);
  if (last === undefined) return undefined;
  const codeAfter = code
    .slice(last.index + last[0].length)
    .replace(COMMENTS, "")
    .trim();
  // The standard allows no code after the comment, but engines do, and bundlers add footers.
  const isComment = codeAfter === "" || (!codeAfter.includes("`") && /^$|[\r\n]/.test(code.charAt(last.index - 1)));
  return isComment ? (last[1] ?? last[2])?.trim() : undefined;
}

function dataOf(url: string): string {
  const comma = url.indexOf(",");
  const data = decodeURIComponent(url.slice(comma + 1));
  return /;\s*base64$/i.test(url.slice(0, comma)) ? Buffer.from(data, "base64").toString() : data;
}

function sectionsOf(map: RawMap, line: number, column: number): MapSection[] {
  if (map.sections) {
    return map.sections.flatMap(({ offset, map }) =>
      sectionsOf(map, line + offset.line, offset.column + (offset.line === 0 ? column : 0)),
    );
  }
  if (typeof map.mappings !== "string") throw new TypeError("the map has no mappings");
  const sourceRoot = typeof map.sourceRoot === "string" ? map.sourceRoot : "";
  const sources = map.sources.map((source) => (typeof source === "string" ? source : null));
  return [{ line, column, sourceRoot, sources, sourcesContent: map.sourcesContent ?? [], mappings: map.mappings }];
}

/**
 * Returns the map's sections and the folder that its paths are relative to, or undefined if it is missing or broken.
 */
export function readSourceMap(file: string, code: string): { sections: MapSection[]; folder: string } | undefined {
  try {
    const url = mapUrl(code);
    if (url === undefined) return undefined;
    const isInline = /^data:/i.test(url);
    // A map that is named by the address of a server usually lies beside the file as well.
    const candidates = isInline ? [file] : [...mappedPaths(path.dirname(file), "", url), `${file}.map`];
    const mapFile = candidates.find((each) => fs.existsSync(each));
    if (mapFile === undefined) return undefined;
    // A first line of `)]}'` keeps browsers from running a map as a script.
    const json = (isInline ? dataOf(url) : (quickRead(mapFile) ?? "")).replace(/^\ufeff?(\)\]\}'.*)?/, "");
    return { sections: sectionsOf(JSON.parse(json), 0, 0), folder: path.dirname(mapFile) };
  } catch {
    return undefined;
  }
}
