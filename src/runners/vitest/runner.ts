import type { Preload, Runner } from "../runner";

type Hook = typeof import("./hook");

/** The folder of Vitest's code, if this process is its command. */
function chunksFolder(): string | undefined {
  const [fs, path] = [process.getBuiltinModule("node:fs"), process.getBuiltinModule("node:path")];
  const [, script = ""] = process.argv;
  if (!/vitest/.test(script) || !fs.existsSync(script)) return undefined;
  const [, home] = /^(.*)[\\/](?:vitest\.mjs|dist[\\/]cli\.js)$/.exec(fs.realpathSync(script)) ?? [];
  return home && [path.join(home, "dist", "chunks")].find((folder) => fs.existsSync(folder));
}

/** Vitest is made of ES modules, whose loading cannot be watched cheaply. So its main class is imported ahead of it. */
function watch({ loadHook }: Preload): void {
  const { env } = process;
  const folder = chunksFolder();
  for (const name of folder ? process.getBuiltinModule("node:fs").readdirSync(folder) : []) {
    if (!/^cli-api\..*js$/.test(name)) continue;
    import(process.getBuiltinModule("node:url").pathToFileURL(`${folder}/${name}`).href).then(
      (exported) => loadHook<Hook>().wrapVitestStart(exported),
      () => {}, // Vitest's own import fails in the same way, and reports it.
    );
  }
  // Vitest sets this variable when it starts, and its workers inherit it.
  if (env.VITEST !== undefined) return;
  process.on("exit", () => {
    const isHooked = Symbol.for("test-better.vitest") in globalThis;
    if (env.VITEST && !isHooked) loadHook<Hook>().recordProblem("vitest", "it was not started by its own command");
  });
}

export const vitest: Runner = {
  name: "vitest",
  title: "Vitest",
  package: "vitest",
  commands: ["vitest"],
  oldest: "3.0.0",
  dialect: "vitest",
  watch,
};
