// What the page is given, and what it may ask for. The server answers requests for these resources, and a report holds
// them inside its file. All text is already readable: invisible characters are symbols.

/** `overview`, `pulse`, `search`, `group/<key>`, `change/<fingerprint>`, `whole/<fingerprint>` or `picture/…`. */
export type ResourcePath = string;

/** The verbs of the inbox, such as "mark as read" for accepting on a branch, and its nouns. */
export type Words = Record<"accept" | "accepted" | "reject" | "rejected" | "one" | "several", string>;

export type Choice = "accept" | "reject" | "skip";
export type Kind = "new" | "changed" | "moved" | "deleted" | "conflict";

/** One change in the list. */
export interface Member {
  id: string;
  /** A hash of the old and new value. A decision lists the fingerprints that the page showed. */
  fingerprint: string;
  kind: Kind;
  /** `test/user.test.ts:14` */
  place: string;
  /** `"signup"`, or `inline` with the title of its test. */
  name: string;
  /** Why the last decision on it was refused. */
  refusal?: string;
}

/** One decision: the changes that make the same edits. */
export interface GroupSummary {
  /** Changes whenever the members or the headline do. */
  key: string;
  headline: string;
  isSkipped?: boolean;
  /** Whether only one snapshot has this edit, in a review where many snapshots share another edit. */
  isOneOff?: boolean;
  isPicture?: boolean;
  hasWarning?: boolean;
  members: Member[];
}

export interface PastDecision {
  choice: "accept" | "reject";
  headline: string;
  count: number;
}

export interface Overview {
  /** Grows whenever anything else in the overview changes. */
  version: number;
  /** Such as `review` or `report --base main`. */
  command: string;
  project: string;
  words: Words;
  /** Why the page takes no decisions, if it takes none. */
  readOnly?: string;
  emptyMessage: string;
  /** A sentence for each file that could not be read. */
  unreadable: string[];
  /** The open groups, and then the skipped ones. */
  groups: GroupSummary[];
  /** How many decisions remain if each open group is accepted in turn. Accepting one group can merge later ones. */
  planned: number;
  decided: PastDecision[];
  /** Names the decision that undo would take back, if there is one. */
  lastDecision?: number;
}

/** The page asks for this twice a second. */
export interface Pulse {
  version: number;
  /** Set while pictures are being compared. */
  comparing?: { done: number; total: number };
}

export type Row =
  | {
      kind: "same" | "removed" | "added";
      oldLine?: number;
      newLine?: number;
      spans: Array<{ text: string; changed: boolean }>;
    }
  | { kind: "gap"; text: string };

export interface GroupDetail {
  notes: string[];
  /** All of its edits, if the headline names only some. */
  edits: string[];
  /** Both names of each renamed snapshot, or the name of each deleted one. */
  names: string[];
  /** The group's changed lines, each once. */
  lines: Array<{ count: number; rows: Row[] }>;
  /**
   * How many of the `lines` at the start each have a different shape. It exceeds `lines.length` if some are left out.
   */
  shapes: number;
  /** How many distinct lines there are, with those that are left out of `lines`. */
  total: number;
  command?: string;
}

/** One side of a change to a picture. `path` is a resource that holds its bytes. */
export type PictureFile = { bytes: number } & ({ path: string; type: string } | { problem: string });

export interface Diff {
  /** The side of a merge conflict that the new value is compared with, such as `ours (HEAD)`. */
  side?: string;
  /** `at .plan, .seats` */
  paths: string;
  rows: Row[];
  removed: number;
  added: number;
}

export interface ChangeDetail {
  /** The file that stores the snapshot. */
  file: string;
  /** Both names of a renamed snapshot. */
  rename?: string;
  description?: string;
  warnings: string[];
  /** What a decision does beside storing the text. */
  effects: string[];
  /** One diff, or one for each side of a merge conflict. A picture has none, unless it is SVG. */
  diffs: Diff[];
  pictures?: { before?: PictureFile; after?: PictureFile };
  /** The call in its test. A report holds no source code. */
  call?: { titles: string[]; lines: Array<{ number: number; text: string; inCall: boolean }> };
  command?: string;
}

/** The text that the filter searches for each fingerprint, in lower case. */
export type SearchTexts = Record<string, string>;

export type Action =
  // Accepting a group that was not read to its end does not approve its edits for other snapshots.
  | { action: Choice; fingerprints: string[]; wasRead?: boolean }
  | { action: "undo"; decision: number }
  | { action: "edit" | "compare"; fingerprint: string }
  | { action: "finish" };

export interface Answer {
  message: string;
  /** Something was not done, or needs attention. */
  isWarning: boolean;
  /** The fingerprint to show next, after an undo. */
  show?: string;
}
