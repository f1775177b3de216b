import { Refusal } from "../../base/refusal";
import { filePrefix, snapshotFolder } from "../../formats/file-name";
import { path } from "../../host/builtins";
import { env } from "../../host/env";
import { portablePath } from "../../host/paths";
import { packageRoot } from "../../host/project";
import { isCurrent, loadOf } from "../../host/run/loads";
import type { Load } from "../../host/run/state";
import type { CallSite } from "../../host/stack/call-site";
import { diskMapOf, forgetDiskMap } from "../../host/stack/source-map";
import { patchId } from "../../pending/folder";
import { Recorder } from "../../pending/recorder";
import { requestedMode } from "../settings/mode";
import type { Layer } from "../settings/options";
import { packageSettings } from "../settings/package-settings";

/** A file that asserts snapshots. It caches what has to be worked out only once each time the runner loads the file. */
export class Caller {
  readonly root: string;
  readonly name: string;
  readonly settings: Layer | undefined;
  readonly recorder: Recorder;
  private readonly isReadOnly: boolean;
  private readonly prefixes = new Map<string | undefined, string>();

  constructor(
    readonly file: string,
    readonly load: Load,
  ) {
    // A wrong mode is an error even where every snapshot passes.
    this.isReadOnly = requestedMode(env) === "no";
    this.root = packageRoot(path.dirname(file));
    this.name = path.basename(file);
    this.settings = packageSettings(this.root);
    this.recorder = new Recorder(this.root);
  }

  /** Whether any patch waits in the package, which a passing assertion may have to retire. */
  get hasPatches(): boolean {
    return !this.isReadOnly && !this.recorder.isEmpty;
  }

  /** The file's path from the root. */
  get source(): string {
    return portablePath(this.root, this.file);
  }

  patchIdOf(target: string): string {
    return patchId(this.root, portablePath(this.root, target));
  }

  /** The common start of the paths of this file's snapshot files. */
  snapshotPrefix(snapshotDir: string | undefined): string {
    let prefix = this.prefixes.get(snapshotDir);
    if (prefix === undefined) {
      prefix = path.join(snapshotFolder(this.root, this.file, snapshotDir), filePrefix(this.file));
      this.prefixes.set(snapshotDir, prefix);
    }
    return prefix;
  }
}

const callers = new WeakMap<Load, Map<string, Caller>>();

/** Returns undefined for a call from code that is in no file, as in a REPL. */
function findCaller(site: CallSite): Caller | undefined {
  const { script } = site;
  if (script === undefined) return undefined;
  const load = loadOf(script, site.scriptName || script);
  // A bundle is one script of many files.
  let files = callers.get(load);
  if (files === undefined) {
    files = new Map();
    callers.set(load, files);
    forgetDiskMap(script);
  }
  const file = site.file ?? script;
  if (!files.has(file)) files.set(file, new Caller(file, load));
  return files.get(file);
}

/** Most assertions come from the same file as the one before. */
let latest: Caller | undefined;

export function callerOf(site: CallSite): Caller {
  if (latest?.load.scriptName === site.scriptName && isCurrent(latest.load)) return latest;
  const caller = findCaller(site);
  if (caller === undefined) {
    throw new Refusal("a snapshot belongs to the file that asserts it, and this call is in no file: move it into one");
  }
  const map = diskMapOf(caller.load.script);
  latest = map === undefined || map.only !== undefined ? caller : undefined;
  return caller;
}
