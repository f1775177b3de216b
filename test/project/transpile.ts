// TypeScript compiled as loaders and compilers do it, with source maps of every quality.
import { SourceMap } from "node:module";
import { transformSync } from "esbuild";

/** A map that knows only lines points at the start of each, or at its first word. */
export type MapKind = "full" | "line-start" | "first-word" | "none";

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

const digits = (rest: number): string => (rest < 32 ? DIGITS[rest] : DIGITS[32 + (rest & 31)] + digits(rest >> 5));
const vlq = (n: number) => digits(n < 0 ? 1 - 2 * n : 2 * n);

function lineMappings(code: string, full: SourceMap, columnOf: (line: number) => number) {
  let [line, column] = [0, 0];
  const mappings = code.split("\n").map((text, index) => {
    const entry = full.findEntry(index, text.search(/\S/));
    if (!("originalLine" in entry) || entry.generatedLine !== index) return "";
    const segment = [0, 0, entry.originalLine - line, columnOf(entry.originalLine) - column];
    [line, column] = [entry.originalLine, columnOf(entry.originalLine)];
    return segment.map(vlq).join("");
  });
  return mappings.join(";");
}

export function transpile(source: string, sourcefile: string, kind: MapKind) {
  const { code, map: json } = transformSync(source, { loader: "ts", sourcefile, sourcemap: "external" });
  if (kind === "none") return { code };
  const map = JSON.parse(json);
  const lines = source.split("\n");
  const columnOf = (line: number) => (kind === "line-start" ? 0 : lines[line].search(/\S/));
  if (kind !== "full") map.mappings = lineMappings(code, new SourceMap(map), columnOf);
  return { code, map };
}

export function withInlineMap({ code, map }: ReturnType<typeof transpile>) {
  const url = `data:application/json;base64,${Buffer.from(JSON.stringify(map ?? {})).toString("base64")}`;
  return map ? `${code}//# sourceMappingURL=${url}\n` : code;
}
