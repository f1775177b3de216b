// Which elements each matcher accepts, and the largest pairing of the two.

import { EqualityClasses } from "../equality/classes";
import { Equal } from "../equality/equal";
import { innerRule } from "../rules/chainable";
import { doubt } from "../rules/combine";
import { type MatchResult, type Miss, type Rule, runMatcher } from "../rules/verdict";

/** Up to this many elements, trying each is quicker than hashing them. */
const FEW = 32;

/** Runs matchers against elements. If `lenient` is set, an undecided verdict counts as a match. */
export class Pairing {
  /** The first verdict that was undecided. */
  doubt: Miss | undefined;
  private classes: EqualityClasses | undefined;

  constructor(
    readonly elements: readonly unknown[],
    private readonly lenient: boolean,
  ) {}

  accepts(rule: Rule, index: number): boolean {
    const outcome = runMatcher(rule, this.elements[index]);
    if (outcome === true || !outcome.undecided) return outcome === true;
    this.doubt ??= doubt(outcome, [index]);
    return this.lenient;
  }

  /** If the rule is plain equality, the indexes of the equal elements, found by hashing. Otherwise undefined. */
  hashed(rule: Rule): readonly number[] | undefined {
    const inner = innerRule(rule);
    return inner instanceof Equal ? this.equalTo(inner.expected) : undefined;
  }

  /**
   * The indexes of the elements that equal a pattern. These are tried first, though the pattern may accept others too.
   */
  likely(rule: Rule): readonly number[] | undefined {
    const { example } = innerRule(rule);
    return example === undefined || this.elements.length <= FEW ? undefined : this.equalTo(example);
  }

  private equalTo(value: unknown): readonly number[] | undefined {
    this.classes ??= new EqualityClasses(this.elements);
    return this.classes.arePlain ? this.classes.equalTo(value) : undefined;
  }

  /** The first element that a matcher accepts, from an index on, or -1. */
  first(rule: Rule, from = 0): number {
    for (let index = from; index < this.elements.length; index++) if (this.accepts(rule, index)) return index;
    return -1;
  }

  all(rule: Rule): readonly number[] {
    return [...this.elements.keys()].filter((index) => this.accepts(rule, index));
  }
}

/**
 * Runs a search among elements. A failure is undecided if the search would succeed with undecided verdicts as matches.
 */
export function searchElements(elements: readonly unknown[], attempt: (partners: Pairing) => MatchResult): MatchResult {
  const strict = new Pairing(elements, false);
  const outcome = attempt(strict);
  const { doubt } = strict;
  if (outcome === true || doubt === undefined || attempt(new Pairing(elements, true)) !== true) return outcome;
  return {
    undecided: true,
    explain() {
      const [first = {}, ...rest] = outcome.explain();
      const [{ notes = [], cause } = {}] = doubt.explain();
      return [{ ...first, notes: [...(first.notes ?? []), ...notes], cause }, ...rest];
    },
  };
}

/** The indexes of the matchers and of the elements that have no partner. */
export interface UnpairedIndexes {
  rules: number[];
  elements: number[];
}

/** The matchers or elements, as `side` says, that match nothing on the other side. Partners may be shared. */
export function unshared(rules: readonly Rule[], partners: Pairing, side: keyof UnpairedIndexes): UnpairedIndexes {
  const classes = rules.map((rule) => partners.hashed(rule));
  if (side === "rules") {
    const isAlone = (at: number): boolean =>
      (classes[at]?.[0] ?? (classes[at] ? -1 : partners.first(rules[at] as Rule))) < 0;
    return { rules: [...rules.keys()].filter(isAlone), elements: [] };
  }
  const known = new Set([...new Set(classes)].flatMap((members) => members ?? []));
  const others = rules.filter((_, at) => classes[at] === undefined);
  const isAlone = (index: number): boolean =>
    !known.has(index) && !others.some((rule) => partners.accepts(rule, index));
  return { rules: [], elements: [...partners.elements.keys()].filter(isAlone) };
}

/**
 * The matchers and elements left over by a maximum bipartite matching. A greedy pass does most of the work, and
 * augmenting paths do the rest.
 */
export function unpaired(rules: readonly Rule[], partners: Pairing): UnpairedIndexes {
  const accepted = rules.map((rule) => partners.hashed(rule));
  const owner = new Int32Array(partners.elements.length).fill(-1);
  const taken = new Int32Array(rules.length).fill(-1);
  const free = new Set(partners.elements.keys());
  const pair = (at: number, index: number): void => {
    owner[index] = at;
    taken[at] = index;
    free.delete(index);
  };

  const used = new Map<readonly number[], number>();
  const nextOf = (members: readonly number[] = []): number | undefined => {
    let next = used.get(members) ?? 0;
    while (next < members.length && !free.has(members[next] as number)) next++;
    if (next > 0) used.set(members, next);
    return members[next];
  };
  accepted.forEach((members, at) => {
    const index = nextOf(members);
    if (index !== undefined) pair(at, index);
  });
  const every = [...free];
  rules.forEach((rule, at) => {
    if (accepted[at] !== undefined) return;
    const take = (index: number | undefined): boolean => {
      const fits = index !== undefined && partners.accepts(rule, index);
      if (fits) pair(at, index);
      return fits;
    };
    // Iterating a Set is slow once many entries were deleted from its front, so the likeliest elements are tried first.
    if (take(nextOf(every)) || take(nextOf(partners.likely(rule)))) return;
    for (const index of free) if (take(index)) return;
  });

  // The elements that a failed search visited lead to no free one, so they are skipped until the pairing changes.
  let reachedBy = new Map<number, number>();
  let scanned = new Set<readonly number[]>();
  const augment = (start: number): boolean => {
    const queue = [start];
    for (const at of queue) {
      const members = accepted[at] ?? partners.all(rules[at] as Rule);
      accepted[at] = members;
      if (scanned.has(members)) continue;
      scanned.add(members);
      for (const index of members) {
        if (reachedBy.has(index)) continue;
        reachedBy.set(index, at);
        if (!free.has(index)) {
          queue.push(owner[index] as number);
          continue;
        }
        for (let end = index; end >= 0; ) {
          const from = reachedBy.get(end) as number;
          const given = taken[from] as number;
          pair(from, end);
          end = given;
        }
        return true;
      }
    }
    return false;
  };
  for (let at = 0; at < rules.length && free.size > 0; at++) {
    if (taken[at] === -1 && augment(at)) [reachedBy, scanned] = [new Map(), new Set()];
  }
  return { rules: [...rules.keys()].filter((at) => taken[at] === -1), elements: [...free] };
}
