// The state of one review, for the terminal and the page alike: its changes, what became of them, and the approved
// edits. Each decision is written at once, so none can be lost.

import { groupBy } from "../../base/group-by";
import type { OnProgress } from "../../base/reporter";
import { Approvals } from "../../changes/approvals";
import { type Change, fingerprintOf } from "../../changes/change";
import { Grouping } from "../../changes/grouping";
import type { Group } from "../../changes/groups";
import type { Decision, Inbox } from "../../inbox/inbox";
import { Journal } from "../../journal/journal";
import type { Restoration } from "../../journal/restore";

export type Status = "open" | "skipped" | "accepted" | "rejected" | "gone";
export type Choice = Decision | "skip";

/** One snapshot of the review. It stays the same object when a test run gives the snapshot another value. */
export interface Item {
  change: Change;
  status: Status;
  /** Why the last decision on it was refused. */
  refusal?: string;
  /** A problem after it was accepted, such as a formatter that failed. */
  warning?: string;
}

/** What became of the items of one decision. */
export type Tally = Record<"done" | "refused" | "replaced" | "gone", number>;

interface PastDecision {
  step: number;
  /** The status that each decided item had before. */
  before: Map<Item, Status>;
  /** The groups that it accepted as a whole. */
  approved: Group[];
}

export const isUndecided = ({ status }: Item): boolean => status === "open" || status === "skipped";

/** Ids are unique only within one package. */
const keyOfPlace = ({ id, file }: Change): string => `${id} ${file}`;

export class Session {
  /** In the order in which they arrived. */
  readonly items: Item[] = [];
  private readonly byPlace = new Map<string, Item>();
  private readonly journal: Journal;
  /** The decisions that `back` can take back, the oldest first. */
  readonly history: PastDecision[] = [];
  private approvals = new Approvals();
  private knownGrouping: Grouping | undefined;
  private known: { plan?: Group[]; groups?: Map<string, Group> } = {};

  constructor(
    readonly inbox: Inbox,
    changes: readonly Change[],
  ) {
    this.journal = new Journal(inbox.root, "review");
    for (const change of changes) this.add(change);
  }

  count(status: Status): number {
    return this.items.reduce((sum, item) => sum + Number(item.status === status), 0);
  }

  itemOf(change: Change): Item {
    return this.byPlace.get(keyOfPlace(change)) as Item;
  }

  itemsOf({ changes }: Group): Item[] {
    return changes.map((change) => this.itemOf(change));
  }

  /**
   * The remaining decisions in order, assuming that each is accepted. Each relies on the approvals of those before it,
   * so a later one may hold edits that are not approved yet. To decide out of order, use `groups` or `groupOf`.
   */
  plan(): Group[] {
    const open = this.items.flatMap(({ change, status }) => (status === "open" ? change : []));
    this.known.plan ??= this.grouping.plan(open, this.approvals);
    return this.known.plan;
  }

  /** The open items as they group now, in the order of the plan. Any of these groups can be decided next. */
  groups(): Group[] {
    return [...this.groupsByKey().values()];
  }

  /** The skipped items, grouped among themselves. */
  skippedGroups(): Group[] {
    const { grouping, approvals } = this;
    const skipped = this.items.flatMap(({ change, status }) => (status === "skipped" ? change : []));
    const byKey = groupBy(skipped, (change) => grouping.keyOf(change, approvals));
    return [...byKey.values()].map((changes) => grouping.group(changes, approvals));
  }

  /**
   * The group of an undecided item: the item, and the open items that make the same edits. A skipped item never joins
   * another item's group.
   */
  groupOf(item: Item): Group {
    const group = this.groupsByKey().get(this.grouping.keyOf(item.change, this.approvals));
    if (group && item.status === "open") return group;
    return this.grouping.group([item.change, ...(group?.changes ?? [])], this.approvals);
  }

