import type { CallSite } from "../../host/stack/call-site";
import type { Located } from "../../inline/locate";
import { packagePath } from "../../pending/folder";
import type { Patch, PatchFields, PatchFormat, PatchOf, StoredPatch } from "../../pending/patch";
import type { Capture } from "../capture";
import type { Layer } from "../settings/options";
import type { Caller } from "./caller";

/** What a slot holds when it does not match the captured value. */
export interface Stored {
  /** `null` if there is no snapshot yet. */
  text: string | null;
  format?: PatchFormat;
  notes?: string[];
  /** The snapshot file that this text was found in, if the test has moved away from that file. */
  movedFrom?: PatchOf<"move">["movedFrom"];
  /** The paths at which the value differs, for when the changed lines would also include mere formatting. */
  paths?: string[];
}

/** The place where one snapshot is kept: a snapshot file, a plain file or a literal. */
export interface Slot {
  readonly site: CallSite;
  readonly caller: Caller;
  /** Equal for two assertions of the same snapshot in this process. */
  readonly key: string;
  /** How messages name it. */
  readonly label: string;
  /** The name that the call gave, and the file that keeps it. A literal has neither. */
  readonly name?: string;
  readonly target?: string;
  /** The call has no name yet, and `name` is the one that accepting would write into it. */
  readonly isUnnamed?: boolean;
  /** Present if the slot prints values in its own way. `own` holds the options of the call itself. */
  capture?(value: unknown, settings: Layer, own: Layer | undefined): Capture;
  compare(capture: Capture): true | Stored;
  /** Makes the patch from the stored text to the captured one. Throws a `Refusal` if that cannot be done safely. */
  patch(capture: Capture, stored: Stored): Patch;
  /** Finds the call in the user's source. Throws a `Refusal` if there is any doubt. */
  locate(): Located;
  /**
   * Returns false only if this snapshot has no patch, or patches are read-only. Fast enough for a passing assertion.
   */
  mayHavePatch(): boolean;
  /** The patches that wait for this snapshot. */
  earlierPatches(): StoredPatch[];
}

type Shared = Omit<PatchFields, "id" | "target">;

/** The fields that every kind of patch has. */
export function patchFields({ site, caller }: Slot, capture: Capture, stored: Stored): Shared {
  return {
    package: packagePath(caller.root),
    source: caller.source,
    line: site.position?.line ?? 0,
    column: site.position?.column ?? 0,
    format: capture.format,
    description: capture.description,
    old: stored.text,
    new: capture.text,
  };
}
