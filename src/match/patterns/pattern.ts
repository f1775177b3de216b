// Turns a pattern into a matcher.

import { isObjectLike } from "../../base/thenable";
import { misuse } from "../../failure/raise";
import { util } from "../../host/builtins";
import type { Boundary } from "../../host/stack/frames";
import { isPlainObject } from "../../value/kinds/object";
import { selectorOf } from "../arguments";
import { paired } from "../collections/collection";
import { elementsOf } from "../collections/elements";
import { MISPLACED_REST, REST } from "../collections/rest";
import { matchSequence } from "../collections/sequence";
import { Equal, ruleIn } from "../equality/equal";
import { listWithinRoom, show } from "../messages/show";
import { regexRule, toRule } from "../rules/coerce";
import {
  absent,
  allHold,
  because,
  briefly,
  type MatchResult,
  negatable,
  type Rule,
  runMatcher,
  under,
  wrongKind,
} from "../rules/verdict";
import { hintsOn, isMap, isSet } from "./reach";
import { matchRecord, ownKeys, type PatternField, stepForKey } from "./record-pattern";
import { unexpected } from "./selected";

const braced = (text: string): string => (text === "" ? "{}" : `{ ${text} }`);

function keyText(key: string | symbol): string {
  return typeof key === "symbol" ? `[${String(key)}]` : /^[A-Za-z_$][\w$]*$/.test(key) ? key : show(key);
}

const isEmpty = (value: object): boolean => (isMap(value) || isSet(value) ? value.size : ownKeys(value).length) === 0;

function onlyEmpty(actual: unknown, outcome: MatchResult): MatchResult {
  if (outcome !== true || isEmpty(actual as object)) return outcome;
  return because(() => "an empty pattern inside another matches only an empty value; for any, wrap it in like(…)");
}

function entryRule(key: Rule, value: Rule): Rule {
  return {
    describe: negatable(() => `${briefly(key)} => ${briefly(value)}`),
    match(entry) {
      const [itsKey, itsValue] = entry as [unknown, unknown];
      return allHold([runMatcher(key, itsKey), runMatcher(value, itsValue)]);
    },
  };
}

// A pattern is matched along every path to each of its parts, and each level of sharing can double their number. It is
// refused once the paths are many, and far more than the references that it is written with.
const MOST_PATHS = 100_000;
const MOST_PATHS_PER_REFERENCE = 100;

export class PatternCompiler {
  private readonly ancestors: object[] = [];
  /** The rule compiled for each part of the pattern, and the number of objects in that part. */
  private readonly compiled = new Map<object, { rule: Rule; size: number }>();
  private size = 0;
  private references = 0;

  /** `boundary` is `like` or `exactly`. */
  constructor(
    private readonly boundary: Boundary,
    private readonly isExact: boolean,
  ) {}

  /** If `className` is given, the caller has to check the value's class. */
  compile(pattern: unknown, className?: string): Rule {
    if (pattern === REST) throw misuse(this.boundary, MISPLACED_REST);
    if (!isObjectLike(pattern) || ruleIn(pattern)) return toRule(pattern);
    if (this.ancestors.includes(pattern)) {
      throw misuse(this.boundary, "the pattern contains itself: wrap the part with the cycle in eq(…) or same(…)");
    }
    const before = this.size;
    const known = this.compiled.get(pattern);
    this.size += known?.size ?? 1;
    if (this.size > Math.max(MOST_PATHS, MOST_PATHS_PER_REFERENCE * ++this.references)) {
      throw misuse(
        this.boundary,
        "the pattern is too large, since it reaches its shared parts in too many ways: wrap the shared part in eq(…) or same(…)",
      );
    }
    if (known) return known.rule;
    const rule = this.compileObject(pattern, className);
    this.compiled.set(pattern, { rule, size: this.size - before });
    return rule;
  }

  private compileObject(pattern: object, className: string | undefined): Rule {
    // `like({})` matches any object, but the `{}` in `like({ errors: {} })` more likely means an empty one.
    const mustBeEmpty = !this.isExact && this.ancestors.length > 0 && isEmpty(pattern);
    this.ancestors.push(pattern);
    const parts = this.partsOf(pattern, className !== undefined);
    this.ancestors.pop();
    if (parts === undefined) return util.types.isRegExp(pattern) ? regexOrEqual(pattern) : toRule(pattern);
    const brief = (): string => `${className === undefined ? "" : `${className} `}${parts.text()}`;
    return {
      describe: negatable(() => `${this.isExact ? "exactly" : "like"} ${brief()}`),
      brief,
      example: pattern,
      match: mustBeEmpty ? (actual) => onlyEmpty(actual, parts.match(actual)) : parts.match,
    };
  }

