import { readManifest } from "../../host/project";

/** A command as one line, and the package's scripts that it leads to. Those of a line that `isEnd` are not followed. */
export function scriptLines(root: string, command: readonly string[], isEnd = (_line: string) => false): string[] {
  const scripts = new Map(Object.entries(readManifest(root).scripts ?? {}));
  const lines = new Set([command.join(" ")]);
  for (const line of lines) {
    if (isEnd(line)) continue;
    for (const word of line.split(/[\s;&|"']+/)) if (scripts.has(word)) lines.add(String(scripts.get(word)));
  }
  return [...lines];
}
