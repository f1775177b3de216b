import { Refusal } from "../../base/refusal";
import { decodeText } from "../../base/text-encoding";
import { Buffer, path } from "../../host/builtins";
import { portablePath, whyOffLimits } from "../../host/paths";
import type { CallSite } from "../../host/stack/call-site";
import { quote } from "../../value/quote";
import { type Capture, captureBytes, captureValue, isBinary } from "../capture";
import { hasConflictMarkers, withLineFeeds } from "../format/file-format";
import { type Layer, shown } from "../settings/options";
import type { Caller } from "./caller";
import { FileSlot } from "./file-slot";
import type { Stored } from "./slot";

export function checkPath(file: unknown): string {
  if (typeof file === "string" && !/^$|\0|[\\/]$/.test(file)) return file;
  throw new Refusal(
    `a file snapshot needs a path, as in assertFileSnapshot(value, "page.html"), but its path is ${shown(file)}`,
  );
}

/** A file with no header. Nothing in it could mark a line ending as meant, so it is compared byte for byte. */
export class PlainSlot extends FileSlot {
  protected readonly managed = false;

  constructor(site: CallSite, caller: Caller, file: unknown) {
    const name = checkPath(file);
    const folder = path.dirname(caller.file);
    // A patch holds no path of this machine.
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
    if (bytes === undefined) return { text: null };
    if (bytes.equals(Buffer.from(text, format === "bytes" ? "base64" : "utf8"))) return true;
    if (format === "bytes") return { text: bytes.toString("base64") };
    const stored = decodeText(bytes);
    const notes: string[] = [];
    if (stored.encoding !== "utf8") notes.push("the file's encoding is not UTF-8");
    else if (withLineFeeds(stored.text) === withLineFeeds(text.replace(/^\ufeff/, ""))) {
      notes.push(
        "only line endings or a byte-order mark differ; if git converts the file, mark it -text in .gitattributes",
      );
    }
    if (hasConflictMarkers(stored.text))
      notes.push("the file has merge-conflict markers; accepting the new value repairs it");
    return { text: (stored.bom ? "\ufeff" : "") + stored.text, notes };
  }
}
