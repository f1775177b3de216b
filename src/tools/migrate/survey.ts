// One pass over the project, for what concerns the calls of other files: settings, set-up files and shared helpers.

import { errorCode } from "../../base/refusal";
import { decodeText } from "../../base/text-encoding";
import { path } from "../../host/builtins";
import { readBytes, statOf } from "../../host/files";
import { fastGlob } from "../../host/libraries";
import { isInside } from "../../host/paths";
import { displayPath, packageRoot } from "../../host/project";
import { MAY_HOLD_CALLS } from "./old-calls";
import { snapFileOf } from "./snap-file";

/** Something that holds for all the tests in a file or below a folder. */
interface Finding {
  scope: string;
  file: string;
}

const SCRIPTS = "**/*.{js,jsx,ts,tsx,cjs,mjs,cts,mts}";
const SETTINGS = "**/{package,jest.config}.json";
const HIDDEN_SETUP = "**/.{jest,vitest}/*.{js,ts}";
/** Dependencies and output, which can hold compiled copies of the tests. */
const NOT_SOURCE = ["**/node_modules", "**/{dist,coverage}", "**/*.d.ts"];

const SERIALIZERS =
  /\b(addSnapshotSerializer|setDefaultSnapshotSerializers)\s*\(|\bsnapshotSerializers["']?\s*:(?!\s*\[\s*\])|(import|require\(|preset["']?:|\[)\s*["'](jest-styled-components|jest-preset-angular)/;
const PASSES_SERIALIZERS = /\bconfigure\s*\([\s\S]*\bserializers\b/;
const REQUIRES_ASSERTIONS = /\bexpect\.hasAssertions\b|\brequireAssertions["']?\s*:\s*true/;
// A serializer has a method called `test` too, but that is never given a string.
const DECLARES_TESTS = /(?<![.\w])((it|describe|test\.\w+)(\.\w+)*\s*[(`]|test\(\s*["'`])/;
const NUMBERED_CALL = /\bto(Match|ThrowErrorMatching)Snapshot\b|\bassert\.snapshot\b/;
const SPECIFIER = /(?:\bfrom|\bimport|\brequire)\s*\(?\s*["']([^"'\n]+)["']/g;

/** What an import of the file would end in. Aliases make the rest of a specifier unknowable. */
function stemOf(file: string): string {
  const { name, dir } = path.parse(file);
  return name === "index" ? path.basename(dir) : name;
}

export class Survey {
  /** The files that may hold calls. */
  readonly candidates: string[] = [];
  private readonly serializers: Finding[] = [];
  private readonly passedOn: Finding[] = [];
  private readonly requirements: Finding[] = [];
  /** For each file that imports a shared helper, at any remove, that helper. */
  private readonly helpers = new Map<string, string>();

  /** `wanted` are the files and folders that the user asked for, which count even where they are hidden or output. */
  constructor(root: string, wanted: readonly string[]) {
    const options = { ignore: NOT_SOURCE, followSymbolicLinks: false, suppressErrors: true };
    const found = [...new Set([root, ...wanted])].flatMap((cwd) =>
      statOf(cwd)?.isDirectory()
        ? fastGlob()
            .sync([SCRIPTS, SETTINGS, HIDDEN_SETUP], { ...options, cwd })
            .map((file) => path.join(cwd, file))
        : cwd,
    );
    const importers = new Map<string, string[]>();
    const reached: Array<{ file: string; helper: string }> = [];
    for (const file of [...new Set(found)].sort()) {
      const text = this.read(file);
      if (!file.endsWith(".json") && MAY_HOLD_CALLS.test(text)) this.candidates.push(file);
      const isTest = DECLARES_TESTS.test(text);
      const finding = (): Finding => ({ file, scope: isTest ? file : packageRoot(path.dirname(file)) });
      if (SERIALIZERS.test(text)) this.serializers.push(finding());
      if (text.includes("test-better") && PASSES_SERIALIZERS.test(text)) this.passedOn.push(finding());
      if (!isTest && REQUIRES_ASSERTIONS.test(text)) this.requirements.push(finding());
      if (NUMBERED_CALL.test(text) && /\bexports?\b/.test(text) && !snapFileOf(file))
        reached.push({ file, helper: file });
      for (const [, specifier = ""] of text.matchAll(SPECIFIER)) {
        const target = specifier.startsWith(".") ? path.resolve(path.dirname(file), specifier) : specifier;
        const stem = stemOf(/\.[cm]?[jt]sx?$/.test(target) ? target : `${target}.js`);
        if (!importers.get(stem)?.push(file)) importers.set(stem, [file]);
      }
    }
    for (const { file, helper } of reached) {
      for (const importer of importers.get(stemOf(file)) ?? []) {
        if (this.helpers.has(importer)) continue;
        this.helpers.set(importer, helper);
        reached.push({ file: importer, helper });
      }
    }
  }

  private read(file: string): string {
    try {
      return decodeText(readBytes(file) ?? new Uint8Array()).text;
    } catch (error) {
      if (errorCode(error) === undefined) throw error;
      // It is listed with the reason when its turn comes.
      this.candidates.push(file);
      return "";
    }
  }

  /** A shared helper with snapshots of its own, if the file can reach one. */
  helperOf(file: string): string | undefined {
    const helper = this.helpers.get(file);
    return helper && displayPath(helper);
  }

  /** Why no call in the file can be converted, if none can. */
  obstacleFor(file: string): string | undefined {
    const holds = ({ scope }: Finding): boolean => isInside(scope, file);
    const serializers = this.passedOn.some(holds) ? undefined : this.serializers.find(holds);
    if (serializers) {
      return `${displayPath(serializers.file)} adds snapshot serializers: pass them to test-better's configure({ serializers }) first`;
    }
    const requirement = this.requirements.find(holds);
    return requirement && `${displayPath(requirement.file)} demands one of the runner's own assertions in every test`;
  }
}
