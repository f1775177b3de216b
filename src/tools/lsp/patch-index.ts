// The changes of a workspace at one moment: by file, by group and by token.
import { groupBy } from "../../base/group-by";
import { hash } from "../../base/hash";
import { memoized, memoizedWeakly } from "../../base/memoized";
import { Approvals } from "../../changes/approvals";
import { type Change, fingerprintOf } from "../../changes/change";
import { Grouping } from "../../changes/grouping";
import type { Group } from "../../changes/groups";
import { comparePictures } from "../../changes/pictures";
import type { Inbox, Listing } from "../../inbox/inbox";
import { fileKey } from "./buffers";
import { isShownWhole } from "./wording";

const tokenOfGroup = memoizedWeakly((group: Group): string => hash(group.changes.map(fingerprintOf).sort().join(), 32));

/**
 * The argument by which a command names its changes. It is a hash of their values, so a command that was offered before
 * a run changed a value is refused. A rerun with the same value keeps the token.
 */
export const tokenOf = (subject: Change | Group): string =>
  "changes" in subject ? tokenOfGroup(subject) : fingerprintOf(subject);

/** How the changes of one inbox group, and which of their edits were approved in the editor. */
interface GroupingState {
  grouping: Grouping;
  approvals: Approvals;
}

function startReview(changes: readonly Change[]): GroupingState {
  comparePictures(changes, () => {});
  return { grouping: new Grouping(changes), approvals: new Approvals() };
}

export class PatchIndex {
  readonly changes: Change[];
  readonly skipped: Listing["skipped"];
  /** By the `fileKey` of the file that holds their call. */
  readonly bySource: Map<string, Change[]>;
  private readonly inboxes = new Map<Change, Inbox>();
  private reviews = new Map<Inbox, GroupingState>();
  private grouped: Map<Change, Group> | undefined;

  constructor(private readonly listings: ReadonlyMap<Inbox, Listing> = new Map()) {
    for (const [inbox, { changes }] of listings) for (const change of changes) this.inboxes.set(change, inbox);
    this.changes = [...this.inboxes.keys()];
    this.skipped = [...listings.values()].flatMap(({ skipped }) => skipped);
    const keyOf = memoized(fileKey);
    this.bySource = groupBy(this.changes, ({ source }) => keyOf(source.file));
  }

  /** The index as the inboxes are now, or this one if nothing is different. */
  reloaded(inboxes: readonly Inbox[]): PatchIndex {
    const next = new PatchIndex(new Map(inboxes.map((inbox) => [inbox, inbox.list()])));
    const isSame =
      JSON.stringify(next.skipped) === JSON.stringify(this.skipped) &&
      next.changes.length === this.changes.length &&
      next.changes.every((change, index) => change === this.changes[index]);
    // Approvals end when a test run or an undo brings a change that was not there when they were given.
    if (next.changes.every((change) => this.inboxes.has(change))) next.reviews = this.reviews;
    return isSame ? this : next;
  }

  /** Approves a group's edits for the other changes too, if all of the group was shown and accepted. */
  approve(accepted: ReadonlySet<Change>): void {
    const [first] = accepted;
    const group = first && this.grouped?.get(first);
    if (!group || !isShownWhole(group) || !group.changes.every((change) => accepted.has(change))) return;
    this.reviews.get(this.inboxOf(first))?.approvals.add(group);
  }

  inboxOf(change: Change): Inbox {
    return this.inboxes.get(change) as Inbox;
  }

  /** In the order of a review. */
  groups(): Group[] {
    return [...new Set(this.grouping().values())];
  }

  groupOf(change: Change): Group {
    return this.grouping().get(change) as Group;
  }

  /** The changes that a token stands for. */
  find(token: unknown): Group["changes"] | undefined {
    const single = this.changes.find((change) => tokenOf(change) === token);
    return single ? [single] : this.groups().find((group) => tokenOf(group) === token)?.changes;
  }

  /** The user can pick any group next, so no group may rely on the approval of an earlier one. */
  private groupsIn(inbox: Inbox, changes: readonly Change[]): Group[] {
    const review = this.reviews.get(inbox) ?? startReview(changes);
    this.reviews.set(inbox, review);
    const { grouping, approvals } = review;
    return [...grouping.currentGroups(grouping.plan(changes, approvals), approvals).values()];
  }

  /** Computed on demand, since diagnostics need no groups. No group spans two inboxes, since a journal cannot. */
  private grouping(): Map<Change, Group> {
    this.grouped ??= new Map(
      [...this.listings]
        .flatMap(([inbox, { changes }]) => this.groupsIn(inbox, changes))
        .flatMap((group) => group.changes.map((change): [Change, Group] => [change, group])),
    );
    return this.grouped;
  }
}
