// Many small test files in one project, which one `tb migrate` converts.
import { tempProject } from "../../project/temp-project";

/** A file's title, its text, and the keys in its old snapshot file. In the text, ‹…› is removed and «…» is added. */
export type Case = [title: string, text: string, keys?: string[]];

export const before = (text: string) => text.replace(/«[^»]*»|[‹›]/g, "");
export const after = (text: string) => text.replace(/‹[^›]*›|[«»]/g, "");

export const snapFile = (keys: string[]) =>
  `// Jest Snapshot v1\n${keys.map((key) => `\nexports[\`${key}\`] = \`old\`;\n`).join("")}`;

export async function projectOf(cases: Case[], others: Record<string, string> = {}) {
  const files = cases.flatMap(([, text, keys], index) => [
    [`${index}.test.ts`, before(text)],
    ...(keys ? [[`__snapshots__/${index}.test.ts.snap`, snapFile(keys)]] : []),
  ]);
  return tempProject({ ...Object.fromEntries(files), ...others });
}
