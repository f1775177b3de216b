// Groups the changes of a review. It needs all of them, to know which edits are common and which are one-offs.

import { groupBy } from "../base/group-by";
import { type Analysis, analysisOf, type ChangeKind } from "./analysis";
import { Approvals } from "./approvals";
import type { Change } from "./change";
import { DecisionOrder } from "./decision-order";
import type { ChangedLine, ChangeEdit } from "./edit";
import { pixelChangeOf } from "./pictures";
import { findWiderEdits, MANY } from "./wider-edits";

/** One decision. `viewOf` in group-view.ts turns it into what a screen shows. */
export interface Group<C extends Change = Change> {
  kind: ChangeKind;
  /** The first has the fewest edits, so its diff is the best example. */
  changes: [C, ...C[]];
  /** The edits that accepting the group approves. Every member makes all of them. A one-off edit comes first. */
  edits: ChangeEdit[];
  /** The further edits of its members, all of which an earlier decision has approved. */
  earlier: ChangeEdit[];
  /** The identifiers that get or lose a prefix or suffix which counts as one edit. */
  identifiers: string[];
  /** The members' changed lines, except those of a shape that an earlier decision showed. */
  lines: ChangedLine[];
  /** Whether the group has an edit that no other snapshot has, in a review where many snapshots share an edit. */
  isOneOff: boolean;
}

interface Member {
  analysis: Analysis;
  /** The change's edits in text order. Edits that count as one are replaced by the wider edit. */
  edits: ChangeEdit[];
  /**
   * The part of the group key that approvals never change: the context, and the edits whose approval does not carry
   * over to other snapshots.
   */
  fixed: string;
  /** The change's index in the listing (`place`), and in the order of reading (`rank`). */
  place: number;
  rank: number;
}

const FEW = 5;

const changedAreaKeys = (change: Change): string[] => pixelChangeOf(change)?.areas ?? [];

const distinct = (edits: readonly ChangeEdit[]): ChangeEdit[] => [
  ...new Map(edits.map((edit) => [edit.id, edit])).values(),
];

export class Grouping<C extends Change = Change> {
  private readonly members = new Map<C, Member>();
  private readonly wider: Map<string, ChangeEdit>;
  /** The members that make each edit. */
  private readonly makers = new Map<string, Member[]>();
  /** The keys of the changed areas that many pictures share. */
  private readonly commonAreas: Set<string>;
  /** Whether nearly all edited snapshots make a common edit, so that the few others count as one-offs. */
  private readonly areLoneOnesRare: boolean;

  constructor(changes: readonly C[]) {
    const analyses = changes.map(analysisOf);
    this.wider = findWiderEdits(analyses.map(({ edits }) => [...edits.values()]));
    for (const [place, analysis] of analyses.entries()) {
      const edits = distinct([...analysis.edits.values()].map((edit) => this.wider.get(edit.id) ?? edit));
      const fixed = [
        analysis.context,
        ...edits.flatMap(({ id, carriesOver }) => (carriesOver ? [] : id)).sort(),
      ].join();
      const member = { analysis, edits, fixed, place, rank: 0 };
      this.members.set(changes[place] as C, member);
      for (const { id } of edits) if (!this.makers.get(id)?.push(member)) this.makers.set(id, [member]);
    }
    const areas = groupBy(changes.flatMap(changedAreaKeys), (key) => key);
    this.commonAreas = new Set([...areas].flatMap(([key, { length }]) => (length >= MANY ? key : [])));
    const edited = [...this.members.values()].filter(({ edits }) => edits.length > 0);
    const lone = edited.filter(({ edits }) => !this.hasCommon(edits)).length;
    this.areLoneOnesRare = 2 * lone < edited.length && lone <= Math.max(FEW, edited.length / 20);
    this.rank();
  }

