// The order of decisions. Each one approves its edits, so sets of changes that differed only in those then merge.
// The work is linear in the number of sets, since a set is touched only when one of its own edits is approved.

/** Changes with the same context and the same edits that are not yet approved. */
export interface EqualChanges<T> {
  members: T[];
  context: string;
  edits: string[];
  /** Whether it goes before all the others, whatever its size. */
  isFirst: boolean;
}

interface Bucket<T> extends EqualChanges<T> {
  key: string;
  isDecided: boolean;
  /** Whether other decisions have approved all its edits. It then waits until the end, since more may join it. */
  isEmptied?: boolean;
  mergedInto?: Bucket<T>;
}

const keyOf = ({ context, edits }: EqualChanges<unknown>): string => `${context}\n${edits.toSorted().join("\n")}`;

export class DecisionOrder<T> {
  private readonly buckets: Array<Bucket<T>>;
  /** The buckets that are neither decided nor merged into another, by key and by each of their edits. */
  private readonly byKey = new Map<string, Bucket<T>>();
  private readonly byEdit = new Map<string, Set<Bucket<T>>>();
  private readonly decisions: T[][] = [];

  constructor(sets: ReadonlyArray<EqualChanges<T>>) {
    this.buckets = sets.map((set) => ({ ...set, members: [...set.members], key: keyOf(set), isDecided: false }));
    for (const bucket of this.buckets) {
      this.byKey.set(bucket.key, bucket);
      for (const edit of bucket.edits) this.byEdit.set(edit, (this.byEdit.get(edit) ?? new Set()).add(bucket));
    }
  }

  /** The members of each decision. */
  all(): T[][] {
    for (const start of this.byReach()) {
      for (let bucket = latest(start); !bucket.isDecided && !bucket.isEmptied; bucket = latest(bucket)) {
        this.decide(this.smallestPartOf(bucket));
      }
    }
    for (const bucket of [...this.byKey.values()]) this.decide(bucket);
    return this.decisions;
  }

  /** Buckets with the edit that most snapshots make come first, and follow each other. Otherwise the order stays. */
  private byReach(): Array<Bucket<T>> {
    const ranks = new Map<string, { reach: number; place: number }>();
    for (const [place, { edits, members }] of this.buckets.entries()) {
      for (const edit of edits) {
        const rank = ranks.get(edit) ?? { reach: 0, place };
        ranks.set(edit, { reach: rank.reach + members.length, place: rank.place });
      }
    }
    const ranked = this.buckets.map((bucket, place) => {
      let best = { reach: bucket.members.length, place };
      for (const edit of bucket.edits) {
        const rank = ranks.get(edit) as typeof best;
        if (rank.reach > best.reach || (rank.reach === best.reach && rank.place < best.place)) best = rank;
      }
      return { bucket, ...best };
    });
    ranked.sort(
      (a, b) =>
        Number(b.bucket.isFirst) - Number(a.bucket.isFirst) ||
        b.reach - a.reach ||
        a.place - b.place ||
        b.bucket.members.length - a.bucket.members.length,
    );
    return ranked.map(({ bucket }) => bucket);
  }

  /** Of the buckets whose edits are all among this one's, the one with the fewest edits, and then the most members. */
  private smallestPartOf(whole: Bucket<T>): Bucket<T> {
    const allowed = new Set(whole.edits);
    let best = whole;
    for (const edit of whole.edits) {
      for (const other of this.byEdit.get(edit) ?? []) {
        const gain = best.edits.length - other.edits.length || other.members.length - best.members.length;
        if (gain > 0 && other.edits.every((each) => allowed.has(each))) best = other;
      }
    }
    return best;
  }

  private decide(bucket: Bucket<T>): void {
    bucket.isDecided = true;
    this.decisions.push(bucket.members);
    this.byKey.delete(bucket.key);
    const approved = new Set(bucket.edits);
    const touched = new Set(bucket.edits.flatMap((edit) => [...(this.byEdit.get(edit) ?? [])]));
    for (const edit of approved) this.byEdit.delete(edit);
    touched.delete(bucket);
    for (const other of touched) {
      this.byKey.delete(other.key);
      other.edits = other.edits.filter((edit) => !approved.has(edit));
      [other.key, other.isEmptied] = [keyOf(other), other.edits.length === 0];
      const equal = this.byKey.get(other.key);
      if (equal) this.merge(other, equal);
      else this.byKey.set(other.key, other);
    }
  }

  private merge(bucket: Bucket<T>, into: Bucket<T>): void {
    for (const member of bucket.members) into.members.push(member);
    for (const edit of bucket.edits) this.byEdit.get(edit)?.delete(bucket);
    bucket.mergedInto = into;
  }
}

function latest<T>(bucket: Bucket<T>): Bucket<T> {
  while (bucket.mergedInto) bucket = bucket.mergedInto;
  return bucket;
}
