// A patch as JSON. Version 3 is the patch as it is in memory. Versions 1 and 2 tell the kinds apart by optional fields,
// and are still written wherever they can express a patch, so that an earlier `tb` can read it.

import { Refusal } from "../base/refusal";
import { USUAL_DIALECT } from "../formats/dialect";
import { util } from "../host/builtins";
import type { Patch } from "./patch";
import { wrongField } from "./patch-schema";

export const PATCH_VERSION = 3;

type Data = Record<string, unknown>;

/** The fields that require version 2. */
const VERSION_2_FIELDS = ["runner", "naming", "movedFrom"];

/** The runners that version 2 knows, with the layouts that it implies for their literals. */
const VERSION_2_LAYOUTS = new Map<unknown, object>([
  ["jest", { compare: "exact", indent: "file" }],
  ["vitest", { compare: "trimmed", indent: "two-spaces" }],
]);

function fromEarlier({ kind, managed, entry, naming, ...rest }: Data): Data {
  if (kind === "inline") {
    const literal = { ...rest, target: rest.source };
    if (rest.runner === undefined) return { ...literal, kind: "literal" };
    return { ...literal, kind: "runner-literal", layout: VERSION_2_LAYOUTS.get(rest.runner) };
  }
  if (kind !== "file" || typeof managed !== "boolean") return {};
  if (!managed) return { ...rest, kind: "plain-file" };
  if (naming !== undefined) return { ...rest, kind: "nameless-call", anchor: (naming as Data | null)?.anchor };
  if (entry === undefined) return { ...rest, kind: rest.movedFrom === undefined ? "snapshot-file" : "move" };
  const [{ header, padded }, { base: _, ...fields }] = [(entry ?? {}) as Data, rest];
  return { ...fields, kind: "entry", dialect: { ...USUAL_DIALECT, header }, padded };
}

/** Returns undefined for a patch that needs version 3. */
function toEarlier(patch: Patch): Data | undefined {
  if (patch.runner !== undefined && !VERSION_2_LAYOUTS.has(patch.runner)) return undefined;
  const file = { ...patch, kind: "file", managed: true };
  const inline = { ...patch, kind: "inline", target: undefined, layout: undefined };
  switch (patch.kind) {
    case "snapshot-file":
    case "move":
      return file;
    case "plain-file":
      return { ...file, managed: false };
    case "nameless-call":
      return patch.template === undefined
        ? { ...file, anchor: undefined, naming: { anchor: patch.anchor } }
        : undefined;
    case "literal":
      return inline;
    case "runner-literal":
      return util.isDeepStrictEqual({ ...patch.layout }, VERSION_2_LAYOUTS.get(patch.runner)) ? inline : undefined;
    case "entry": {
      const { dialect, padded, renamedFrom, replaces } = patch;
      const { header } = dialect;
      const isUsual = /^\/\/.*$/.test(header) && util.isDeepStrictEqual({ ...dialect }, { ...USUAL_DIALECT, header });
      const earlier = { ...file, base: null, entry: { header, padded }, dialect: undefined, padded: undefined };
      return isUsual && renamedFrom === undefined && replaces === undefined ? earlier : undefined;
    }
    default:
      return undefined;
  }
}

export function parsePatch(text: string): Patch {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw new Refusal("it is not a patch, or is cut off: delete it and run the tests again");
  }
  const { version, ...stored } = (json ?? {}) as Data;
  if (typeof version === "number" && version > PATCH_VERSION) {
    throw new Refusal(
      `it has version ${version}, and this test-better reads version ${PATCH_VERSION}: upgrade test-better`,
    );
  }
  if (version === 2 && !VERSION_2_FIELDS.some((name) => name in stored)) {
    throw new Refusal("it is a kind of patch that this test-better does not know: upgrade test-better");
  }
  const data = version === 1 || version === 2 ? fromEarlier(stored) : stored;
  const wrong = [1, 2, PATCH_VERSION].includes(version as number) ? wrongField(data) : "version";
  if (wrong === "kind" && version === PATCH_VERSION) {
    throw new Refusal("it is a kind of patch that this test-better does not know: upgrade test-better");
  }
  if (wrong !== undefined) throw new Refusal(`it is not a patch (its "${wrong}" is missing or wrong): delete it`);
  return data as unknown as Patch;
}

export function printPatch(patch: Patch): string {
  const earlier = toEarlier(patch);
  const version = !earlier ? PATCH_VERSION : VERSION_2_FIELDS.some((name) => earlier[name] !== undefined) ? 2 : 1;
  return `${JSON.stringify({ version, ...(earlier ?? patch) }, null, 2)}\n`;
}