  /**
   * Sets the order of reading: deletions first, then the changes with the most common edit, larger groups first.
   * Decisions never change a rank, so a review that accepts everything follows the first plan.
   */
  private rank(): void {
    const none = new Approvals();
    const sets = [...groupBy(this.members.keys(), (change) => this.keyOf(change, none)).values()].map((changes) => {
      const members = changes.map((change) => this.memberOf(change));
      const { edits, analysis } = members[0] as Member;
      const family = edits
        .map(({ id }) => this.makers.get(id) as Member[])
        .reduce((a, b) => (b.length > a.length ? b : a), members);
      return {
        members,
        keys: [Number(analysis.kind !== "deleted"), -family.length, family[0]?.place ?? 0, -members.length],
      };
    });
    sets.sort((a, b) => a.keys.map((key, index) => key - (b.keys[index] as number)).find(Boolean) ?? 0);
    for (const [rank, { members }] of sets.entries()) for (const member of members) member.rank = rank;
  }

  private memberOf(change: C): Member {
    return this.members.get(change) as Member;
  }

  private hasCommon(edits: readonly ChangeEdit[]): boolean {
    return edits.some(({ id }) => (this.makers.get(id) as Member[]).length >= MANY);
  }

  private openEdits(change: C, approvals: Approvals): string[] {
    return this.memberOf(change).edits.flatMap(({ id, carriesOver }) =>
      !carriesOver || approvals.edits.has(id) ? [] : id,
    );
  }

  /** Equal for the changes that are one decision, once the approved edits are taken out. */
  keyOf(change: C, approvals: Approvals): string {
    return [this.memberOf(change).fixed, ...this.openEdits(change, approvals).sort()].join("\n");
  }

  /** The group of changes that share a `keyOf`. */
  group(unsorted: readonly C[], approvals: Approvals): Group<C> {
    const changes = unsorted.toSorted((one, other) => {
      const [a, b] = [this.memberOf(one), this.memberOf(other)];
      return a.edits.length - b.edits.length || a.place - b.place;
    }) as Group<C>["changes"];
    const members = changes.map((change) => this.memberOf(change));
    const all = distinct(members.flatMap(({ edits }) => edits));
    const open = all.filter(({ id }) => !approvals.edits.has(id));
    const own = open.filter(({ id }) => this.makers.get(id)?.length === 1);
    const hasCommonArea = changedAreaKeys(changes[0]).some((key) => this.commonAreas.has(key));
    const isOneOff = own.length > 0 && (this.areLoneOnesRare || this.hasCommon(all) || hasCommonArea);
    const narrow = this.wider.size === 0 ? [] : members.flatMap(({ analysis }) => [...analysis.edits.values()]);
    return {
      kind: this.memberOf(changes[0]).analysis.kind,
      changes,
      edits: isOneOff ? distinct([...own, ...open]) : open,
      earlier: all.filter(({ id }) => approvals.edits.has(id)),
      identifiers: [...new Set(narrow.flatMap(({ id, wider }) => (this.wider.has(id) && wider?.identifier) || []))],
      lines: members.flatMap(({ analysis }) => analysis.lines.filter(({ shape }) => !approvals.shapes.has(shape))),
      isOneOff,
    };
  }

  /**
   * Groups a plan's changes by the current approvals, keyed by `keyOf`. No group relies on another, so any can be
   * decided next.
   */
  currentGroups(plan: ReadonlyArray<Group<C>>, approvals: Approvals): Map<string, Group<C>> {
    const ordered = plan.flatMap(({ changes }) => changes);
    const byKey = groupBy(ordered, (change) => this.keyOf(change, approvals));
    return new Map([...byKey].map(([key, changes]) => [key, this.group(changes, approvals)]));
  }

  /** The decisions in order, assuming that each is accepted. Each relies on the approvals of those before it. */
  plan(changes: readonly C[], start: Approvals): Array<Group<C>> {
    const approvals = new Approvals(start);
    const ranked = changes.toSorted((a, b) => this.memberOf(a).rank - this.memberOf(b).rank);
    const sets = [...groupBy(ranked, (change) => this.keyOf(change, start)).values()].map((members) => {
      const { fixed, edits: all } = this.memberOf(members[0]);
      const edits = this.openEdits(members[0], start);
      const hadEdits = members.every((change) => this.memberOf(change).edits.some(({ carriesOver }) => carriesOver));
      return { members, fixed, edits, fixedEdits: all.filter(({ carriesOver }) => !carriesOver).length, hadEdits };
    });
    return new DecisionOrder(sets).all().map((members) => {
      const group = this.group(members, approvals);
      approvals.add(group);
      return group;
    });
  }
}
