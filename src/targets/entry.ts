// One entry of a runner's `.snap` file. If its test was renamed, accepting also removes the entry that it had before.

import { mergeNotes } from "../base/merge-conflict";
import { Refusal, unlessRefused } from "../base/refusal";
import { withLineFeeds } from "../base/text-encoding";
import type { Dialect } from "../formats/dialect";
import { fs, path } from "../host/builtins";
import { portablePath } from "../host/paths";
import { unpadded } from "../inline/runner-literal";
import { showsTest } from "../inline/runner-tests";
import { currentSource } from "../inline/source-cache";
import { hasIdOf, patchId } from "../pending/folder";
import type { NamedFields, PatchOf } from "../pending/patch";
import { checkedEntryWrite } from "./entry-writes";
import { changedSince } from "./file-writes";
import { type RunnerDifference, runnerCall, runnerFields } from "./runner-snapshot";
import type { OldEntry, Target } from "./target";

/** `padded` says that the runner stores the new text with a line feed at each end. */
export function entryPatch(
  root: string,
  difference: RunnerDifference,
  { file, key, dialect, padded }: { file: string; key: string; dialect: Dialect; padded: boolean },
): PatchOf<"entry"> {
  const fields = runnerFields(root, difference, file);
  const notes = mergeNotes(fields.old, fields.new);
  return { id: patchId(root, fields.target, key), kind: "entry", name: key, ...fields, dialect, padded, notes };
}

type RenamedFrom = NonNullable<PatchOf<"entry">["renamedFrom"]>;

/**
 * The titles that a key may have come from. A key is a title, an optional hint and a counter, but a title can itself
 * look as if it had a hint.
 */
function titlesFor(key: string): string[] {
  const title = key.replace(/ \d+$/, "");
  return [title, ...Array.from(title.matchAll(/: | > /g), ({ index }) => title.slice(0, index))];
}

/** Whether a test file provably has no test of this title. False if it cannot be parsed. */
const lacksTest = (testFile: string, title: string): boolean =>
  unlessRefused(() => !showsTest(currentSource(testFile), title)) === true;

function renamedFromOf({ file, name, unusedIn }: OldEntry, root: string): RenamedFrom {
  const place = { target: portablePath(root, file), name };
  if (unusedIn === undefined) return place;
  const titles = fs.existsSync(unusedIn) ? titlesFor(name).filter((title) => lacksTest(unusedIn, title)) : undefined;
  return { ...place, absent: { source: portablePath(root, unusedIn), titles } };
}

/** Whether the test of the old entry has come back since the run, as it does when another branch is checked out. */
function isBack({ source, titles }: NonNullable<RenamedFrom["absent"]>, root: string): boolean {
  const testFile = path.resolve(root, source);
  return fs.existsSync(testFile) && !titles?.every((title) => lacksTest(testFile, title));
}

/** A project can keep its `.snap` files anywhere, but an edited patch must not create an arbitrary script. */
export function flawOfSnapPath(patch: NamedFields): string | undefined {
  const { source, target, name } = patch;
  const { base, ext } = path.parse(target);
  const isNamedAfterTest = base.startsWith(path.parse(source).name) && !/^\.[cm]?[jt]sx?$/.test(ext);
  if (hasIdOf(patch, target, name) && (/snap|shot/i.test(target) || isNamedAfterTest)) return undefined;
  return `it would write ${target}, which is not the snapshot file of ${source}`;
}

export function entryTarget(patch: PatchOf<"entry">, root: string): Target {
  const { name, dialect, old, renamedFrom, replaces: expected = old } = patch;
  const stored = withLineFeeds(patch.padded ? `\n${patch.new}\n` : patch.new);
  const edit = { key: name, new: stored, dialect, updatesHeader: true };
  const write = checkedEntryWrite(path.resolve(root, patch.target), edit, (current) => {
    if ((current && unpadded(current)) !== expected)
      throw changedSince("its entry", expected !== null, current !== null);
  });
  const target: Target = {
    storage: "named",
    writes: [write],
    ...runnerCall(patch, (matcher) => !/inline|file|image|screen/i.test(matcher)),
    flaw: flawOfSnapPath(patch),
    asRenamed: (from) => ({
      ...patch,
      old: from ? from.text : null,
      renamedFrom: from ? renamedFromOf(from, root) : undefined,
      replaces: expected,
    }),
  };
  if (renamedFrom === undefined) return target;
  const from = { file: path.resolve(root, renamedFrom.target), name: renamedFrom.name };
  const { absent } = renamedFrom;
  if (absent === undefined) return { ...target, from };
  const removal = checkedEntryWrite(from.file, { key: from.name, new: null }, (current) => {
    if (unpadded(current as string) === old && !isBack(absent, root)) return;
    throw new Refusal(
      `the entry "${from.name}", which it is renamed from, has changed or is in use again: run the tests again`,
    );
  });
  const place = renamedFrom.target === patch.target ? "" : ` in ${renamedFrom.target}`;
  return {
    ...target,
    writes: [write, removal],
    from,
    effects: [`renamed from "${from.name}"${place}, which accepting removes`],
    json: (shown) => ({ renamedFrom: { file: shown(from.file), name: from.name } }),
  };
}
