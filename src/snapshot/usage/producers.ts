// Whether a file can produce a snapshot's name. A snapshot belongs to the file that holds the call, but the call can go
// by a name that any other file gave to the function, so the answer takes the whole workspace.

import { isForeseen, Refusal, reasonOf } from "../../base/refusal";
import type { OnProgress, Reporter } from "../../base/reporter";
import { decodeText } from "../../base/text-encoding";
import { fitsPattern, type WildcardPattern } from "../../base/wildcards";
import { fileSuffixes } from "../../formats/file-name";
import { fs, path } from "../../host/builtins";
import { readBytes, realPath } from "../../host/files";
import { ancestors, whyOffLimits } from "../../host/paths";
import { fromHere } from "../../host/project";
import { SourceFile } from "../../inline/source-file";
import { NAMERS, type Namers, type Naming, namingOf, type Producer } from "./naming";
import { isCode, type ProjectTree } from "./project-tree";

/** The snapshot in question. An assertion finds its file by `suffix` alone. `name` is known if the suffix or the header spells it. */
export interface WantedSnapshot {
  suffix: string;
  name: string | undefined;
}

export interface Doubt {
  reason: string;
  /** A call in the file spells out exactly this name. */
  isLiteral?: boolean;
}

function fits(pattern: WildcardPattern, { suffix, name }: WantedSnapshot): boolean {
  if (pattern.length === 1) return fileSuffixes(pattern[0] as string).includes(suffix);
  return name === undefined || fitsPattern(pattern, name);
}

/** Returns the reason if the file cannot be read, and undefined if it mentions none of the `words`. */
function readNaming(file: string, namers: Namers, words?: readonly string[]): Naming | string | undefined {
  try {
    if (!isCode(file)) throw new Refusal("it is not JavaScript or TypeScript");
    const content = decodeText(readBytes(file) ?? fs.readFileSync(file));
    if (words && !words.some((word) => content.text.includes(word))) return undefined;
    return namingOf(new SourceFile(file, content), namers);
  } catch (error) {
    if (!isForeseen(error)) throw error;
    return `${fromHere(file)} cannot be read: ${reasonOf(error)}`;
  }
}

/** Whether a module lies outside the surveyed files, and so may export a snapshot function under any name. */
function isUnseenHelper(module: string, file: string, workspace: string): boolean {
  const isUnseen = (place: string): boolean => whyOffLimits(realPath(workspace), realPath(place)) !== undefined;
  if (module.startsWith(".")) return isUnseen(path.resolve(path.dirname(file), module));
  const name = /^(?:@[\w.-]+\/)?\w[\w.-]*(?=\/|$)/.exec(module)?.[0];
  if (name === undefined || name === "test-better") return false;
  const manifests = ancestors(path.dirname(file)).map((each) => path.join(each, "node_modules", name, "package.json"));
  const manifest = manifests.find((each) => fs.existsSync(each));
  return manifest !== undefined && isUnseen(manifest) && readBytes(manifest)?.includes('"test-better"') === true;
}

export class Producers {
  private namers = NAMERS;
  private readonly namings = new Map<string, Naming | string | undefined>();
  private surveyed: { escape?: string; tails: Array<[string, Producer]> } | undefined;

  constructor(
    private readonly tree: ProjectTree,
    private readonly usesBun: boolean,
    private readonly reporter: Reporter | undefined,
  ) {}

  /** Looks at this file alone, with the aliases of the snapshot functions that are known so far. */
  inFile(file: string, wanted: WantedSnapshot): Doubt | undefined {
    if (this.namings.get(file) === undefined) this.namings.set(file, readNaming(file, this.namers));
    const naming = this.namings.get(file) as Naming | string;
    if (typeof naming === "string") return { reason: naming };
    const fitting = naming.producers.filter(({ pattern }) => fits(pattern, wanted));
    const literal = fitting.find(({ pattern }) => pattern.length === 1);
    if (literal) return { reason: `${fromHere(file)}:${literal.line} names it`, isLiteral: true };
    if (fitting[0]) return { reason: `${fromHere(file)}:${fitting[0].line} computes a name that may be this one` };
    const line = naming.passed.get(wanted.name ?? "");
    return line === undefined ? undefined : { reason: `${fromHere(file)}:${line} hands its name to a function` };
  }

  /** Whether a call that was found in the file can produce the name. */
  isWritten(file: string, wanted: WantedSnapshot): boolean {
    const naming = this.namings.get(file);
    return typeof naming === "object" && naming.producers.some(({ pattern }) => fits(pattern, wanted));
  }

  /** Returns undefined only if the file provably cannot produce the name. */
  doubt(file: string, wanted: WantedSnapshot): Doubt | undefined {
    const own = this.inFile(file, wanted);
    if (own !== undefined) return own;
    this.surveyed ??= this.survey();
    const { escape: escaped, tails } = this.surveyed;
    const byAlias = this.inFile(file, wanted);
    if (byAlias !== undefined) return byAlias;
    if (escaped !== undefined) return { reason: escaped };
    const { modules } = this.namings.get(file) as Naming;
    const helper = [...modules].find((module) => isUnseenHelper(module, file, this.tree.workspace));
    if (helper !== undefined) return { reason: `${fromHere(file)} loads ${helper}, which may assert snapshots for it` };
    // Bun leaves a tail call out of the stack, so a helper's snapshot belongs to the file that called the helper.
    const [other, tail] =
      ((this.usesBun || modules.has("bun:test")) && tails.find(([, { pattern }]) => fits(pattern, wanted))) || [];
    return other && tail
      ? { reason: `under Bun the tail call at ${fromHere(other)}:${tail.line} may name it` }
      : undefined;
  }

  /** Reads every file that mentions a snapshot function, and repeats that for each new alias that it finds. */
  private survey(): NonNullable<Producers["surveyed"]> {
    const files = [...new Set([...this.tree.code(), ...this.namings.keys()])];
    for (let known = 0; known < this.namers.length; ) {
      const words = this.namers.slice(known).map(([name]) => name);
      // `library[name]` can reach a snapshot function without spelling its name.
      if (known === 0) words.push("test-better");
      known = this.namers.length;
      const readAll = (report?: OnProgress): void => {
        for (const [index, file] of files.entries()) {
          report?.(index, files.length);
          const naming = readNaming(file, this.namers, words);
          if (naming !== undefined) this.namings.set(file, naming);
        }
      };
      if (this.reporter) this.reporter.progress("reading source files", readAll);
      else readAll();
      const found = [...this.namings.values()].flatMap((naming) => (typeof naming === "object" ? naming.exported : []));
      this.namers = [...new Map([...this.namers, ...found].map((namer) => [namer.join(), namer])).values()];
    }
    const all = [...this.namings];
    const escapes = all.flatMap(([file, naming]) => {
      if (typeof naming === "string") return isCode(file) ? naming : [];
      return naming?.escape
        ? `${fromHere(file)}:${naming.escape} hands on a snapshot function, so any call may be one`
        : [];
    });
    const tails = all.flatMap(([file, naming]) =>
      (typeof naming === "object" ? naming.producers : []).flatMap(
        (each): Array<[string, Producer]> => (each.isTail ? [[file, each]] : []),
      ),
    );
    return { escape: escapes[0], tails };
  }
}
