// Puts old entries back into a runner's snapshot file, and takes new ones out.

import { decodeUnicode, encodeText, lineEndingOf, withLineFeeds } from "../../base/text-encoding";
import { withEntries } from "../../formats/snap-edits";
import { entriesIn, parseSnapFile } from "../../formats/snap-file";
import type { ScriptFiles } from "../../runners/snapshot-files";
import { formOf } from "./entries";
import type { Versions } from "./file-snapshots";
import type { FileVersion } from "./snapshot";

const scriptHeader = (script: string): string => script.slice(0, entriesIn(script)[0]?.start).trimEnd();

/** A key that is equal for files with the same header and entries, in any layout and order. */
function meaningOf(script: string): string {
  const entries = entriesIn(script).map(({ key, stored }) => JSON.stringify([key, stored]));
  return [withLineFeeds(scriptHeader(script)), ...entries.sort()].join("\n");
}

/** `strings` gives each key its old string, or null to remove it. Returns undefined if the file has to go. */
export function withOldEntries({ before, after }: Versions, strings: Map<string, string | null>): Buffer | undefined {
  const model = (after ?? before) as FileVersion;
  const content = decodeUnicode(model.bytes);
  const { dialect } = formOf(model) as ScriptFiles;
  const file = parseSnapFile(after ? content.text : "");
  const edited = withEntries(file, strings, { ...dialect, header: withLineFeeds(scriptHeader(content.text)) });
  if (edited === null) return undefined;
  // If every entry is as in the base, the base's text is restored with its order of entries, so that git sees no
  // change.
  const old = before && decodeUnicode(before.bytes).text;
  const isAsBefore = old !== undefined && meaningOf(old) === meaningOf(edited);
  if (after && !isAsBefore) return encodeText({ ...content, text: edited });
  const text = withLineFeeds(isAsBefore ? old : edited).replaceAll("\n", lineEndingOf(content.text));
  return encodeText({ ...content, text });
}
