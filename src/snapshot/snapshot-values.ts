import { Refusal } from "../base/refusal";
import { asTestError } from "../failure/raise";
import { CallSite } from "../host/stack/call-site";
import type { Boundary } from "../host/stack/frames";
import { previewArgument } from "../value/arguments";
import { type AssertionCall, assertLiteral, assertNamed, assertPlain } from "./assert";
import type { SnapshotOptions } from "./settings/options";
import { checkName } from "./stores/named-slot";
import { checkPath } from "./stores/plain-slot";

/**
 * A snapshot that remembers where it was written, to hand to a helper or put in a table.
 *
 * @example
 * const formats = (input: string, expected: Snapshot) => expected.assert(format(input));
 * formats("a=1", inlineSnapshot(`a = 1`));
 */
export interface Snapshot {
  /** Compares a value with this snapshot. */
  assert(value: unknown, options?: SnapshotOptions): void;
}

function snapshotAt(
  maker: Boundary,
  checkArguments: () => unknown,
  compare: (invocation: AssertionCall, value: unknown, options: unknown) => void,
): Snapshot {
  const site = new CallSite(maker);
  try {
    checkArguments();
  } catch (error) {
    throw asTestError(error, maker, site);
  }
  function assert(value: unknown, options?: SnapshotOptions): void {
    compare({ boundary: assert, site }, value, options);
  }
  return { assert };
}

/**
 * `assertSnapshot` as a value. The snapshot belongs to the file that calls this function.
 *
 * @example
 * rendersAs(page, namedSnapshot("home"));
 */
export function namedSnapshot(name: string): Snapshot {
  return snapshotAt(
    namedSnapshot,
    () => checkName(name),
    (invocation, value, options) => assertNamed(invocation, value, name, options),
  );
}

/**
 * `assertInlineSnapshot` as a value. `tb accept` writes the literal into this call.
 *
 * @example
 * formats("a=1", inlineSnapshot());
 */
export function inlineSnapshot(literal?: string): Snapshot;
export function inlineSnapshot(...all: unknown[]): Snapshot {
  const literal = all[0] as string | undefined;
  const call = { name: "inlineSnapshot", literal, endsInUndefined: all.length > 0 && literal === undefined };
  return snapshotAt(
    inlineSnapshot,
    () => {
      if (all.length <= 1 && (literal === undefined || typeof literal === "string")) return;
      throw new Refusal(
        `inlineSnapshot takes only its literal, not ${previewArgument(all.at(-1))}; options go to .assert(value, options)`,
      );
    },
    (invocation, value, options) => assertLiteral(invocation, value, call, options),
  );
}

/**
 * `assertFileSnapshot` as a value. The path is relative to the file that calls this function.
 *
 * @example
 * rendersAs(page, fileSnapshot("expected/home.html"));
 */
export function fileSnapshot(path: string): Snapshot {
  return snapshotAt(
    fileSnapshot,
    () => checkPath(path),
    (invocation, value, options) => assertPlain(invocation, value, path, options),
  );
}
