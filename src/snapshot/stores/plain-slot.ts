import { mergeNotes } from "../../base/merge-conflict";
import { Refusal } from "../../base/refusal";
import { decodeText, type TextFile, withLineFeeds } from "../../base/text-encoding";
import { changedPaths } from "../../failure/changed-paths";
import { diffLines } from "../../failure/line-diff";
import { Buffer, path } from "../../host/builtins";
import { portablePath, whyOffLimits } from "../../host/paths";
import type { CallSite } from "../../host/stack/call-site";
import { previewArgument } from "../../value/arguments";
import type { Format } from "../../value/print";
import { quote } from "../../value/quote";
import { type Capture, captureBytes, captureValue, isBinary } from "../capture";
import { dataDifferences } from "../format/data-differences";
import type { Layer } from "../settings/options";
import type { Caller } from "./caller";
import { checkFirstValue, runComparison } from "./comparison";
import { FileSlot } from "./file-slot";
import type { Stored } from "./slot";

export function checkPath(file: unknown): string {
  if (typeof file === "string" && !/^$|\0|[\\/]$/.test(file)) return file;
  throw new Refusal(
    `a file snapshot needs a path, as in assertFileSnapshot(value, "page.html"), but its path is ${previewArgument(file)}`,
  );
}

/** Notes for a mismatch that is hard to see: an encoding, line endings, a final newline or merge-conflict markers. */
function adviceOn(stored: TextFile, text: string): string[] {
  const notes: string[] = [];
  const [old, actual] = [withLineFeeds(stored.text), withLineFeeds(text.replace(/^\ufeff/, ""))];
  if (stored.encoding !== "utf8") notes.push("the file's encoding is not UTF-8");
  else if (old === actual) {
    notes.push(
      "only line endings or a byte-order mark differ; if git converts the file, mark it -text in .gitattributes",
    );
  } else if (old === `${actual}\n`) {
    notes.push(
      'only a final line feed differs; if a formatter or an editor adds it to the file, end the string with "\\n"',
    );
  } else if (actual === `${old}\n`) {
    notes.push("only a final line feed differs; if a tool takes it off the file, have that tool ignore the file");
  }
  return [...notes, ...mergeNotes(stored.text, text, "the file")];
}

/** The paths of the changed lines, without those that only a formatter changed. */
function pathsAmong(differences: readonly string[], stored: string, text: string, format: Format): string[] {
  const differs = (path: string): boolean =>
    differences.some((each) => each === "." || each.startsWith(path) || path.startsWith(each));
  return changedPaths(diffLines(stored, text), format).filter(differs);
}

/**
 * A snapshot in a plain file. With no header to say which line endings are intended, a string is compared byte for
 * byte. JSON and YAML that we printed are compared as data, since a formatter may lay them out differently.
 */
export class PlainSlot extends FileSlot {
  protected readonly managed = false;

  constructor(
    site: CallSite,
    caller: Caller,
    file: unknown,
    private readonly settings: Layer,
  ) {
    const name = checkPath(file);
    const folder = path.dirname(caller.file);
    // An absolute path is made relative, so that the patch works on other machines too.
    super(site, caller, path.isAbsolute(name) ? portablePath(folder, name) : name, path.resolve(folder, name));
    const reason = this.target === caller.file ? "it is the test file itself" : whyOffLimits(caller.root, this.target);
    if (reason !== undefined) throw new Refusal(`${quote(name)} cannot be a file snapshot: ${reason}`);
  }

  capture(value: unknown, settings: Layer, own: Layer | undefined): Capture {
    if (isBinary(value) && own?.format === undefined) {
      if (own?.rules?.length || own?.scrub?.length)
        throw new Refusal("bytes cannot be redacted or scrubbed: decode them to a string first");
      return captureBytes(value, settings);
    }
    const byEnding = /\.json$/i.test(this.target) ? "json" : /\.ya?ml$/i.test(this.target) ? "yaml" : settings.format;
    const capture = captureValue(value, { ...settings, format: byEnding }, own?.format, this.caller.root);
    if (capture.format !== "text") capture.text += "\n";
    return capture;
  }

  compare({ text, format }: Capture): true | Stored {
    if (format !== "bytes" && /[\ud800-\udfff]/u.test(text)) {
      throw new Refusal(
        "the text has half of a surrogate pair, which a plain UTF-8 file cannot hold: use assertSnapshot",
      );
    }
    const bytes = this.read();
    const { compare, sortKeys } = this.settings;
    if (bytes === undefined) {
      if (compare) checkFirstValue(compare, format === "bytes" ? Buffer.from(text, "base64") : text);
      return { text: null };
    }
    if (bytes.equals(Buffer.from(text, format === "bytes" ? "base64" : "utf8"))) return true;
    if (format === "bytes") {
      const stored = bytes.toString("base64");
      // The comparison gets a copy, since the patch is made from the bytes that were read.
      const notes = compare ? runComparison(compare, Buffer.from(bytes), Buffer.from(text, "base64")) : [];
      return notes === true || { text: stored, notes };
    }
    const file = decodeText(bytes);
    const stored = (file.bom ? "\ufeff" : "") + file.text;
    if (compare && runComparison(compare, stored, text) === true) return true;
    const isData = !compare && file.encoding === "utf8" && (format === "json" || format === "yaml");
    const differences = isData ? dataDifferences(file.text, text, format, sortKeys !== false) : undefined;
    if (differences?.length === 0) return true;
    return {
      text: stored,
      notes: adviceOn(file, text),
      paths: differences && pathsAmong(differences, file.text, text, format as Format),
    };
  }
}