  /**
   * Decides on the items as they were shown. An item that a test run has changed since stays open, with its new value.
   * Accepting a group also approves its edits for other snapshots, but only if `wasRead` is true.
   */
  decide(choice: Choice, items: readonly Item[], onProgress?: OnProgress, wasRead = true): Tally {
    const tally: Tally = { done: 0, refused: 0, replaced: 0, gone: 0 };
    const covered = choice === "accept" && wasRead ? this.groupsCoveredBy(items) : [];
    const before = new Map<Item, Status>();
    const setStatus = (item: Item, status: Status): void => {
      before.set(item, item.status);
      item.status = status;
      tally.done++;
    };
    const step = ++this.journal.step;
    this.known = {};
    if (choice === "skip") for (const item of items) setStatus(item, "skipped");
    else {
      const unchanged = items.filter((item) => {
        const state = this.refresh(item);
        if (state !== "same") tally[state]++;
        return state === "same";
      });
      const changes = unchanged.map(({ change }) => change);
      const outcomes = this.inbox.decide(choice, changes, { journal: this.journal, onProgress });
      for (const [index, { status, reason, warning }] of outcomes.entries()) {
        const item = unchanged[index] as Item;
        [item.refusal, item.warning] = [reason, warning];
        if (status === "accepted" || status === "rejected") setStatus(item, status);
        else {
          const state = this.refresh(item);
          tally[state === "same" ? "refused" : state]++;
        }
      }
    }
    const approved = covered.filter((group) => this.itemsOf(group).some((item) => before.has(item)));
    for (const group of approved) this.approvals.add(group);
    if (before.size > 0) this.history.push({ step, before, approved });
    return tally;
  }

  /** Takes back the last decision, except in files that were edited since. Returns undefined if there was none. */
  back(onProgress?: OnProgress): { restored: Item[]; refused: Restoration[] } | undefined {
    const last = this.history.at(-1);
    if (last === undefined) return undefined;
    const items = [...last.before.keys()];
    const changes = items.map(({ change }) => change);
    const wrote = items.some(({ status }) => status !== "skipped");
    const files = wrote ? this.inbox.undo(this.journal, last.step, changes, onProgress) : [];
    this.history.pop();
    this.approvals = new Approvals();
    for (const { approved } of this.history) for (const group of approved) this.approvals.add(group);
    const restored = items.filter(({ change }) => this.inbox.refresh(change) !== undefined);
    for (const item of restored) {
      item.status = last.before.get(item) as Status;
      this.refresh(item);
    }
    this.known = {};
    return { restored, refused: files.filter(({ reason }) => reason !== undefined) };
  }

  /** Reads one change again, since tests can run during a review. */
  refresh(item: Item): "same" | "replaced" | "gone" {
    return this.update(item, this.inbox.refresh(item.change));
  }

  /**
   * Updates the items from a fresh listing: adds the new changes, replaces the different ones, and marks the missing
   * ones as gone.
   */
  follow(changes: readonly Change[]): void {
    const listed = new Set<Item>();
    for (const change of changes) {
      const item = this.byPlace.get(keyOfPlace(change)) ?? this.add(change);
      listed.add(item);
      // A decided snapshot that is listed again has a new patch.
      if (this.update(item, change) === "replaced" || !isUndecided(item)) this.setStatus(item, "open");
    }
    for (const item of this.items) if (isUndecided(item) && !listed.has(item)) this.setStatus(item, "gone");
  }

  /** Groups the changes anew, for when more is known about them, such as which pixels of a picture changed. */
  regroup(): void {
    [this.knownGrouping, this.known] = [undefined, {}];
  }

  private get grouping(): Grouping {
    this.knownGrouping ??= new Grouping(this.items.map(({ change }) => change));
    return this.knownGrouping;
  }

  private groupsByKey(): Map<string, Group> {
    this.known.groups ??= this.grouping.currentGroups(this.plan(), this.approvals);
    return this.known.groups;
  }

  /** The groups whose open items are all among `items`. Accepting approves the edits of these groups only. */
  private groupsCoveredBy(items: readonly Item[]): Group[] {
    const chosen = new Set(items.map(({ change }) => change));
    const byKey = groupBy(items, ({ change }) => this.grouping.keyOf(change, this.approvals));
    const groups = [...byKey].map(([key, [first]]) => this.groupsByKey().get(key) ?? this.groupOf(first));
    return groups.filter(({ changes }) => changes.every((change) => chosen.has(change)));
  }

  private add(change: Change): Item {
    const item: Item = { change, status: "open" };
    this.items.push(item);
    this.byPlace.set(keyOfPlace(change), item);
    this.regroup();
    return item;
  }

  private setStatus(item: Item, status: Status): void {
    item.status = status;
    this.known = {};
  }

  private update(item: Item, change: Change | undefined): "same" | "replaced" | "gone" {
    if (change === undefined) {
      this.setStatus(item, "gone");
      return "gone";
    }
    if (change === item.change) return "same";
    const isSame = fingerprintOf(change) === fingerprintOf(item.change);
    this.byPlace.set(keyOfPlace(change), item);
    [item.change, item.refusal] = [change, undefined];
    this.regroup();
    return isSame ? "same" : "replaced";
  }
}
