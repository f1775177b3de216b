import { errorCode, Refusal, reasonOf } from "../../base/refusal";
import { lazyLibrary } from "../../host/libraries";
import { installHint } from "../../host/package-manager";

/** @internal */
export type FastCheck = typeof import("fast-check");

const load = lazyLibrary<FastCheck>("fast-check");

/** @internal */
export function fastCheck(): FastCheck {
  try {
    return load();
  } catch (cause) {
    if (errorCode(cause) !== "MODULE_NOT_FOUND" || !reasonOf(cause).includes("fast-check")) throw cause;
    throw new Refusal(`forAll needs fast-check, which is not installed: run ${installHint("fast-check")}`);
  }
}
