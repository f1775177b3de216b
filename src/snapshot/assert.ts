// The three kinds of assertion, for every public function that makes one.
import type { CallSite } from "../host/call-site";
import { env } from "../host/env";
import { Refusal } from "../host/refusal";
import type { Boundary } from "../host/stack";
import { asTestError, failureAt } from "../report/raise";
import { type Caller, callerOf } from "./caller";
import { type Capture, captureBytes, captureValue, isBinary } from "./capture";
import { type InlineArguments, InlineSlot } from "./inline-slot";
import { judge } from "./judge";
import { requestedMode } from "./mode";
import { NamedSlot } from "./named-slot";
import { checkOptions, type Layer, overlay, shown } from "./options";
import { PlainSlot } from "./plain-slot";
import { currentScope } from "./scope";
import { currentSettings } from "./settings";
import type { Slot } from "./slot";

/** The public function that is running, and where the snapshot was written: its call, or a `Snapshot` value's. */
export interface Invocation {
  boundary: Boundary;
  site: CallSite;
}

type Prepare = (caller: Caller, settings: Layer, own: Layer | undefined) => { slot: Slot; capture: Capture };

function run({ boundary, site }: Invocation, options: unknown, prepare: Prepare): void {
  try {
    // A wrong mode is an error even where the snapshot passes.
    requestedMode(env);
    const scope = currentScope();
    if (scope.forbidden !== undefined) throw new Refusal(scope.forbidden);
    const own = options === undefined ? undefined : checkOptions(options);
    const caller = callerOf(site);
    const inherited = currentSettings(caller.settings, scope.settings);
    const { slot, capture } = prepare(caller, own ? overlay(inherited, own) : inherited, own);
    const failure = judge(slot, capture, scope.trial === true);
    if (failure !== undefined) throw failureAt(boundary, failure, site);
  } catch (error) {
    throw asTestError(error, boundary, site);
  }
}

export function checkName(name: unknown): string {
  if (typeof name === "string" && name !== "") return name;
  throw new Refusal(`a snapshot needs a name, as in assertSnapshot(value, "signup"), but its name is ${shown(name)}`);
}

export function checkPath(file: unknown): string {
  if (typeof file === "string" && !/^$|\0|[\\/]$/.test(file)) return file;
  throw new Refusal(
    `a file snapshot needs a path, as in assertFileSnapshot(value, "page.html"), but its path is ${shown(file)}`,
  );
}

export function assertNamed(invocation: Invocation, value: unknown, name: unknown, options: unknown): void {
  run(invocation, options, (caller, settings, own) => ({
    slot: new NamedSlot(invocation.site, caller, checkName(name), settings.snapshotDir),
    capture: captureValue(value, settings, own?.format, caller.root),
  }));
}

export function assertPlain(invocation: Invocation, value: unknown, file: unknown, options: unknown): void {
  run(invocation, options, (caller, settings, own) => {
    const slot = new PlainSlot(invocation.site, caller, checkPath(file));
    if (isBinary(value) && own?.format === undefined) {
      if (own?.rules?.length || own?.scrub?.length)
        throw new Refusal("bytes cannot be redacted or scrubbed: decode them to a string first");
      return { slot, capture: captureBytes(value, settings) };
    }
    const byEnding = /\.json$/i.test(slot.target) ? "json" : /\.ya?ml$/i.test(slot.target) ? "yaml" : settings.format;
    const capture = captureValue(value, { ...settings, format: byEnding }, own?.format, caller.root);
    if (capture.format !== "text") capture.text += "\n";
    return { slot, capture };
  });
}

export function assertLiteral(invocation: Invocation, value: unknown, call: InlineArguments, options: unknown): void {
  run(invocation, options, (caller, settings, own) => ({
    slot: new InlineSlot(invocation.site, caller, call),
    capture: captureValue(value, settings, own?.format, caller.root),
  }));
}

/** For a function called `name` whose arguments end in `options?, literal?`, which are given as `rest`. */
export function assertInline(invocation: Invocation, name: string, value: unknown, rest: readonly unknown[]): void {
  const last = rest.at(-1);
  const literal = typeof last === "string" ? last : undefined;
  const options = literal !== undefined && rest.length === 1 ? undefined : rest[0];
  if (
    rest.length > 2 ||
    typeof options === "string" ||
    (rest.length === 2 && literal === undefined && last !== undefined)
  ) {
    const summary = `${name} takes the options, if any, and then the literal: a string, as the last argument`;
    throw failureAt(invocation.boundary, { kind: "usage", summary }, invocation.site);
  }
  assertLiteral(invocation, value, { name, literal, endsInUndefined: rest.length > 0 && last === undefined }, options);
}
