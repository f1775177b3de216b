// One pass over the project, for what concerns the calls of other files: settings, set-up files and shared helpers.

import { groupBy } from "../../base/group-by";
import { errorCode } from "../../base/refusal";
import { decodeText } from "../../base/text-encoding";
import { path } from "../../host/builtins";
import { readBytes, statOf } from "../../host/files";
import { picomatch } from "../../host/libraries";
import { isInside, portablePath } from "../../host/paths";
import { displayPath, packageRoot } from "../../host/project";
import { walkProject } from "../../host/walk";
import { ImportGraph } from "./import-graph";
import { MAY_HOLD_CALLS } from "./old-calls";
import { countEntries, isSnapText, snapFileOf } from "./old-snap-file";
import { ownersOf } from "./other-configs";
import { addsSerializers, type Serializers, serializersIn } from "./serializer-advice";

/** A setting found in `file`. It applies to all the tests in `scope`, which is that file or a folder. */
interface ScopedSetting {
  scope: string;
  file: string;
}

/** Why no call of a file can be converted, and the paragraphs that say what to do about it. */
export interface Obstacle {
  reason: string;
  advice: string[];
}

const SOURCES = ["**/*.{js,jsx,ts,tsx,cjs,mjs,cts,mts}", "**/{package,jest*}.json", "**/.{jest,vitest}/*.{js,ts}"];
const SNAP_FILES = ["**/*snap*", "**/*snap*/**/*.{js,jsx,ts,tsx}", "**/.*snap*/**"];
/** Output, which can hold compiled copies of the tests, and hidden names that none of the patterns above can match. */
const NOT_SOURCE = /^(dist|coverage)$|\.(d\.ts|png)$|^\.(?!(jest|vitest)$|.*snap)/;

