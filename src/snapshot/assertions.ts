import { CallSite } from "../host/stack/call-site";
import { assertInline, assertMaybeNamed, assertPlain } from "./assert";
import type { FileSnapshotOptions, SnapshotOptions } from "./settings/options";

/**
 * Compares a value with the snapshot of that name, kept in `__snapshots__` beside the test file.
 *
 * @example
 * assertSnapshot(user, "signup", { redact: { ".id": "[id]" } });
 */
export function assertSnapshot(value: unknown, name: string, options?: SnapshotOptions): void;
/** The same with no name yet: `tb accept` writes one from the test's title into this call. */
export function assertSnapshot(value: unknown, options?: SnapshotOptions): void;
export function assertSnapshot(value: unknown, ...rest: unknown[]): void {
  assertMaybeNamed({ boundary: assertSnapshot, site: new CallSite(assertSnapshot) }, value, rest);
}

/**
 * Compares a value with the literal that is the last argument. Leave it out: `tb accept` writes it.
 *
 * @example
 * assertInlineSnapshot(parse("1 + 2"), `
 *   left: 1
 *   op: +
 *   right: 2
 * `);
 */
export function assertInlineSnapshot(value: unknown, literal?: string): void;
/** The same, with options before the literal. */
export function assertInlineSnapshot(value: unknown, options: SnapshotOptions | undefined, literal?: string): void;
export function assertInlineSnapshot(value: unknown, ...rest: unknown[]): void {
  const invocation = { boundary: assertInlineSnapshot, site: new CallSite(assertInlineSnapshot) };
  assertInline(invocation, "assertInlineSnapshot", value, rest);
}

/**
 * Compares text or bytes with a plain file, whose path is relative to the test file.
 *
 * @example
 * assertFileSnapshot(render(page), "expected/page.html");
 */
export function assertFileSnapshot(value: unknown, path: string, options?: FileSnapshotOptions): void {
  assertPlain({ boundary: assertFileSnapshot, site: new CallSite(assertFileSnapshot) }, value, path, options);
}
