// Changes that exist only in memory, and an inbox of them.
import type { Change } from "../../src/changes/change";
import { viewOf } from "../../src/changes/group-view";
import { type Group, planDecisions } from "../../src/changes/groups";
import type { Inbox } from "../../src/inbox/inbox";

let count = 0;

export const changeOf = (old: string | null, text: string | null, more = {}): Change => ({
  id: `${count++}`,
  status: old === null ? "new" : text === null ? "deleted" : "changed",
  storage: "named",
  file: "a.snap",
  name: `name ${count}`,
  source: { file: "a.js", line: 1, column: 1 },
  format: "text",
  old,
  new: text,
  warnings: [],
  effects: [],
  ...more,
});

export const headlineOf = (group: Group) => viewOf(group).headline;
export const decisionsOn = (pairs: string[][]) => planDecisions(pairs.map(([old, text]) => changeOf(old, text)));
export const times = <T>(length: number, make: (n: number) => T) => Array.from({ length }, (_, n) => make(n));

/** Every decision and every undo succeeds, and writes nothing. */
export const MEMORY_INBOX = {
  root: process.cwd(),
  refresh: (change) => change,
  decide: (decision, changes) => changes.map((change) => ({ change, status: `${decision}ed` })),
  undo: () => [],
} as unknown as Inbox;
