// The patches of a workspace at one moment: by file, by group and by token.
import { groupBy } from "../../base/group-by";
import { hash } from "../../base/hash";
import { memoized } from "../../base/memoized";
import { type Listing, listPatches, type Skipped, sourcePath } from "../../pending/list";
import type { StoredPatch } from "../../pending/patch";
import { type Group, groupByChange } from "../patches/groups";
import type { Reporter } from "../reporter";
import { fileKey } from "./buffers";

const SILENT: Reporter = { warn() {}, progress: (_label, work) => work(() => {}) };

/** The fields in which two runs with the same value can differ. */
const INCIDENTAL = new Set(["origin", "line", "column", "anchor", "base"]);

const tokens = new WeakMap<StoredPatch | Group, string>();

/**
 * What a command names its patches by. It covers their values, so a command that was offered before a run changed one
 * finds nothing. A rerun with the same value keeps the token.
 */
export function tokenOf(subject: StoredPatch | Group): string {
  let token = tokens.get(subject);
  if (token === undefined) {
    const facts = Array.isArray(subject) ? subject.map(tokenOf).sort() : [subject.file, subject.patch];
    token = hash(
      JSON.stringify(facts, (key, value) => (INCIDENTAL.has(key) ? undefined : value)),
      32,
    );
    tokens.set(subject, token);
  }
  return token;
}

export class PatchIndex {
  readonly patches: StoredPatch[];
  readonly skipped: Skipped[];
  /** By the `fileKey` of the file that holds their call. */
  readonly bySource: Map<string, StoredPatch[]>;
  private grouped: Map<StoredPatch, Group> | undefined;

  constructor(private readonly listings: ReadonlyMap<string, Listing> = new Map()) {
    this.patches = [...listings.values()].flatMap(({ patches }) => patches);
    this.skipped = [...listings.values()].flatMap(({ skipped }) => skipped);
    const keyOf = memoized(fileKey);
    this.bySource = groupBy(this.patches, (stored) => keyOf(sourcePath(stored)));
  }

  /** The index as the disk is now; this one if nothing has changed. A patch that is as it was stays the same object. */
  reloaded(roots: readonly string[]): PatchIndex {
    const known = new Map(this.patches.map((stored) => [stored.file, stored]));
    const reuse = (stored: StoredPatch): StoredPatch =>
      known.get(stored.file)?.bytes.equals(stored.bytes) ? (known.get(stored.file) as StoredPatch) : stored;
    const listings = roots.map((root): [string, Listing] => {
      const { patches, skipped } = listPatches(root);
      return [root, { patches: patches.map(reuse), skipped }];
    });
    const next = new PatchIndex(new Map(listings));
    const isSame =
      JSON.stringify([roots, next.skipped]) === JSON.stringify([[...this.listings.keys()], this.skipped]) &&
      next.patches.length === this.patches.length &&
      next.patches.every((stored, index) => stored === this.patches[index]);
    return isSame ? this : next;
  }

  /** In the order of a review. */
  groups(): Group[] {
    return [...new Set(this.grouping().values())];
  }

  groupOf(stored: StoredPatch): Group {
    return this.grouping().get(stored) as Group;
  }

  /** The patches that a token stands for, and the root that they were found from. */
  find(token: unknown): { root: string; patches: Group } | undefined {
    const single = this.patches.find((stored) => tokenOf(stored) === token);
    const patches: Group | undefined = single ? [single] : this.groups().find((group) => tokenOf(group) === token);
    if (patches === undefined) return undefined;
    const [root] = [...this.listings].find(([, listing]) => listing.patches.includes(patches[0])) as [string, Listing];
    return { root, patches };
  }

  /** Diagnostics need no groups, so they do not wait for them. No group spans two roots, since no journal can. */
  private grouping(): Map<StoredPatch, Group> {
    this.grouped ??= new Map(
      [...this.listings.values()]
        .flatMap(({ patches }) => [...groupByChange(patches, SILENT).values()])
        .flatMap((group) => group.map((stored): [StoredPatch, Group] => [stored, group])),
    );
    return this.grouped;
  }
}
