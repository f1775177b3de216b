// Orders the decisions. Each one approves its edits, and sets of changes that differed only in those edits then merge.
// The work is linear in the number of sets, since a set is touched only when one of its own edits is approved.

/** Changes that make the same edits, apart from those that are already approved. */
export interface EqualChanges<T> {
  members: T[];
  /** The edits that another decision can still approve. */
  edits: string[];
  /** A key for everything else that must be equal for two sets to merge. */
  fixed: string;
  /** How many edits `fixed` holds. */
  fixedEdits: number;
  /** Whether every member has, or had, an edit that another decision can approve. */
  hadEdits: boolean;
}

interface Bucket<T> extends EqualChanges<T> {
  key: string;
  rank: number;
  isDecided?: boolean;
  mergedInto?: Bucket<T>;
}

const equalChangesKey = ({ fixed, edits }: EqualChanges<unknown>): string => [fixed, ...edits.toSorted()].join("\n");

/** A bucket whose edits have all been approved waits until the end, since more may join it. */
const waits = ({ edits, hadEdits }: Bucket<unknown>): boolean => hadEdits && edits.length === 0;

function latest<T>(bucket: Bucket<T>): Bucket<T> {
  while (bucket.mergedInto) bucket = bucket.mergedInto;
  return bucket;
}

export class DecisionOrder<T> {
  private readonly buckets: Array<Bucket<T>>;
  /** The buckets that are neither decided nor merged into another, by key and by each of their edits. */
  private readonly byKey = new Map<string, Bucket<T>>();
  private readonly byEdit = new Map<string, Set<Bucket<T>>>();
  private readonly decisions: T[][] = [];

  /** The sets come in the order in which they should be read. */
  constructor(sets: ReadonlyArray<EqualChanges<T>>) {
    this.buckets = sets.map((set, rank) => ({ ...set, members: [...set.members], key: equalChangesKey(set), rank }));
    for (const bucket of this.buckets) {
      this.byKey.set(bucket.key, bucket);
      for (const edit of bucket.edits) this.byEdit.set(edit, (this.byEdit.get(edit) ?? new Set()).add(bucket));
    }
  }

  /** The members of each decision. */
  all(): T[][] {
    for (const start of this.buckets) {
      for (let bucket = latest(start); !bucket.isDecided && !waits(bucket); bucket = latest(bucket)) {
        this.decide(this.smallestPartOf(bucket));
      }
    }
    for (const bucket of [...this.byKey.values()].sort((a, b) => a.rank - b.rank)) this.decide(bucket);
    return this.decisions;
  }

  /**
   * The bucket with the fewest edits among those whose edits `whole` also has. It is decided first, to keep decisions
   * small.
   */
  private smallestPartOf(whole: Bucket<T>): Bucket<T> {
    const allowed = new Set(whole.edits);
    let best = whole;
    for (const edit of whole.edits) {
      for (const other of this.byEdit.get(edit) ?? []) {
        const gain =
          best.edits.length - other.edits.length || best.fixedEdits - other.fixedEdits || best.rank - other.rank;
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
      other.key = equalChangesKey(other);
      const equal = this.byKey.get(other.key);
      if (equal) this.merge(other, equal);
      else this.byKey.set(other.key, other);
    }
  }

  private merge(bucket: Bucket<T>, into: Bucket<T>): void {
    for (const member of bucket.members) into.members.push(member);
    for (const edit of bucket.edits) this.byEdit.get(edit)?.delete(bucket);
    [into.rank, into.hadEdits] = [Math.min(into.rank, bucket.rank), into.hadEdits && bucket.hadEdits];
    bucket.mergedInto = into;
  }
}
