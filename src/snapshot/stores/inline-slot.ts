import { hash, randomId } from "../../base/hash";
import { memoizedWeakly } from "../../base/memoized";
import { mergeNotes } from "../../base/merge-conflict";
import { Refusal } from "../../base/refusal";
import { decodeText } from "../../base/text-encoding";
import { readBytes } from "../../host/files";
import type { CallSite } from "../../host/stack/call-site";
import { literalToText, standsFor } from "../../inline/literal";
import type { Located } from "../../inline/locate";
import { locateLiteral } from "../../inline/locate-literal";
import { OWN_FORM } from "../../inline/own-form";
import type { SourceFile } from "../../inline/source-file";
import { checkWritable } from "../../journal/journal";
import type { Patch, PatchOf, StoredPatch } from "../../pending/patch";
import { callOrSuccessor, literalFields } from "../../targets/literal";
import type { Capture } from "../capture";
import type { Caller } from "./caller";
import { runningCall } from "./running-call";
import { patchFields, type Slot, type Stored } from "./slot";

type Earlier = StoredPatch<PatchOf<"literal">>;

/** The patches that a source file had when it was loaded. */
class EarlierPatches {
  private readonly all: Earlier[];
  private readonly oldTexts: Set<string | null>;
  private readonly wasEdited: boolean;
  private placed: { source: SourceFile; byCall: Map<number, Earlier[]> } | undefined;

  constructor({ recorder, source, file }: Caller) {
    this.all = recorder.inlinePatches(source) as Earlier[];
    this.oldTexts = new Set(this.all.map(({ patch }) => patch.old));
    const bytes = this.all.length > 0 ? readBytes(file) : undefined;
    const base = bytes && hash(decodeText(bytes).text);
    this.wasEdited = this.all.some(({ patch }) => patch.base !== base);
  }

  /** Whether a call with this literal can have a patch. If not, a passing call need not parse the source. */
  mayConcern(slot: InlineSlot): boolean {
    return this.all.length > 0 && (this.wasEdited || this.oldTexts.has(slot.text ?? null));
  }

  of({ source, call }: Located): Earlier[] {
    if (this.placed?.source !== source) {
      const byCall = new Map<number, Earlier[]>();
      for (const stored of this.all) {
        const found = callOrSuccessor(stored.patch, source);
        if (found) byCall.set(found.index, [...(byCall.get(found.index) ?? []), stored]);
      }
      this.placed = { source, byCall };
    }
    return this.placed.byCall.get(call.index) ?? [];
  }
}

const earlierPatchesOf = memoizedWeakly((caller: Caller) => new EarlierPatches(caller));

/** How an inline call was made. */
export interface InlineArguments {
  /** The public function's name. */
  name: string;
  literal: string | undefined;
  endsInUndefined: boolean;
}

/** The literal of one call. */
export class InlineSlot implements Slot {
  private knownKey: string | undefined;
  private located: Located | undefined;

  constructor(
    readonly site: CallSite,
    readonly caller: Caller,
    private readonly call: InlineArguments,
  ) {}

  get text(): string | undefined {
    return this.call.literal === undefined ? undefined : literalToText(this.call.literal);
  }

  get label(): string {
    return "inline snapshot";
  }

  get key(): string {
    if (this.knownKey === undefined) {
      const { frame } = this.site;
      const place = frame ? `${frame.getLineNumber()}:${frame.getColumnNumber()}` : `unknown ${randomId()}`;
      // One call in a helper can get many different literals, so the literal is part of the key.
      this.knownKey = `${this.caller.load.script}\0${place}\0${this.call.literal}`;
    }
    return this.knownKey;
  }

  compare(capture: Capture): true | Stored {
    const { literal } = this.call;
    if (literal !== undefined && standsFor(literal, capture.text)) return true;
    const text = this.text ?? null;
    return { text, notes: mergeNotes(text, capture.text, "the literal") };
  }

  patch(capture: Capture, stored: Stored): Patch {
    const { root } = this.caller;
    const { source, call } = this.locate();
    checkWritable(root, source.file);
    if (source.content.encoding === "legacy" && /\ufffd|\\ufffd/i.test(capture.text)) {
      throw new Refusal("the file's encoding is not UTF-8, so the runner misreads its strings: save it as UTF-8");
    }
    return { kind: "literal", ...patchFields(this, capture, stored), ...literalFields(root, source, call, OWN_FORM) };
  }

  mayHavePatch(): boolean {
    return this.caller.hasPatches && earlierPatchesOf(this.caller).mayConcern(this);
  }

  earlierPatches(): StoredPatch[] {
    const earlier = earlierPatchesOf(this.caller);
    return earlier.mayConcern(this) ? earlier.of(this.locate()) : [];
  }

  locate(): Located {
    const { name, endsInUndefined } = this.call;
    this.located ??= locateLiteral({ ...runningCall(this), name, text: this.text, endsInUndefined }, this.caller.root);
    return this.located;
  }
}
