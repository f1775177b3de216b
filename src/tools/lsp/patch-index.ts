// The changes of a workspace at one moment: by file, by group and by token.
import { groupBy } from "../../base/group-by";
import { hash } from "../../base/hash";
import { memoized, memoizedWeakly } from "../../base/memoized";
import { type Change, fingerprintOf } from "../../changes/change";
import { type Group, planDecisions } from "../../changes/groups";
import type { Inbox, Listing } from "../../inbox/inbox";
import { fileKey } from "./buffers";

const tokenOfGroup = memoizedWeakly((group: Group): string => hash(group.changes.map(fingerprintOf).sort().join(), 32));

/**
 * What a command names its changes by. It covers their values, so a command that was offered before a run changed one
 * finds nothing. A rerun with the same value keeps the token.
 */
export const tokenOf = (subject: Change | Group): string =>
  "changes" in subject ? tokenOfGroup(subject) : fingerprintOf(subject);

export class PatchIndex {
  readonly changes: Change[];
  readonly skipped: Listing["skipped"];
  /** By the `fileKey` of the file that holds their call. */
  readonly bySource: Map<string, Change[]>;
  private readonly inboxes = new Map<Change, Inbox>();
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
    return isSame ? this : next;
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

  /** Diagnostics need no groups, so they do not wait for them. No group spans two inboxes, since no journal can. */
  private grouping(): Map<Change, Group> {
    this.grouped ??= new Map(
      [...this.listings.values()]
        .flatMap(({ changes }) => planDecisions(changes))
        .flatMap((group) => group.changes.map((change): [Change, Group] => [change, group])),
    );
    return this.grouped;
  }
}
