import { Refusal } from "../../base/refusal";
import { path } from "../../host/builtins";
import { displayPath, readManifest } from "../../host/project";
import { scrub } from "../../redact/scrub";
import { checkSettings, type Layer, shown } from "./options";

/** JSON cannot hold functions, so package.json names its scrubbers. */
const SCRUBBERS = ["uuids", "timestamps", "paths", "ansi"] as const;

function withScrubbers(settings: unknown): unknown {
  const names = (settings as { scrub?: unknown } | null)?.scrub;
  if (!Array.isArray(names)) return settings;
  const scrubbers = names.map((name: (typeof SCRUBBERS)[number]) => {
    if (SCRUBBERS.includes(name)) return scrub[name]();
    throw new Refusal(`unknown scrubber ${shown(name)}. The names are ${SCRUBBERS.join(", ")}`);
  });
  return { ...(settings as object), scrub: scrubbers };
}

/** The `"test-better"` key of a package's package.json. */
export function packageSettings(root: string): Layer | undefined {
  const settings = readManifest(root)["test-better"];
  return settings === undefined ? undefined : checked(settings, root);
}

function checked(settings: unknown, root: string): Layer {
  try {
    if (JSON.stringify(settings).includes("\ufffd")) throw new Refusal("its encoding is not UTF-8; save it as UTF-8");
    return checkSettings(withScrubbers(settings));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new Refusal(`in "test-better" of ${displayPath(path.join(root, "package.json"))}: ${error.message}`);
  }
}
