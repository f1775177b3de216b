import { Refusal } from "../../base/refusal";
import { path } from "../../host/builtins";
import { displayPath, readManifest } from "../../host/project";
import { checkPackageSettings, type Layer } from "./options";

/** The `"test-better"` key of a package's package.json. */
export function packageSettings(root: string): Layer | undefined {
  const settings = readManifest(root)["test-better"];
  return settings === undefined ? undefined : checked(settings, root);
}

function checked(settings: unknown, root: string): Layer {
  try {
    if (JSON.stringify(settings).includes("\ufffd")) throw new Refusal("its encoding is not UTF-8; save it as UTF-8");
    return checkPackageSettings(settings);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new Refusal(`in "test-better" of ${displayPath(path.join(root, "package.json"))}: ${error.message}`);
  }
}
