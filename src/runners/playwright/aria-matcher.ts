// `toMatchAriaSnapshot`, with a file or a literal. Playwright compares in the update mode "none", and the new text is
// taken from the answer that it gets from the page.
import { Buffer } from "../../host/builtins";
import { readBytes, statOf } from "../../host/files";
import { literalToText } from "../../inline/literal";
import { fileAssertion } from "../file-assertion";
import type { Attempt, SnapshotFinding } from "./attempt";
import type { MatcherResult } from "./internals";
import { keepPatterns, type RenderedTree } from "./keep-patterns";
import { positionInTest, verdictOn } from "./matcher-result";

interface Answer {
  received?: Partial<RenderedTree> & { value?: RenderedTree };
  errorMessage?: string;
}

/** A locator, or a page, which delegates to its main frame. */
interface LocatorOrPage {
  _expect?(expression: string, options: object): Promise<Answer>;
  mainFrame?(): LocatorOrPage;
}

type Ask = (send: (options: object) => Promise<Answer>, options: object) => Promise<Answer>;

/**
 * A snapshot that no page matches. It replaces an empty one, which could match, and then the page's tree would not be
 * sent.
 */
const MATCHES_NOTHING = '- none "new snapshot"';

/** Wraps a subject so that its `_expect` requests to the page go through `ask`. */
function intercepted(subject: LocatorOrPage, ask: Ask): LocatorOrPage {
  const { _expect, mainFrame } = subject;
  const standIn: LocatorOrPage = Object.create(subject);
  if (_expect) standIn._expect = (name, options) => ask((sent) => _expect.call(subject, name, sent), options);
  if (mainFrame) standIn.mainFrame = () => intercepted(mainFrame.call(subject), ask);
  return standIn;
}

function treeIn({ received, errorMessage }: Answer): RenderedTree | undefined {
  const { raw, regex } = received?.value ?? received ?? {};
  // An empty snapshot counts as missing, so it could never pass.
  return !errorMessage && typeof raw === "string" && regex ? { raw, regex } : undefined;
}

export async function matchAria(
  attempt: Attempt,
  matcher: (subject: unknown) => Promise<MatcherResult>,
  [subject, expected]: unknown[],
): Promise<MatcherResult> {
  const { frames } = attempt;
  let stored = typeof expected === "string" ? literalToText(expected) : undefined;
  let [target, tree] = [undefined as string | undefined, undefined as RenderedTree | undefined];
  const ask: Ask = async (send, options) => {
    if (target !== undefined) stored = readBytes(target)?.toString() ?? "";
    const answer = await send(stored?.trim() === "" ? { ...options, expectedValue: MATCHES_NOTHING } : options);
    tree = treeIn(answer);
    return answer;
  };
  const standIn = typeof subject === "object" && subject !== null ? intercepted(subject, ask) : subject;
  const [comparison, lookups] = attempt.start("none", () => matcher(standIn));
  // Playwright looks up the old name, which ends in .yml, and then the new one. It uses the old only if that alone exists.
  const files = lookups.map(({ absoluteSnapshotPath }) => absoluteSnapshotPath);
  target = files.findLast((file) => statOf(file)) ?? files.at(-1);
  const result = await comparison;
  if (stored === undefined) return result;

  const text = !result.pass && tree ? keepPatterns(stored, tree) : undefined;
  let assertion: SnapshotFinding["assertion"];
  if (target === undefined) {
    const change = text === undefined ? undefined : { old: stored.trim() ? stored : null, new: text, padded: true };
    assertion = { kind: "inline", key: JSON.stringify(frames[0]), position: frames[0], change };
  } else {
    const value = text === undefined ? undefined : Buffer.from(text);
    assertion = { ...fileAssertion(target, value), position: positionInTest(attempt, frames) };
  }
  return verdictOn(attempt, { result, assertion, frames, isNamed: lookups.every(({ isNamed }) => isNamed) });
}
