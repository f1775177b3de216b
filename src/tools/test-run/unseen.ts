// The snapshots of a run that `tb` did not see: whose they are, why, and what to do instead.
import { isOlder } from "../../base/version";
import { fs, path } from "../../host/builtins";
import { quickRead } from "../../host/files";
import { tbHint } from "../../host/package-manager";
import { ancestors } from "../../host/paths";
import { projectFiles, readManifest } from "../../host/project";
import type { RunnerHookEvent } from "../../runners/events";
import { RUNNERS, runnerNamed } from "../../runners/registry";
import type { LaunchEvent, Runner } from "../../runners/runner";
import { hasHook } from "./as-on-ci";
import { callsOf, workspaceLines } from "./script-lines";

export interface Unseen {
  /** One sentence that names the runner and the cause. */
  cause: string;
  wayOut: string;
  /** A hook should have seen these snapshots and did not, so the run is no pass. */
  fails: boolean;
}

export interface Evidence {
  root: string;
  command: readonly string[];
  starts: ReadonlyArray<Extract<LaunchEvent, { type: "runner-start" }>>;
  hooks: ReadonlyArray<RunnerHookEvent & { wayOut?: string }>;
  /** The test files on which a hook has reported. */
  reported: ReadonlySet<string>;
  /** Nothing at all reached `tb`, so the command may have hidden any runner. */
  isSilent: boolean;
  passed: boolean;
}

/** The first of `runners` whose snapshots are used below `folder`. A snapshot file that names its runner counts most. */
function userOfSnapshots(runners: readonly Runner[], folder: string, except?: ReadonlySet<string>): Runner | undefined {
  let caller: Runner | undefined;
  for (const file of runners.length > 0 ? projectFiles(folder) : []) {
    if (!/\.(snap|[cm]?[jt]sx?)$/.test(file) || except?.has(file)) continue;
    const text = quickRead(file) ?? "";
    const named = runners.find(({ title }) => text.startsWith(`// ${title} Snapshot`));
    const callers = runners.filter(({ calls }) => calls?.test(text));
    const imported = callers.find((each) => new RegExp(`["'](${each.package ?? `${each.name}:test`})["']`).test(text));
    if (named ?? imported) return named ?? imported;
    caller ??= callers[0];
    if (caller && runners.length === 1) break;
  }
  return caller;
}

const usesSnapshots = (runner: Runner, folder: string, except?: ReadonlySet<string>): boolean =>
  userOfSnapshots([runner], folder, except) !== undefined;

function throughGit({ updateFlags, updateNote }: Runner): string {
  const flag = updateFlags ? `\`${updateFlags[0]}\`` : "that library's update switch";
  const advice = `To review them, run the tests without tb and with ${flag}, then ${tbHint("diff")} or ${tbHint("review --base HEAD")}.`;
  return updateNote ? `${advice}\n${updateNote}` : advice;
}

const leftTo = (runner: Runner, reason: string, fails: boolean, wayOut = throughGit(runner)): Unseen => ({
  cause: `${runner.title}'s own snapshots were left to ${runner.title}, since ${reason}.`,
  wayOut,
  fails,
});

function outOfReach(runner: Runner): Unseen {
  const whose = runner.updateFlags
    ? `${runner.title} keeps its snapshots`
    : `Under ${runner.title}, a library keeps snapshots`;
  return { cause: `${whose} out of tb's reach, so tb did not see them.`, wayOut: throughGit(runner), fails: false };
}

function hookLost(runner: Runner, passed: boolean, fails: boolean): Unseen {
  const reason = "tb's hook was not loaded through NODE_OPTIONS";
  const way =
    "The hook needs Node 20.19, and a container or task runner must pass on NODE_OPTIONS and the TB_ variables.";
  const unseen = leftTo(runner, reason, fails, `${way}\n${throughGit(runner)}`);
  if (passed) return unseen;
  return {
    ...unseen,
    cause: `tb saw none of ${runner.title}'s snapshots: the command stopped before it, or ${reason}.`,
  };
}