  private partsOf(pattern: object, hasClass: boolean): Parts | undefined {
    if (Array.isArray(pattern)) return this.array(pattern);
    if (isMap(pattern)) return this.map(pattern);
    if (isSet(pattern)) return this.set(pattern);
    return isPlainObject(pattern) ? this.record(pattern, hasClass) : undefined;
  }

  private record(pattern: Record<PropertyKey, unknown>, hasClass: boolean): Parts {
    const fields = ownKeys(pattern).map(
      (key): PatternField => ({
        key,
        selector: typeof key === "string" && key.startsWith(".") ? selectorOf(key, this.boundary) : undefined,
        rule: this.compile(pattern[key]),
      }),
    );
    return {
      text: () => braced(listWithinRoom(fields, ({ key, rule }) => `${keyText(key)}: ${briefly(rule)}`)),
      match: (actual) => matchRecord(actual, fields, this.isExact, hasClass),
    };
  }

  private array(pattern: readonly unknown[]): Parts {
    const items = Array.from(pattern, (item) => (item === REST ? undefined : this.compile(item)));
    const groups: Rule[][] = [[]];
    for (const item of items) {
      if (item) groups.at(-1)?.push(item);
      else groups.push([]);
    }
    return {
      text: () => `[${listWithinRoom(items, (item) => (item ? briefly(item) : "rest"))}]`,
      match: (actual) =>
        Array.isArray(actual) ? matchSequence(groups, elementsOf(actual)) : wrongKind(actual, "an array"),
    };
  }

  private set(pattern: ReadonlySet<unknown>): Parts {
    const rules = [...pattern].map((item) => this.compile(item));
    return {
      text: () => `Set [${listWithinRoom(rules, briefly)}]`,
      match: (actual) => {
        if (!isSet(actual)) return wrongKind(actual, "a Set");
        return paired(rules, [...actual], this.isExact ? "both" : "rules");
      },
    };
  }

  /** A primitive key is looked up. Any other is a pattern, which is paired with one of the remaining entries. */
  private map(pattern: ReadonlyMap<unknown, unknown>): Parts {
    const entries = [...pattern].map(([key, value]) => ({
      key,
      keyRule: this.compile(key),
      rule: this.compile(value),
    }));
    const named = entries.filter(({ key }) => !isObjectLike(key));
    const sought = entries.filter(({ key }) => isObjectLike(key)).map(({ keyRule, rule }) => entryRule(keyRule, rule));
    return {
      text: () =>
        `Map ${braced(listWithinRoom(entries, ({ keyRule, rule }) => `${briefly(keyRule)} => ${briefly(rule)}`))}`,
      match: (actual) => {
        if (!isMap(actual)) return wrongKind(actual, "a Map");
        const outcomes = named.map(({ key, rule }) => {
          const path = [stepForKey(key)];
          const hints = (): string[] => hintsOn({ path, parent: actual });
          return under(path, actual.has(key) ? runMatcher(rule, actual.get(key)) : absent(rule, hints));
        });
        const others = [...actual].filter(([key]) => isObjectLike(key) || !pattern.has(key));
        if (sought.length > 0) return allHold([...outcomes, paired(sought, others, this.isExact ? "both" : "rules")]);
        const extra = this.isExact
          ? others.map(([key, value]) => unexpected([stepForKey(key)], () => show(value)))
          : [];
        return allHold([...outcomes, ...extra]);
      },
    };
  }
}

interface Parts {
  text(): string;
  match(actual: unknown): MatchResult;
}

/** A RegExp in a pattern matches a string or an equal RegExp, so that any value matches itself as a pattern. */
function regexOrEqual(pattern: RegExp): Rule {
  const rule = regexRule(pattern);
  return { ...rule, match: (actual) => runMatcher(util.types.isRegExp(actual) ? new Equal(pattern) : rule, actual) };
}
