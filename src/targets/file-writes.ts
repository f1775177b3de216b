// Writes that replace or remove a whole file.

import { hash } from "../base/hash";
import { Refusal } from "../base/refusal";
import { describeFileError, type Editor, hasBytes, type Write } from "./write";

type Bytes = Uint8Array | null;

const WHOLE_FILE: Editor<Buffer | undefined, Bytes> = {
  open: (_file, bytes) => bytes,
  save: (_bytes, [edit]) => edit as Bytes,
};

/** The refusal for a file or an entry that no longer holds what a patch was made from. */
export function changedSince(subject: string, existed: boolean, exists: boolean): Refusal {
  const event = !exists ? "deleted" : existed ? "changed" : "created";
  return new Refusal(`${subject} was ${event} since the patch was made: run the tests again`);
}

/**
 * `next` returns the file's new bytes, or null to remove it. It throws a `Refusal` if the current bytes are unexpected.
 */
export function wholeFileWrite(file: string, next: (current: Buffer | undefined) => Bytes): Write {
  const write: Write<Buffer | undefined, Bytes> = {
    file,
    editor: WHOLE_FILE,
    claim(current) {
      try {
        const bytes = next(current);
        return { place: "", value: bytes && hash(bytes), edit: hasBytes(current, bytes) ? undefined : bytes };
      } catch (error) {
        throw new Refusal(describeFileError(file, error));
      }
    },
  };
  return write;
}

/** Replaces the bytes `old` by `next`. Null stands for no file. */
export function fileWrite(file: string, old: Bytes, next: Bytes): Write {
  return wholeFileWrite(file, (current) => {
    if (hasBytes(current, old) || hasBytes(current, next)) return next;
    throw new Refusal("it has changed since it was read: look at it again");
  });
}