function isInstalled(name: string, from: string): boolean {
  const { dependencies, devDependencies } = readManifest(from);
  const isListed = name in { ...Object(dependencies), ...Object(devDependencies) };
  return isListed || ancestors(from).some((folder) => fs.existsSync(path.join(folder, "node_modules", name)));
}

/** Looks at the runners that the preload saw start: one may be too old, have no hook, or use an add-on without one. */
function unseenOfStarted({ starts, reported }: Evidence): Unseen[] {
  const distinct = [...new Map(starts.map((start) => [JSON.stringify(start), start])).values()];
  const hasHookedRunner = reported.size > 0;
  return distinct.flatMap(({ runner: name, version, folder }) => {
    const runner = runnerNamed(name);
    if (runner === undefined) return [];
    const { oldest, title } = runner;
    if (oldest && version && isOlder(version, oldest) && usesSnapshots(runner, folder)) {
      const reason = `its version is ${version}, and the oldest that tb works with is ${title} ${oldest}`;
      // The run does not fail for node:test, whose tests may skip their snapshots on an old Node.
      return leftTo(runner, reason, runner.package !== undefined);
    }
    // An add-on is loaded inside the tests, where no preload sees it.
    const addOns = RUNNERS.filter((each) => !hasHook(each) && each.addsTo === name && isInstalled(each.name, folder));
    const found = addOns.filter((each) => usesSnapshots(each, folder));
    // A snapshot library under Mocha, say, has the same calls as Jest. If both ran, the files cannot tell whose they are.
    const canTell = runner.updateFlags !== undefined || !hasHookedRunner;
    if (!hasHook(runner) && canTell && usesSnapshots(runner, folder, reported)) found.push(runner);
    return found.map(outOfReach);
  });
}

/** Looks in the scripts and the project's files for runners that the preload never saw start. */
function unseenOfUndetected({ root, command, starts, hooks, reported, isSilent, passed }: Evidence): Unseen[] {
  const met = new Set([...starts, ...hooks].map(({ runner }) => runner));
  const unmet = RUNNERS.filter(
    ({ name, commands, updateFlags }) => !met.has(name) && commands.length > 0 && updateFlags,
  );
  const lines = workspaceLines(root, command);
  const named = unmet.filter((runner) => callsOf(runner, lines).length > 0);
  const suspects =
    named.length > 0 || !isSilent
      ? named.filter((runner) => usesSnapshots(runner, root, reported))
      : [userOfSnapshots(unmet, root) ?? []].flat();
  return suspects.flatMap((runner) => {
    if (!hasHook(runner)) return outOfReach(runner);
    // If another runner did report, the script may simply have skipped this one, so the run does not fail.
    return hookLost(runner, passed, passed && met.size === 0);
  });
}

/** Reports the hooks that were loaded, but had to leave snapshots to their runner. */
function unseenOfHookProblems({ root, starts, hooks }: Evidence): Unseen[] {
  // Where an add-on runs the tests in a runner's place, that add-on is the cause, and `unseenOfStarted` names it.
  const replaced = starts.map(({ runner }) => runnerNamed(runner)?.replaces);
  return hooks.flatMap(({ runner: name, problem, wayOut }) => {
    const runner = runnerNamed(name);
    if (!runner || !problem || replaced.includes(name)) return [];
    return runner.calls && !usesSnapshots(runner, root) ? [] : leftTo(runner, problem, true, wayOut);
  });
}

export function unseenIn(evidence: Evidence): Unseen[] {
  const hooks = [...new Map(evidence.hooks.map((event) => [JSON.stringify(event), event])).values()];
  const all = [unseenOfStarted, unseenOfUndetected, unseenOfHookProblems].flatMap((find) =>
    find({ ...evidence, hooks }),
  );
  return [...new Map(all.map((each) => [each.cause, each])).values()];
}