const PASSES_SERIALIZERS = /[cC]onfigure\w*\s*\([\s\S]*\bserializers\b/;
const REQUIRES_ASSERTIONS = /\bexpect\.hasAssertions\b|\brequireAssertions["']?\s*:\s*true/;
const MOVES_SNAPSHOTS = /\b(resolveSnapshotPath|snapshotResolver|snapshotEnvironment)\b/;
const DEFAULT_PLACE = /[\\/]__snapshots__[\\/][^\\/]+\.[cm]?[jt]sx?\.snap$/;
// Matches a test declaration. `test(` must be followed by a string, since a serializer has a `test` method too.
const DECLARES_TESTS = /(?<![.\w])((it|describe|test\.\w+)(\.\w+)*\s*[(`]|test\(\s*["'`])/;
const NUMBERED_CALL = /\bto(Match|ThrowErrorMatching)Snapshot\b|\bassert\.snapshot\b/;

function filesBelow(folders: readonly string[], patterns: string[]): string[] {
  const matches = picomatch()(patterns);
  const found = folders.flatMap((folder) => {
    if (!statOf(folder)?.isDirectory()) return folder;
    const entries = [...walkProject(folder, ({ name }) => NOT_SOURCE.test(name))];
    return entries.flatMap(({ file, kind }) => (kind === "file" && matches(portablePath(folder, file)) ? file : []));
  });
  return [...new Set(found)].sort();
}

/** Returns undefined for a file that cannot be read. */
function textIn(file: string): string | undefined {
  try {
    return decodeText(readBytes(file) ?? new Uint8Array()).text;
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return undefined;
  }
}

export class Survey {
  /** The requested files that may hold calls. Unreadable files are included, so that they are reported. */
  readonly candidates: string[] = [];
  /** How many entries the snapshot files of the wanted files hold. */
  readonly entryCount: number;
  private readonly texts = new Map<string, string>();
  private readonly tests = new Set<string>();
  private readonly serializers: Array<ScopedSetting & Serializers> = [];
  private readonly passedOn: ScopedSetting[] = [];
  private readonly requirements: ScopedSetting[] = [];
  /** Maps each file to a file with numbered snapshots that it imports, directly or indirectly. */
  private readonly helpers = new Map<string, string>();
  /** The reverse: maps a file with numbered snapshots to an importer that has a snapshot file. */
  private readonly importers = new Map<string, string>();
  private readonly others: Map<string, Array<{ file: string; isCertain: boolean }>>;

  /**
   * `wanted` are the files and folders that the user asked for. They are read even if they are hidden or build output.
   */
  constructor(root: string, wanted: readonly string[]) {
    const isWanted = (file: string): boolean => wanted.some((each) => isInside(each, file));
    for (const file of filesBelow([...new Set([root, ...wanted])], SOURCES)) {
      const text = textIn(file);
      if (text !== undefined && isSnapText(text)) continue;
      const mayHoldCalls = text === undefined || (!file.endsWith(".json") && MAY_HOLD_CALLS.test(text));
      if (mayHoldCalls && isWanted(file)) this.candidates.push(file);
      this.note(file, text ?? "");
    }
    this.followImports();
    const inDefaultPlace = new Map<string, string>();
    for (const owner of this.texts.keys()) {
      const file = snapFileOf(owner);
      if (file !== undefined) inDefaultPlace.set(file, owner);
    }
    const others = this.otherSnapFiles(root, inDefaultPlace);
    this.others = groupBy(others, ({ owner }) => owner);
    const counted = new Set([
      ...[...inDefaultPlace].flatMap(([file, owner]) => (isWanted(owner) ? file : [])),
      ...others.flatMap(({ file, owner }) => (isWanted(owner) ? file : [])),
    ]);
    this.entryCount = [...counted].reduce((count, file) => count + countEntries(textIn(file) ?? ""), 0);
  }

  private note(file: string, text: string): void {
    this.texts.set(file, text);
    const isTest = DECLARES_TESTS.test(text);
    if (isTest) this.tests.add(file);
    const finding = (): ScopedSetting => ({ file, scope: isTest ? file : packageRoot(path.dirname(file)) });
    if (addsSerializers(text)) this.serializers.push({ ...finding(), ...serializersIn(file, text) });
    if (text.includes("test-better") && PASSES_SERIALIZERS.test(text)) this.passedOn.push(finding());
    if (!isTest && REQUIRES_ASSERTIONS.test(text)) this.requirements.push(finding());
  }

  /** Imports matter because a runner stores a snapshot beside the running test file, whichever file holds the call. */
  private followImports(): void {
    const graph = new ImportGraph(this.texts, (file) => this.tests.has(file));
    for (const [file, text] of this.texts) {
      // Vitest runs the tests in a source file only when that file is not imported.
      if (!NUMBERED_CALL.test(text) || text.includes("import.meta.vitest")) continue;
      for (const importer of graph.importersOf(file)) {
        if (!this.helpers.has(importer)) this.helpers.set(importer, file);
        if (!this.importers.has(file) && snapFileOf(importer)) this.importers.set(file, importer);
      }
    }
  }

  private otherSnapFiles(
    root: string,
    inDefaultPlace: ReadonlyMap<string, string>,
  ): Array<{ file: string; owner: string; isCertain: boolean }> {
    // Without such a setting, an unowned file in the default place was left behind by a deleted test file.
    const isMoved = [...this.texts.values()].some((text) => MOVES_SNAPSHOTS.test(text));
    const files = filesBelow([root], SNAP_FILES).filter(
      (file) => !inDefaultPlace.has(file) && (isMoved || !DEFAULT_PLACE.test(file)) && isSnapText(textIn(file) ?? ""),
    );
    const tests = [...new Set([...this.tests, ...inDefaultPlace.values()])];
    return files.flatMap((file) =>
      ownersOf(file, tests).map((owner, _, owners) => ({ file, owner, isCertain: owners.length === 1 })),
    );
  }

  /** A file with numbered snapshots that this file imports, if any. */
  helperOf(file: string): string | undefined {
    const helper = this.helpers.get(file);
    return helper && displayPath(helper);
  }

  /** Another test file that can hold snapshots of this one's calls. */
  importerOf(file: string): string | undefined {
    const importer = this.importers.get(file);
    return importer && displayPath(importer);
  }

  /** The snapshot files outside the default place that can be this test file's. */
  othersOf(file: string): ReadonlyArray<{ file: string; isCertain: boolean }> {
    return this.others.get(file) ?? [];
  }

  obstacleFor(file: string): Obstacle | undefined {
    const holds = ({ scope }: ScopedSetting): boolean => isInside(scope, file);
    // A set-up file's `configure` covers a test file's own serializers only if it names them.
    const isPassedOn = ({ file: adder, scope, added }: ScopedSetting & Serializers): boolean =>
      this.passedOn.some(
        (each) =>
          holds(each) &&
          (scope !== file || each.file === adder || added.every((code) => this.texts.get(each.file)?.includes(code))),
      );
    const all = this.serializers.filter(holds).sort((a, b) => a.scope.length - b.scope.length);
    const missing = all.filter((each) => !isPassedOn(each));
    if (missing[0]) {
      const reason = `${displayPath(missing[0].file)} adds snapshot serializers: pass them to test-better's configure({ serializers }) first`;
      const advice = missing.map((each) => {
        const others = all.slice(0, all.indexOf(each)).map(({ file }) => displayPath(file));
        return others.length === 0
          ? each.advice
          : `${each.advice}\n  // Name those of ${others.join(" and ")} too: this list replaces an earlier one.`;
      });
      return { reason, advice };
    }
    const requirement = this.requirements.find(holds);
    if (requirement === undefined) return undefined;
    const reason = `${displayPath(requirement.file)} demands one of the runner's own assertions in every test`;
    return { reason, advice: ["Remove that demand first."] };
  }
}
