// Grouping depends on all the changes of a review: they tell which edits are common, and which are one-offs.

import { groupBy } from "../base/group-by";
import { analysisOf } from "./analysis";
import { Approvals } from "./approvals";
import type { Change } from "./change";
import { DecisionOrder } from "./decision-order";
import type { Edit } from "./edits";
import type { Group } from "./groups";

/** An edit is common if at least this many snapshots make it. */
const MANY = 3;

export class Grouping<C extends Change = Change> {
  /** The edits of each change, in the order of its text. */
  private readonly edits = new Map<C, Edit[]>();
  /** How many snapshots make each edit. */
  private readonly counts = new Map<string, number>();
  /** Whether most of the edited snapshots make a common edit. */
  private readonly isMostlyCommon: boolean;

  constructor(changes: readonly C[]) {
    for (const change of changes) {
      const edits = [...analysisOf(change).edits.values()];
      this.edits.set(change, edits);
      for (const { id } of edits) this.counts.set(id, (this.counts.get(id) ?? 0) + 1);
    }
    const edited = [...this.edits.values()].filter((edits) => edits.length > 0);
    this.isMostlyCommon = 2 * edited.filter((edits) => this.hasCommon(edits)).length > edited.length;
  }

  private editsOf(change: C): Edit[] {
    return this.edits.get(change) as Edit[];
  }

  private hasCommon(edits: readonly Edit[]): boolean {
    return edits.some(({ id }) => (this.counts.get(id) as number) >= MANY);
  }

  private openEdits(change: C, approvals: Approvals): string[] {
    return this.editsOf(change).flatMap(({ id }) => (approvals.edits.has(id) ? [] : id));
  }

  /** Equal for the changes that are one decision, once the approved edits are taken out. */
  keyOf(change: C, approvals: Approvals): string {
    return `${analysisOf(change).context}\n${this.openEdits(change, approvals).sort().join("\n")}`;
  }

  /** The group of changes that share a `keyOf`. */
  group(members: readonly C[], approvals: Approvals): Group<C> {
    const changes = members.toSorted((a, b) => this.editsOf(a).length - this.editsOf(b).length) as Group<C>["changes"];
    const all = [...new Map(changes.flatMap((change) => this.editsOf(change)).map((edit) => [edit.id, edit])).values()];
    const edits = all.filter(({ id }) => !approvals.edits.has(id));
    const hasOwnEdit = edits.some(({ id }) => this.counts.get(id) === 1);
    return {
      kind: analysisOf(changes[0]).kind,
      changes,
      edits,
      earlier: all.filter(({ id }) => approvals.edits.has(id)),
      lines: changes.flatMap((change) => analysisOf(change).lines).filter(({ shape }) => !approvals.shapes.has(shape)),
      isOneOff: hasOwnEdit && (this.isMostlyCommon || this.hasCommon(all)),
    };
  }

  /** The decisions that someone meets who accepts everything from here on. Each counts on those before it. */
  plan(changes: readonly C[], start: Approvals): Array<Group<C>> {
    const approvals = new Approvals(start);
    const places = new Map(changes.map((change, index) => [change, index]));
    const sets = [...groupBy(changes, (change) => this.keyOf(change, start)).values()].map((members) => {
      const { context, kind } = analysisOf(members[0]);
      return { members, context, edits: this.openEdits(members[0], start), isFirst: kind === "deleted" };
    });
    return new DecisionOrder(sets).all().map((members) => {
      members.sort((a, b) => (places.get(a) as number) - (places.get(b) as number));
      const group = this.group(members, approvals);
      approvals.add(group);
      return group;
    });
  }
}
