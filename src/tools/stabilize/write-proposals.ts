// `--write`: adds each proposal to its call. A call that is in any doubt is refused, and the others still change.

import { groupBy } from "../../base/group-by";
import { Refusal, refusalReason } from "../../base/refusal";
import type { Reporter } from "../../base/reporter";
import { encodeText } from "../../base/text-encoding";
import { path } from "../../host/builtins";
import { readBytes, statOf } from "../../host/files";
import { packageRoot } from "../../host/project";
import { formatSources } from "../../inbox/format-source";
import { applyEdits } from "../../inline/edit";
import { importNames } from "../../inline/imports";
import { inlineCalls } from "../../inline/inline-calls";
import { SourceFile } from "../../inline/source-file";
import { styleOf } from "../../inline/style";
import { checkWritable, Journal } from "../../journal/journal";
import { pendingFolder } from "../../pending/folder";
import { withLocks } from "../../pending/lock";
import type { Case } from "./compare-runs";
import { optionEdits } from "./option-edits";
import { EDITED, type OptionsPlace, optionsPlace } from "./options-place";
import { importsFor, type Proposal } from "./proposal";

/** Runs `work`. If it throws a `Refusal`, the cases get its reason. */
function attempt(cases: readonly Case[], work: () => void): void {
  const reason = refusalReason(work);
  for (const each of cases) each.reason ??= reason;
}

const literalsOf = (source: SourceFile): string =>
  JSON.stringify(inlineCalls(source).map(({ name, text }) => [name, text]));

function writeProposalsIn(
  file: string,
  cases: readonly Case[],
  journal: Journal,
  edited: (file: string) => boolean,
): void {
  const source = SourceFile.read(file);
  if (edited(file)) throw new Refusal(EDITED);
  const style = styleOf(source);
  const places = new Map<Case, OptionsPlace>();
  for (const each of cases) {
    attempt([each], () => {
      const place = optionsPlace(source, each.events);
      // A dry run, so that no import is added for a call that is then refused.
      optionEdits(source, place, each.proposal as Proposal, { style, use: String });
      places.set(each, place);
    });
  }
  for (const rivals of groupBy(places, ([, { call }]) => call).values()) {
    for (const [each] of rivals.length > 1 ? rivals : []) {
      each.reason = "its call cannot be told from another: put each on a line of its own";
      places.delete(each);
    }
  }
  if (places.size === 0) return;

  const imported = importNames(
    source,
    [...places.keys()].flatMap(({ proposal }) => [...importsFor(proposal as Proposal)]),
  );
  const edits = [...places].flatMap(([{ proposal }, place]) =>
    optionEdits(source, place, proposal as Proposal, { style, use: (name) => imported.local[name] as string }),
  );
  const result = applyEdits(source, [...imported.edits, ...edits]);
  if (literalsOf(result) !== literalsOf(source))
    throw new Refusal("the edit would change a literal, so the file is left as it is");
  // An editor may have saved while the file was being parsed.
  if (!readBytes(file)?.equals(encodeText(source.content))) throw new Refusal(EDITED);
  journal.write(file, encodeText(result.content), { durable: true });
  for (const each of places.keys()) each.written = true;
}

/** `started` is the time at which the first run began. */
export function writeProposals(root: string, cases: readonly Case[], started: number, reporter: Reporter): void {
  const journal = new Journal(root, "stabilize");
  const byFile = groupBy(
    cases.filter(({ proposal, reason }) => proposal && reason === undefined),
    ({ events }) => events[0].file,
  );
  // A time in the future comes from another machine's clock, and is ignored.
  const edited = (file: string): boolean => {
    const modified = statOf(file)?.mtimeMs ?? 0;
    return modified > started && modified <= Date.now() + 1;
  };
  for (const [file, own] of byFile) {
    attempt(own, () => {
      checkWritable(root, file);
      withLocks([pendingFolder(packageRoot(path.dirname(file)))], () => writeProposalsIn(file, own, journal, edited));
    });
  }
  const files = cases.flatMap(({ written, events }) => (written ? events[0].file : []));
  const folders = files.map((file) => pendingFolder(packageRoot(path.dirname(file))));
  for (const warning of withLocks(folders, () => formatSources(files, journal)).values()) reporter.warn(warning);
}
