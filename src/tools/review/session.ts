// The patches of one review and what became of them. Each decision is written at once, so none can be lost.

import type { OnProgress } from "../../base/reporter";
import { type Change, fingerprintOf } from "../../changes/change";
import { changeKey, type Group } from "../../changes/groups";
import type { Decision, Inbox } from "../../inbox/inbox";
import { Journal } from "../../journal/journal";
import type { Restoration } from "../../journal/restore";

export type Status = "open" | "skipped" | "accepted" | "rejected" | "gone";
export type Choice = Decision | "skip";

export interface Item {
  change: Change;
  /** Its `changeKey`. */
  key: string;
  status: Status;
  /** Why the last decision on it was refused. */
  refusal?: string;
  /** What went wrong after it was accepted. */
  warning?: string;
}

/** What became of the patches of one decision. */
export type Tally = Record<"done" | "refused" | "replaced" | "gone", number>;

const isUndecided = ({ status }: Item): boolean => status === "open" || status === "skipped";

export class Session {
  /** Those with the same change follow each other. */
  readonly items: Item[];
  at = 0;
  private readonly journal: Journal;
  private readonly history: Array<{ at: number; step: number; before: Map<Item, Status> }> = [];

  constructor(
    readonly inbox: Inbox,
    groups: ReadonlyMap<string, Group>,
  ) {
    this.journal = new Journal(inbox.root, "review");
    this.items = [...groups].flatMap(([key, group]) => group.map((change): Item => ({ change, key, status: "open" })));
  }

  get current(): Item {
    return this.items[this.at] as Item;
  }

  count(status: Status): number {
    return this.items.reduce((sum, item) => sum + Number(item.status === status), 0);
  }

  /** The current patch and the open ones. One that was skipped is never swept in. */
  remaining(): Item[] {
    return this.items.filter((item) => item === this.current || item.status === "open");
  }

  group(): Item[] {
    return this.remaining().filter(({ key }) => key === this.current.key);
  }

  /** Goes to the nearest undecided patch that is wanted, around the ends. False if there is none. */
  move(direction: 1 | -1, wanted: (item: Item) => boolean = () => true): boolean {
    const { length } = this.items;
    for (let distance = 1; distance <= length; distance++) {
      const at = (this.at + direction * distance + length) % length;
      const item = this.items[at] as Item;
      if (!isUndecided(item) || !wanted(item) || this.refresh(item) === "gone") continue;
      this.at = at;
      return true;
    }
    return false;
  }

  /** Decides on the patches as they were shown. One that a test run has changed since stays open, as it now is. */
  decide(choice: Choice, items: readonly Item[], onProgress?: OnProgress): Tally {
    const tally: Tally = { done: 0, refused: 0, replaced: 0, gone: 0 };
    const before = new Map<Item, Status>();
    const setStatus = (item: Item, status: Status): void => {
      before.set(item, item.status);
      item.status = status;
      tally.done++;
    };
    const step = ++this.journal.step;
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
    if (before.size > 0) this.history.push({ at: this.at, step, before });
    return tally;
  }

  /** Takes back the last decision, but for the files that were edited since. Nothing if there was none. */
  back(onProgress?: OnProgress): { count: number; refused: Restoration[] } | undefined {
    const last = this.history.at(-1);
    if (last === undefined) return undefined;
    const items = [...last.before.keys()];
    const changes = items.map(({ change }) => change);
    const wrote = items.some(({ status }) => status !== "skipped");
    const files = wrote ? this.inbox.undo(this.journal, last.step, changes, onProgress) : [];
    this.history.pop();
    const restored = items.filter(({ change }) => this.inbox.refresh(change) !== undefined);
    for (const item of restored) {
      item.status = last.before.get(item) as Status;
      this.refresh(item);
    }
    const shown = restored.includes(this.items[last.at] as Item) ? this.items[last.at] : restored[0];
    if (shown !== undefined) this.at = this.items.indexOf(shown);
    return { count: restored.length, refused: files.filter(({ reason }) => reason !== undefined) };
  }

  /** Reads a change again, since tests can run during a review. */
  refresh(item: Item): "same" | "replaced" | "gone" {
    const change = this.inbox.refresh(item.change);
    if (change === undefined) {
      item.status = "gone";
      return "gone";
    }
    if (change === item.change) return "same";
    const isSame = fingerprintOf(change) === fingerprintOf(item.change);
    Object.assign(item, { change, key: isSame ? item.key : changeKey(change), refusal: undefined });
    return isSame ? "same" : "replaced";
  }
}
