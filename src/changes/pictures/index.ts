// Groups pictures whose pixels changed in the same way. Comparing them is slow, so a screen has to ask for it. Until it
// does, only pictures with equal bytes are grouped.

import { unlessRefused } from "../../base/refusal";
import type { OnProgress } from "../../base/reporter";
import { path } from "../../host/builtins";
import type { Change } from "../change";
import { pictureFileOf } from "./picture-file";
import { findPixelChange, type PixelChange } from "./pixel-change";

export { isPicture } from "./picture-file";

/** Limits memory, since each worker holds two decoded pictures. */
const MOST_WORKERS = 4;

/** The value is undefined for a picture that cannot be compared. */
const compared = new WeakMap<Change, PixelChange | undefined>();

/** Undefined unless the change is a PNG file that was compared. It never decodes a picture. */
export const pixelChangeOf = (change: Change): PixelChange | undefined => compared.get(change);

function hasTwoPngs(change: Change): boolean {
  const { digests } = change;
  const isSame = digests ? digests.old?.hash === digests.new?.hash : change.old === change.new;
  return !isSame && (["old", "new"] as const).every((side) => pictureFileOf(change, side)?.type === "png");
}

/** The changes that `comparePictures` still has to decode. */
export const uncomparedPictures = (changes: readonly Change[]): Change[] =>
  changes.filter((change) => !compared.has(change) && change.status !== "conflict" && hasTwoPngs(change));

export function comparePictures(changes: readonly Change[], onProgress?: OnProgress): void {
  const waiting = uncomparedPictures(changes);
  for (const [index, change] of waiting.entries()) {
    onProgress?.(index, waiting.length);
    // Reading the bytes throws a Refusal if the patch file has been removed meanwhile.
    compared.set(
      change,
      unlessRefused(() => findPixelChange(change.old as string, change.new as string)),
    );
  }
}

/** Like `comparePictures`, but in worker threads. `pixelChangeOf` gives all results at once, at the end, and none after an abort. */
export async function comparePicturesInBackground(
  changes: readonly Change[],
  { onProgress, signal }: { onProgress?: OnProgress; signal?: AbortSignal } = {},
): Promise<void> {
  const { Worker } = process.getBuiltinModule("node:worker_threads");
  const { once } = process.getBuiltinModule("node:events");
  const waiting = uncomparedPictures(changes);
  const queue = waiting.values();
  const results = new Map<Change, PixelChange | undefined>();

  async function work(): Promise<void> {
    const worker = new Worker(path.join(__dirname, "picture-worker.js"));
    try {
      for (const change of queue) {
        const files = unlessRefused(() => [change.old, change.new]);
        if (files === undefined) continue;
        worker.postMessage(files);
        results.set(change, (await once(worker, "message", { signal }))[0]);
        onProgress?.(results.size, waiting.length);
      }
    } catch {
      // The work was aborted, or the thread ran out of memory. The remaining pictures stay ungrouped, which is safe.
    } finally {
      await worker.terminate();
    }
  }

  const cores = process.getBuiltinModule("node:os").availableParallelism();
  await Promise.all(Array.from({ length: Math.min(waiting.length, MOST_WORKERS, Math.max(1, cores - 1)) }, work));
  if (!signal?.aborted) for (const change of waiting) compared.set(change, results.get(change));
}
