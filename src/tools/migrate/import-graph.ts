// Which scripts of a project import which. An alias cannot be resolved without running a tool's settings, so it counts
// as an import of every file that fits it best.
import { groupBy } from "../../base/group-by";
import { fs, path } from "../../host/builtins";
import { realPath } from "../../host/files";
import { ancestors } from "../../host/paths";

const SPECIFIER = /\b(?:from|import|require|(?:import|require)Actual)\s*\(?\s*["']([^"'\n?]+)["'?]/g;

/** A file or a specifier without its extension and `/index`. TypeScript also lets `.js` stand for `.ts`. */
const moduleStem = (name: string): string => name.replace(/\.[cm]?[jt]sx?$/, "").replace(/[\\/]index$/, "");

const reversedSegments = (module: string): string[] => module.split(/[\\/#]/).reverse();

/**
 * Whether a specifier names a built-in module or an installed package. A workspace package does not count: it is a link
 * out of node_modules, and may lead to the project's own files.
 */
function isDependency(specifier: string, importer: string): boolean {
  if (process.getBuiltinModule("node:module").isBuiltin(specifier)) return true;
  const name = /^(@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? specifier;
  const installed = ancestors(path.dirname(importer))
    .map((folder) => path.join(folder, "node_modules", name))
    .find((folder) => fs.existsSync(folder));
  return installed !== undefined && realPath(installed).split(path.sep).includes("node_modules");
}

export class ImportGraph {
  /** The imports of all files, by the last name in the module's path. */
  private readonly imports: Map<string, Array<{ importer: string; specifier: string; module: string }>>;
  private readonly files: Map<string, string[]>;

  /** `isTest` breaks ties: where two files fit an alias equally well, the one that is not a test wins. */
  constructor(
    texts: ReadonlyMap<string, string>,
    private readonly isTest: (file: string) => boolean,
  ) {
    const imports = [...texts].flatMap(([importer, text]) =>
      [...text.matchAll(SPECIFIER)].map(([, specifier = ""]) => {
        const module = moduleStem(
          specifier.startsWith(".") ? path.resolve(path.dirname(importer), specifier) : specifier,
        );
        return { importer, specifier, module };
      }),
    );
    this.imports = groupBy(imports, ({ module }) => reversedSegments(module)[0] as string);
    this.files = groupBy(texts.keys(), (file) => reversedSegments(moduleStem(file))[0] as string);
  }

  private directImportersOf(file: string): string[] {
    const name = reversedSegments(moduleStem(file))[0] as string;
    const imports = (this.imports.get(name) ?? []).filter(({ importer, specifier, module }) => {
      if (specifier.startsWith(".")) return module === moduleStem(file);
      const fit = (each: string): number => {
        const names = reversedSegments(moduleStem(each));
        const shared = [...reversedSegments(module), undefined].findIndex((part, index) => part !== names[index]);
        return 2 * shared + (this.isTest(each) ? 0 : 1);
      };
      return (this.files.get(name) ?? []).every((each) => fit(each) <= fit(file)) && !isDependency(specifier, importer);
    });
    return imports.map(({ importer }) => importer);
  }

  /** The files that import `file`, directly or indirectly. */
  importersOf(file: string): string[] {
    const reached = new Set([file]);
    for (const each of reached) for (const importer of this.directImportersOf(each)) reached.add(importer);
    return [...reached].slice(1);
  }
}
