// Reads an environment variable. Tests replace, empty and stub `process.env` to try their own code, and that must not
// change what a snapshot does.
import { runState } from "./run/state";
import { isBun, isDeno } from "./runtime";

export type Env = (name: string) => string | undefined;

type Variables = Record<string, string | undefined>;

/** This library's own variables, which a test may change while it runs. */
const OWN_VARIABLES = /^(UPDATE_SNAPSHOTS|(TURBO_)?TB_.*|NO_COLOR|FORCE_COLOR)$/;

/**
 * The environment that the process started with. Once `process.env` is replaced, only Node's diagnostic report has it.
 */
function fromSystem(): Variables {
  const report: NodeJS.ProcessReport & { excludeNetwork?: boolean } = process.getBuiltinModule("node:process").report;
  const { excludeNetwork } = report;
  try {
    // The report would otherwise look up the name of every open socket's peer.
    report.excludeNetwork = true;
    return (report.getReport() as { environmentVariables?: Variables }).environmentVariables ?? {};
  } catch {
    return {};
  } finally {
    report.excludeNetwork = excludeNetwork;
  }
}

/** Hardly any process starts without a `PATH`, so an environment that lacks it was replaced or emptied. */
const isEmptied = (variables: Variables): boolean => variables.PATH === undefined;

const first = runState.part<{ object?: Variables; copy?: Variables; system?: Variables }>("env", {});

// Deno asks for a permission to list the variables.
if (first.object === undefined && !isDeno) {
  first.object = process.env;
  first.system = isEmptied(first.object) ? fromSystem() : undefined;
  first.copy = { ...first.system, ...first.object };
}

/**
 * This library's own variables follow what a test sets or deletes, and survive a replaced `process.env`. Any other
 * variable, such as `CI`, keeps the value that it had when the library loaded, if it had one.
 */
function readVariable(name: string): string | undefined {
  const { object, copy } = first;
  const atLoad = copy?.[name];
  if (atLoad !== undefined && !OWN_VARIABLES.test(name)) return atLoad;
  try {
    const current = process.env ?? {};
    const value = current[name] ?? (current === object ? undefined : object?.[name]);
    if (value !== undefined || atLoad === undefined || !isEmptied(object as Variables)) return value;
    // `process.env` has no `PATH`. If it had none at load either, then a test may have deleted just this variable, so
    // we use the value that the process started with.
    return first.system ? first.system[name] : atLoad;
  } catch {
    return undefined; // Deno throws on a variable that it may not read.
  }
}

// Turborepo hides most variables from its tasks, so `tb` sends copies under names that it lets through.
const underTurborepo = Boolean(readVariable("TURBO_HASH"));

// The preload of `tb` moves the run's variables out of a runner's `process.env` to here, so that processes started by a
// test do not inherit them.
const withdrawn = runState.part<Variables>(
  "withdrawn",
  Reflect.get(process, Symbol.for("test-better.variables")) ?? {},
);

/** `bun test` and `deno test` keep the run's variables, so a Node process that one of their tests starts ignores them. */
const isMeantForOthers = (name: string): boolean =>
  name.startsWith("TB_RUN_") && !isBun && !isDeno && /^(bun|deno)$/.test(readVariable("TB_WORKER_OF") ?? "");

/** Reads an environment variable. */
export function env(name: string): string | undefined {
  if (isMeantForOthers(name)) return undefined;
  return withdrawn[name] ?? readVariable(name) ?? (underTurborepo ? readVariable(`TURBO_TB_${name}`) : undefined);
}
