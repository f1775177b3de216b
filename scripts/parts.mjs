// Which file of dist/ each statement of the library goes into. A test file pays for all the code that it loads, so
// only the core is loaded at once, and each other part when a name in it is first used. A wrong choice here costs only
// time; test/whole/loading.test.ts holds it to the fast one.

/** The core is the main entry point itself, since Jest takes as long for a further file as for ten kilobytes. */
export const CORE = "index";

/** What a passing snapshot of text or plain data runs. The data that these mention comes along. */
const PASSING = {
  "host/builtins": "pick",
  "host/call-site": "CallSite scriptPath existingPath",
  "host/env": "env",
  "host/files": "quickRead",
  "host/paths": "onlyFramePath",
  "host/project": "packageRoot nearestWith holdsAny readManifest",
  "host/run": "firstRead loadOf isCurrent currentJob cachedModule",
  "host/shared-state": "sharedState allStates",
  "host/source-map": "diskMapOf forgetDiskMap find",
  "host/stack": "captureRawFrames rawFrames currentHook",
  "inline/literal": "standsFor pastBlanks",
  "pending/folder": "pendingFolder movedFolder",
  "pending/recorder": "Recorder addPatchNames",
  "snapshot/assert": "run assertNamed assertInline",
  "snapshot/assertions": "assertSnapshot assertInlineSnapshot",
  "snapshot/caller": "callerOf findCaller Caller",
  "snapshot/capture": "captureValue formatOf isThenable PlainCapture",
  "snapshot/file-format": "printSnapshotFile encodeSnapshot withoutFinalNewlines",
  "snapshot/file-name": "snapshotFolder filePrefix fileSuffix",
  "snapshot/inline-slot": "InlineSlot",
  "snapshot/judge": "judge pass firstSightingOf",
  "snapshot/mode": "requestedMode",
  "snapshot/named-slot": "NamedSlot checkName",
  "snapshot/package-settings": "packageSettings",
  "snapshot/put-off": "putOff",
  "snapshot/scope": "currentScope",
  "snapshot/settings": "currentSettings",
  "snapshot/sightings": "firstSighting noteSighting",
  "value/formats/output": "indent",
  "value/formats/plain-yaml": "printPlainYaml write writeItems scalar shapeOf",
  "value/formats/yaml-scalar": "yamlString isAmbiguous yamlLines yamlPrimitive",
  "value/quote": "quote",
  "value/kinds/object": "isPlainPrototype mayBeMarkup",
  "value/tags": "className",
  "value/tree": "sameKeys",
};

/** The core loads the other parts with these. */
const LOADER = ["lazyLibrary", "withRealFs", "__require"];

/** The constants of these files hold the host as it is before any test has run, and so must not wait. */
const TAKEN_AT_LOAD = /^host\/(builtins|project|run|run-log|runtime|stack)$/;

/** The main entry point's own functions and objects, all of which `import` needs at once. */
const NAMES = "names";

/** The first that fits. `common` is what any other assertion may need, and the bundler's own helpers. */
const BY_FILE = [
  [/^snapshot\/(describe|record|tree-json|volatile-hint|file-content|slot)$/, "failures"],
  [/^(host\/|snapshot\/|report\/raise$|inline\/literal$|pending\/(folder|recorder)$|$)/, "common"],
  [/^value\/(limits|quote|tree|formats\/(plain-yaml|yaml-scalar|output)|kinds\/object)$/, "common"],
  [/^(value|redact)\//, "values"],
  [/^(match\/|report\/matcher)/, "match"],
  [/^(harness\/|spec$|property$)/, "harness"],
  [/^/, "failures"],
];

/** What a statement of these parts reads as it loads comes along with it, unless an earlier one has it. */
const SELF_CONTAINED = [CORE, NAMES, "common"];

function passingStatements(statements) {
  return Object.entries(PASSING).flatMap(([file, names]) =>
    names.split(" ").map((name) => {
      // The bundler numbers the names that two files share.
      const found = statements.find((each) => each.file === file && each.names[0]?.replace(/\d+$/, "") === name);
      if (found === undefined) throw new Error(`scripts/parts.mjs lists ${name}, which src/${file}.ts does not have`);
      return found;
    }),
  );
}

/** Gives each statement its `part`. */
export function placeStatements(statements, publicNames) {
  const passing = new Set(passingStatements(statements));
  const mentioned = new Set([...passing].flatMap(({ mentions }) => mentions));
  const isCore = ({ file, names, kind, isConstant }) =>
    LOADER.includes(names[0]) ||
    (kind === "data" && (names.some((name) => mentioned.has(name)) || (isConstant && TAKEN_AT_LOAD.test(file))));
  const placed = statements.map((statement) => {
    const isPublic = statement.names.some((name) => publicNames.has(name));
    const otherwise = isPublic ? NAMES : BY_FILE.find(([pattern]) => pattern.test(statement.file))[1];
    const part = passing.has(statement) || isCore(statement) ? CORE : otherwise;
    return { ...statement, part, isEager: passing.has(statement) && statement.kind === "function" };
  });
  const declaring = new Map(placed.flatMap((statement) => statement.names.map((name) => [name, statement])));
  for (const [rank, part] of SELF_CONTAINED.entries()) {
    for (const statement of placed.toReversed()) {
      if (statement.part !== part) continue;
      for (const needed of statement.needs.flatMap((name) => declaring.get(name) ?? [])) {
        if (!SELF_CONTAINED.slice(0, rank).includes(needed.part)) needed.part = part;
      }
    }
  }
  // A statement that declares nothing completes the one before it.
  for (const [index, statement] of placed.entries()) {
    if (statement.names.length === 0) statement.part = placed[index - 1].part;
  }
  return placed;
}
