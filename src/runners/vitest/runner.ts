import type { Preload, Runner } from "../runner";
import { files } from "./files";

type Hook = typeof import("./hook");

const fs = (): typeof import("node:fs") => process.getBuiltinModule("node:fs");

/** The file of Vitest that is adding a listener to `process`, if it is the one that sets up a main process. */
function callingChunk(): string | undefined {
  const { prepareStackTrace, stackTraceLimit } = Error;
  try {
    Object.assign(Error, { stackTraceLimit: 20, prepareStackTrace: (_: Error, frames: unknown) => frames });
    const frames = new Error().stack as unknown as NodeJS.CallSite[];
    const url = frames.find((frame) => frame.getFunctionName() === "registerUnhandledRejection")?.getFileName();
    return url?.startsWith("file:") && url.includes("/dist/chunks/") && url.includes("vitest") ? url : undefined;
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}

interface Startable {
  config: { watch?: boolean };
  start(...filters: unknown[]): unknown;
}

/** Turns off watch mode for programs that start Vitest through its API. The command gets `--run` instead. */
function runOnce(exported: object): void {
  const main = Object.values(exported).find((each) => typeof each === "function" && each.name === "Vitest");
  const start: Startable["start"] | undefined = main?.prototype.start;
  if (start === undefined) return;
  main.prototype.start = function (this: Startable, ...filters: unknown[]): unknown {
    this.config.watch = false;
    return start.apply(this, filters);
  };
}

/**
 * Vitest is made of ES modules, whose loading cannot be watched cheaply. But however it was started, its constructor
 * listens for unhandled rejections, and then it spends long enough on its settings for its class to be imported.
 */
function notice({ claim, allowsHook, loadHook }: Preload): void {
  const { fileURLToPath } = process.getBuiltinModule("node:url");
  const onListener = (event: string | symbol): void => {
    const chunk = event === "unhandledRejection" ? callingChunk() : undefined;
    if (chunk === undefined) return;
    process.off("newListener", onListener);
    if (!claim(fileURLToPath(chunk))) return;
    for (const name of fs().readdirSync(new URL(".", chunk))) {
      if (!/^cli-api\..*js$/.test(name)) continue;
      import(new URL(name, chunk).href).then((exported) => {
        runOnce(exported);
        if (allowsHook()) loadHook<Hook>().wrapVitestStart(exported);
      });
    }
  };
  (process as NodeJS.EventEmitter).on("newListener", onListener);
}

export const vitest: Runner = {
  name: "vitest",
  title: "Vitest",
  package: "vitest",
  workerPackages: ["tinypool"],
  commands: ["vitest"],
  oldest: "3.0.0",
  calls: /\.to(?:Match|Throw)\w*(?:Snapshot|Screenshot)\(/,
  files,
  updateFlags: ["-u", "--update"],
  notice,
};
