// Decides, for one test file, which calls are converted and which stay. It writes nothing.

import { refusalReason } from "../../base/refusal";
import { fs, path } from "../../host/builtins";
import { displayPath } from "../../host/project";
import { stringValue } from "../../inline/parse";
import type { SourceFile } from "../../inline/source-file";
import { type TitlePart, titleParts } from "../../inline/title-parts";
import { surroundingsOf } from "./call-surroundings";
import { convertCall } from "./convert";
import { type EntryMatch, matchEntriesToCalls, type Site } from "./entry-matching";
import { hazardsIn } from "./hazards";
import { KeyPattern } from "./key-pattern";
import { findOldCalls, type OldCall } from "./old-calls";
import { type OldSnapEntry, type OldSnapFile, readSnapFile, snapFileOf } from "./old-snap-file";
import { copiesOf, type OtherSnapFile } from "./other-configs";
import { Names } from "./snapshot-names";
import type { Survey } from "./survey";

export interface FilePlan {
  source: SourceFile;
  /** Every old call. One that stays has a reason. */
  sites: Site[];
  /** The source of the name of each named call that is converted. */
  names: Map<Site, string>;
  snap?: OldSnapFile;
  /** The snapshot files that other configurations of the runner keep for this test file. */
  others: OtherSnapFile[];
  /** The matches whose calls are converted. */
  matches: EntryMatch[];
  /** The entries that no call needs any more. */
  removed: Set<OldSnapEntry>;
}

/** What trial runs have found out, by the offset of a call's name. */
export type TrialFindings = ReadonlyMap<number, Pick<OldCall, "reason" | "asText">>;

const ANYTHING: TitlePart[] = [{ slot: "" }];
const UNREADABLE = /(^|\s)(Promise|Generator|AsyncGenerator) \{\}/;
const HOLDS_PROMISE = "its value holds a promise or a generator, which has to be awaited or redacted here";

function oldCallSites(source: SourceFile): Site[] {
  return findOldCalls(source).map((call) => {
    const around = surroundingsOf(source, call.path);
    const titles = around.titles.map((title) => titleParts(source, title));
    // An inline call's hint is no part of its key in every runner, so only the titles count.
    const hint = call.kind === "named" && call.hint ? titleParts(source, { node: call.hint }) : undefined;
    const [first = [], ...rest] = titles;
    const known = around.isDetached ? [[...ANYTHING, ...first], ...rest] : titles;
    const isOpen = call.isForeign || (call.kind !== "named" && call.hint !== undefined);
    const open = isOpen ? known.with(-1, [...(known.at(-1) ?? []), ...ANYTHING]) : known;
    return {
      call,
      around,
      line: source.lineAt(call.nameStart),
      pattern: new KeyPattern(around.test ? open : [ANYTHING], hint),
    };
  });
}

function whyNoOldValue({ source, snap, others }: FilePlan, { call, around }: Site, survey: Survey): string | undefined {
  const expected = stringValue(call.expected);
  if (call.kind === "inline") return UNREADABLE.test(expected ?? "") ? HOLDS_PROMISE : undefined;
  if (call.kind === "file") {
    const isMissing = expected !== undefined && !fs.existsSync(path.resolve(path.dirname(source.file), expected));
    return isMissing ? "its file does not exist yet: record it with the runner first" : undefined;
  }
  if (around.test === undefined)
    return "it is in a helper or a hook, where no title can name it: pass it a namedSnapshot(…)";
  const importer = survey.importerOf(source.file);
  if (importer !== undefined) {
    return `${importer} imports this file, and so can have snapshots of this call too: move what it needs to a file without tests`;
  }
  if (snap) return undefined;
  return others[0]
    ? `its snapshots are in ${displayPath(others[0].source.file)}, and only those in the runner's default place are converted`
    : "no old snapshot file lies beside this file: record one with the runner first";
}

/** Names the calls of each match. If one of them has to stay, they all do. */
function nameOrKeepCalls(plan: FilePlan, matches: readonly EntryMatch[]): void {
  const names = new Names(plan.source);
  for (const match of matches) {
    const { sites, entries } = match;
    const copies = copiesOf(match, plan.snap?.entries ?? [], plan.others);
    for (const site of sites) {
      site.call.reason ??=
        match.reason ??
        copies.reason ??
        (entries.some(({ text }) => UNREADABLE.test(text)) ? HOLDS_PROMISE : undefined);
      site.call.reason ??= refusalReason(() => plan.names.set(site, names.for(site, match.hasDistinctKeys)));
    }
    const staying = sites.find(({ call }) => call.reason !== undefined);
    if (staying === undefined) {
      plan.matches.push(match);
      for (const entry of [...entries, ...copies.entries]) plan.removed.add(entry);
    } else {
      for (const { call } of sites)
        call.reason ??= `it shares its snapshot numbers with the call on line ${staying.line}, which stays`;
    }
  }
}

export const snapFilesOf = ({ snap, others }: FilePlan): OldSnapFile[] => (snap ? [snap, ...others] : others);

/** An inline or file snapshot uses up a number too, so it must stay if a numbered snapshot of its test stays. */
function keepNumbers(plan: FilePlan): void {
  const staying = snapFilesOf(plan).flatMap(({ entries }) => entries.filter((entry) => !plan.removed.has(entry)));
  const keys = [...new Set(staying.map(({ key }) => key))];
  // A file without a snapshot file may be a shared suite, whose entries lie beside the files that use it.
  const elsewhere = plan.snap ? [] : plan.sites.filter(({ call }) => call.kind === "named");
  for (const { call, pattern, around } of plan.sites) {
    if (call.kind === "named" || call.reason !== undefined) continue;
    const sharesTest = (other: Site): boolean =>
      !around.test || !other.around.test || other.around.test === around.test;
    if (keys.some((key) => pattern.matches(key)) || elsewhere.some(sharesTest)) {
      call.reason = "without it the numbers of the snapshots that stay in its test would shift";
    }
  }
}

export function planFile(source: SourceFile, survey: Survey, held?: TrialFindings): FilePlan {
  const plan: FilePlan = {
    source,
    sites: oldCallSites(source),
    names: new Map(),
    others: [],
    matches: [],
    removed: new Set(),
  };
  if (plan.sites.length === 0) return plan;
  const snapFile = snapFileOf(source.file);
  const damage = refusalReason(() => {
    if (snapFile) plan.snap = readSnapFile(snapFile);
    plan.others = survey.othersOf(source.file).map(({ file, isCertain }) => ({ ...readSnapFile(file), isCertain }));
  });
  const obstacle = damage ?? survey.obstacleFor(source.file)?.reason;
  const hazardOf = hazardsIn(source);
  for (const site of plan.sites) {
    const { call } = site;
    call.reason ??=
      obstacle ?? hazardOf(site.around) ?? whyNoOldValue(plan, site, survey) ?? held?.get(call.nameStart)?.reason;
    call.asText = held?.get(call.nameStart)?.asText;
    call.reason ??= refusalReason(() => convertCall(source, call, "", String));
  }
  const named = plan.sites.filter(({ call }) => call.kind === "named");
  const local = named.find(({ around }) => around.test === undefined);
  const helper = local ? `line ${local.line}` : survey.helperOf(source.file);
  nameOrKeepCalls(
    plan,
    matchEntriesToCalls(
      named.filter(({ around }) => around.test),
      plan.snap?.entries ?? [],
      helper,
    ),
  );
  keepNumbers(plan);
  return plan;
}
