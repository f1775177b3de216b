// A test file and what `tb accept` must make of it, in one text. `«new»` is added, `«old¦new»` is replaced, `⟨…⟩` is
// there in TypeScript only, and `´` stands for a backtick.
const CHANGE = /«(?:([^¦»]*)¦)?([^»]*)»/g;

export function markedSource(text: string, typescript = true) {
  const code = text.replaceAll("´", "`").replace(/⟨([^⟩]*)⟩/g, typescript ? "$1" : "");
  return { before: code.replace(CHANGE, "$1"), after: code.replace(CHANGE, "$2") };
}

/** The number of the first line that holds `text`. */
export function lineOf(source: string, text: string) {
  const index = source.split("\n").findIndex((line) => line.includes(text));
  if (index < 0) throw new Error(`no line holds ${text}`);
  return index + 1;
}
