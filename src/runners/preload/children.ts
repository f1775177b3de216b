// Lets the preload adjust the environment of every process and thread that this one starts.
import type { WorkerOptions } from "node:worker_threads";
import type { Variables } from "./variables";

type Start = (...args: unknown[]) => unknown;

/** Changes `env`, which is a copy. `words` are the program and its arguments. */
export type Adjust = (env: Variables, words: readonly string[]) => void;

const children = process.getBuiltinModule("node:child_process");
const threads = process.getBuiltinModule("node:worker_threads");

/** `spawn`, `fork`, `exec` and `execFile` all end in this method. */
function adjustAsyncStarts(adjust: Adjust): void {
  const prototype = children.ChildProcess.prototype as unknown as { spawn: Start };
  prototype.spawn = new Proxy(prototype.spawn, {
    apply(spawn, self, [options]: [{ envPairs?: string[]; args?: string[] }]) {
      if (Array.isArray(options?.envPairs)) {
        // On Windows a name can start with "=".
        const env = Object.fromEntries(options.envPairs.map((pair) => pair.split(/(?<=.)=(.*)/s, 2)));
        adjust(env, options.args ?? []);
        options.envPairs = Object.entries(env).map(([name, value]) => `${name}=${value}`);
      }
      return spawn.call(self, options);
    },
  });
}

/** Node passes on inherited properties of an `env` option too. */
function copyEnv(env: Variables): Variables {
  const copy: Variables = {};
  for (const name in env) if (env[name] !== undefined) copy[name] = String(env[name]);
  return copy;
}

function adjustSyncStarts(adjust: Adjust): void {
  const functions = children as unknown as Record<string, Start>;
  for (const name of ["spawnSync", "execSync", "execFileSync"]) {
    functions[name] = new Proxy(functions[name] as Start, {
      apply(start, self, args: unknown[]) {
        const hasList = name !== "execSync" && (Array.isArray(args[1]) || (args[1] == null && args.length > 2));
        const place = hasList ? 2 : 1;
        const options = (args[place] ?? {}) as { env?: Variables };
        // Invalid options are passed on unchanged, for Node to report.
        if (typeof options !== "object" || Array.isArray(options)) return start.apply(self, args);
        const env = copyEnv(options.env || process.env);
        adjust(env, [args[0], (hasList && args[1]) || []].flat().map(String));
        return start.apply(self, Object.assign([...args], { [place]: { ...options, env } }));
      },
    });
  }
}

/**
 * Node checks NODE_OPTIONS more strictly for a thread that is given an `env`. So a thread without one gets the
 * variables through `process.env`, which Node copies before the constructor returns.
 */
function adjustThreads(adjust: (env: Variables) => void): void {
  const Worker = new Proxy(threads.Worker, {
    construct(target, [script, options]: [unknown, WorkerOptions?], subclass) {
      if (options?.env === threads.SHARE_ENV) return Reflect.construct(target, [script, options], subclass);
      const given = options?.env as Variables | undefined;
      const env = { ...(given ?? process.env) };
      adjust(env);
      if (given) return Reflect.construct(target, [script, { ...options, env }], subclass);
      const before = { ...process.env };
      Object.assign(process.env, env);
      try {
        return Reflect.construct(target, [script, options], subclass);
      } finally {
        for (const name of Object.keys(env)) if (!(name in before)) delete process.env[name];
        Object.assign(process.env, before);
      }
    },
  });
  Object.assign(threads, { Worker });
}

export function adjustChildren(forProcess: Adjust, forThread: (env: Variables) => void): void {
  adjustAsyncStarts(forProcess);
  adjustSyncStarts(forProcess);
  adjustThreads(forThread);
  process.getBuiltinModule("node:module").syncBuiltinESMExports();
}
