// Which file of dist/ each statement of the library goes into. A test file pays for all the code that it loads, so
// only the first part is loaded at once, and each other one when a name in it is first used. A wrong choice here
// costs only time; test/whole/loading.test.ts holds it to the fast one.

export const CORE = "library";

/** What a passing snapshot of text or plain data runs. */
const CORE_FILES = [
  /^host\/(?!suggest|group-by)/,
  /^value\/(limits|quote|tree|formats\/(plain-yaml|yaml-scalar|output)|kinds\/object)$/,
  /^report\/raise$/,
  /^inline\/literal$/,
  /^pending\/(folder|recorder)$/,
  /^snapshot\/(?!describe|record|tree-json|volatile-hint|file-content|thrown|slot)/,
];

/** The main entry point's own functions and objects, all of which `import` needs at once. */
const NAMES = "names";

function partOf(file, isPublic) {
  const name = file?.replace(/^src\/|\.ts$/g, "");
  // The bundler's own helpers come from no file.
  if (name === undefined || CORE_FILES.some((pattern) => pattern.test(name))) return CORE;
  if (isPublic) return NAMES;
  if (/^(value|redact)\//.test(name)) return "values";
  if (/^(match\/|report\/matcher)/.test(name)) return "match";
  return /^(harness\/|spec$|property$)/.test(name) ? "harness" : "failures";
}

/** Gives each statement its `part`. What a statement of the first two parts reads as it loads comes along with it. */
export function placeStatements(statements, publicNames) {
  const isPublic = ({ names }) => names.some((name) => publicNames.has(name));
  const placed = statements.map((statement) => ({ ...statement, part: partOf(statement.file, isPublic(statement)) }));
  const declaring = new Map(placed.flatMap((statement) => statement.names.map((name) => [name, statement])));
  for (const part of [CORE, NAMES]) {
    for (const statement of placed.toReversed()) {
      if (statement.part !== part) continue;
      for (const needed of statement.needs.flatMap((name) => declaring.get(name) ?? [])) {
        if (needed.part !== CORE) needed.part = part;
      }
    }
  }
  // A statement that declares nothing completes the one before it.
  for (const [index, statement] of placed.entries()) {
    if (statement.names.length === 0) statement.part = placed[index - 1].part;
  }
  return placed;
}
