import { errorCode, Refusal, reasonOf } from "../../base/refusal";
import { lazyLibrary } from "../../host/libraries";
import { installHint } from "../../host/package-manager";

/** @internal */
export type FastCheck = typeof import("fast-check");

const loadFastCheckModule = lazyLibrary<FastCheck>("fast-check");

const wrongVersion = (cause?: unknown): Refusal =>
  new Refusal(`forAll works with fast-check 3 and 4, and not with this version: run ${installHint("fast-check@4")}`, {
    cause,
  });

/** @internal */
export function fastCheck(): FastCheck {
  let library: FastCheck;
  try {
    library = loadFastCheckModule();
  } catch (cause) {
    // Version 5 is an ES module for Node 22, so Jest and Node 20 cannot load it.
    if (cause instanceof ReferenceError || errorCode(cause) === "ERR_REQUIRE_ESM") throw wrongVersion(cause);
    if (errorCode(cause) !== "MODULE_NOT_FOUND" || !reasonOf(cause).includes("fast-check")) throw cause;
    throw new Refusal(`forAll needs fast-check, which is not installed: run ${installHint("fast-check@4")}`);
  }
  if (typeof library.check !== "function") throw wrongVersion();
  return library;
}
