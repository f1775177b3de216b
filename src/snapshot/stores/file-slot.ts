import { memoizedWeakly } from "../../base/memoized";
import { Refusal, reasonOf } from "../../base/refusal";
import { quickRead, readBytes } from "../../host/files";
import { portablePath } from "../../host/paths";
import { displayPath, workspaceRoot } from "../../host/project";
import type { CallSite } from "../../host/stack/call-site";
import type { Located } from "../../inline/locate";
import { checkWritable } from "../../journal/journal";
import type { FileFields, Patch, StoredPatch } from "../../pending/patch";
import { textHash } from "../../pending/recorded";
import { isQuotedIn } from "../../targets/own-calls";
import { bytesHash } from "../../targets/plain-file";
import { quote } from "../../value/quote";
import type { Capture } from "../capture";
import type { Caller } from "./caller";
import { locateNamed } from "./running-call";
import { patchFields, type Slot, type Stored } from "./slot";

const callerText = memoizedWeakly(({ file }: Caller): string => quickRead(file) ?? "");

/** What snapshot files and plain files have in common. */
export abstract class FileSlot implements Slot {
  protected abstract readonly managed: boolean;
  readonly key: string;
  readonly isUnnamed?: boolean;
  /** The file's content, as `compare` read it. */
  private bytes: Buffer | undefined;

  constructor(
    readonly site: CallSite,
    readonly caller: Caller,
    readonly name: string,
    readonly target: string,
  ) {
    this.key = target;
  }

  abstract compare(capture: Capture): true | Stored;

  get label(): string {
    return `${this.managed ? "" : "file "}snapshot ${quote(this.name.length > 120 ? `${this.name.slice(0, 119)}…` : this.name)}`;
  }

  patch(capture: Capture, stored: Stored): Patch {
    const fields = this.fields(capture, stored);
    if (stored.movedFrom) return { kind: "move", ...fields, movedFrom: stored.movedFrom };
    return { kind: this.managed ? "snapshot-file" : "plain-file", ...fields };
  }

  protected fields(capture: Capture, stored: Stored): FileFields {
    const { name, caller } = this;
    checkWritable(workspaceRoot(caller.root), this.target);
    return {
      id: this.id,
      name,
      target: portablePath(caller.root, this.target),
      base: (this.managed ? textHash : bytesHash)(this.bytes),
      quoted: !this.isUnnamed && isQuotedIn(callerText(caller), name),
      ...patchFields(this, capture, stored),
    };
  }

  locate(): Located {
    const located = locateNamed(this, this.managed ? "named" : "plain", this.name);
    if ((located.call.text ?? this.name) === this.name) return located;
    throw new Refusal("the name in the file is not the one that ran: build and run the tests again");
  }

  mayHavePatch(): boolean {
    return this.caller.hasPatches && this.earlierPatches().length > 0;
  }

  earlierPatches(): StoredPatch[] {
    const stored = this.caller.recorder.filePatch(this.id);
    return stored ? [stored] : [];
  }

  protected get id(): string {
    return this.caller.patchIdOf(this.target);
  }

  protected read(): Buffer | undefined {
    try {
      this.bytes = readBytes(this.target);
    } catch (cause) {
      throw new Refusal(`cannot read ${displayPath(this.target)}: ${reasonOf(cause)}`);
    }
    return this.bytes;
  }
}
