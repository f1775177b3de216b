// The patches of one review and what became of them. Each decision is written at once, so none can be lost.

import { isForeseen } from "../../base/refusal";
import { path } from "../../host/builtins";
import { statOf } from "../../host/files";
import { readPatch } from "../../pending/folder";
import { Journal } from "../../pending/journal";
import { targetPath } from "../../pending/list";
import type { StoredPatch } from "../../pending/patch";
import type { Restoration } from "../../pending/restore";
import { undoStep } from "../../pending/undo";
import { type Decision, decide } from "../patches/decide";
import { changeKey, type Group } from "../patches/groups";
import { warningsOf } from "../patches/view";
import type { OnProgress } from "../reporter";

export type Status = "open" | "skipped" | "accepted" | "rejected" | "gone";
export type Choice = Decision | "skip";

export interface Item {
  stored: StoredPatch;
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

/** All that the screen says of a patch. A rerun with the same value changes only the rest. */
function substance(stored: StoredPatch): string {
  const { source, name, format, old, new: text, description, conflict, test } = stored.patch;
  const remarks = [description, warningsOf(stored.patch), test];
  return JSON.stringify([targetPath(stored), source, name, format, old, text, remarks, conflict]);
}

export class Session {
  /** Those with the same change follow each other. */
  readonly items: Item[];
  at = 0;
  private readonly journal: Journal;
  private readonly history: Array<{ at: number; step: number; before: Map<Item, Status> }> = [];

  constructor(root: string, groups: ReadonlyMap<string, Group>) {
    this.journal = new Journal(root, "review");
    this.items = [...groups].flatMap(([key, group]) => group.map((stored): Item => ({ stored, key, status: "open" })));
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
      const patches = unchanged.map(({ stored }) => stored);
      const outcomes = decide(choice, patches, { journal: this.journal, onProgress });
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
    const folders = [...new Set(items.map(({ stored }) => path.dirname(stored.file)))];
    const wrote = items.some(({ status }) => status !== "skipped");
    const files = wrote ? undoStep(this.journal, last.step, folders, { onProgress }) : [];
    this.history.pop();
    const restored = items.filter(({ stored }) => statOf(stored.file) !== undefined);
    for (const item of restored) {
      item.status = last.before.get(item) as Status;
      this.refresh(item);
    }
    const shown = restored.includes(this.items[last.at] as Item) ? this.items[last.at] : restored[0];
    if (shown !== undefined) this.at = this.items.indexOf(shown);
    return { count: restored.length, refused: files.filter(({ reason }) => reason !== undefined) };
  }

  /** Reads a patch again, since tests can run during a review. */
  refresh(item: Item): "same" | "replaced" | "gone" {
    let stored: StoredPatch | undefined;
    try {
      stored = readPatch(item.stored.file, item.stored.root);
    } catch (error) {
      if (!isForeseen(error)) throw error;
      // Its bytes are not the ones that were shown, so a decision on it is refused.
      return "same";
    }
    if (stored === undefined) {
      item.status = "gone";
      return "gone";
    }
    if (stored.bytes.equals(item.stored.bytes)) return "same";
    const isSame = substance(stored) === substance(item.stored);
    Object.assign(item, { stored, key: isSame ? item.key : changeKey(stored), refusal: undefined });
    return isSame ? "same" : "replaced";
  }
}
