import { hasConflictMarkers, mergeNotes } from "../../base/merge-conflict";
import { Refusal } from "../../base/refusal";
import { decodeUnicode, withLineFeeds } from "../../base/text-encoding";
import { ENDING, snapshotPath } from "../../formats/file-name";
import {
  holdsAsWritten,
  isPrintedAs,
  NewerVersion,
  parseSnapshotFile,
  printSnapshotFile,
  type SnapshotFile,
} from "../../formats/snapshot-file";
import { fs, path } from "../../host/builtins";
import { quickRead } from "../../host/files";
import { displayPath } from "../../host/project";
import type { CallSite } from "../../host/stack/call-site";
import { previewArgument } from "../../value/arguments";
import type { Format } from "../../value/print";
import { quote } from "../../value/quote";
import type { Capture } from "../capture";
import type { Layer } from "../settings/options";
import type { Caller } from "./caller";
import { FileSlot } from "./file-slot";
import { findMoved } from "./moved";
import type { Stored } from "./slot";

/** Above this length, building the whole file's text for a quick comparison costs more than comparing the bytes. */
const LONG = 65_536;

export function checkName(name: unknown): string {
  if (typeof name === "string" && name !== "") return name;
  throw new Refusal(
    `a snapshot needs a name, as in assertSnapshot(value, "signup"), but its name is ${previewArgument(name)}`,
  );
}

/** A snapshot file, which this library names and gives a header. */
export class NamedSlot extends FileSlot {
  protected readonly managed = true;
  private readonly snapshotDir: string | undefined;

  constructor(site: CallSite, caller: Caller, given: unknown, { snapshotDir }: Layer) {
    const name = checkName(given);
    const isInUse = (file: string): boolean =>
      fs.existsSync(file) || caller.recorder.filePatch(caller.patchIdOf(file)) !== undefined;
    super(site, caller, name, snapshotPath(caller.snapshotPrefix(snapshotDir), name, isInUse));
    this.snapshotDir = snapshotDir;
  }

  compare({ text, format, description }: Capture): true | Stored {
    const wanted: SnapshotFile = {
      source: this.caller.name,
      name: this.name,
      format: format as Format,
      description,
      text,
    };
    return (text.length <= LONG && quickRead(this.target) === printSnapshotFile(wanted)) || this.compareInFull(wanted);
  }

  private compareInFull(wanted: SnapshotFile): true | Stored {
    const { text, format } = wanted;
    const bytes = this.read();
    if (text.length > LONG && bytes !== undefined && isPrintedAs(bytes, wanted)) return true;
    if (bytes === undefined) {
      this.checkPendingOwner();
      return findMoved(this.caller, this.snapshotDir, this.target, wanted) ?? { text: null };
    }
    const content = this.readable(() => withLineFeeds(decodeUnicode(bytes).text));
    if (holdsAsWritten(content, wanted)) return true;
    if (hasConflictMarkers(content)) {
      const notes = mergeNotes(content, "", displayPath(this.target));
      return { text: content.replace(/^---\n(?:\w+: .*\n)*---\n|\n+$/g, ""), notes };
    }
    const stored = this.readable(() => parseSnapshotFile(content));
    this.checkOwner(stored.source, stored.name);
    return (stored.text === text && stored.format === format) || { text: stored.text, format: stored.format };
  }

  private readable<T>(read: () => T): T {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const advice =
        error instanceof NewerVersion ? "" : ". Restore it from version control, or delete it to record it again";
      throw new Refusal(`cannot read the snapshot file ${displayPath(this.target)}: ${error.message}${advice}`);
    }
  }

  /**
   * Throws if the snapshot file belongs to another test file, as a.test.js and a.test.ts get the same file names. If
   * the other file no longer exists, it was renamed to this one.
   */
  private checkOwner(source: string, name: string): void {
    const { caller } = this;
    const owner = path.join(path.dirname(caller.file), path.basename(source));
    if (source.normalize().toLowerCase() === caller.name.normalize().toLowerCase() || !fs.existsSync(owner)) return;
    throw new Refusal(
      `${this.label} of ${displayPath(caller.file)} and snapshot ${quote(name)} of ${displayPath(owner)} ` +
        `would share ${displayPath(this.target)}: give one of them another name`,
    );
  }

  private checkPendingOwner(): void {
    const rival = this.caller.recorder.filePatch(this.id)?.patch;
    if (rival?.name && rival.target.endsWith(ENDING)) this.checkOwner(path.basename(rival.source), rival.name);
  }
}
