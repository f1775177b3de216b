/**
 * An expected error, whose message gives the cause and the way out. It is not a bug, so it never shows a stack trace:
 * an assertion turns it into a `TestError`, and `tb` prints the message.
 */
export class Refusal extends Error {}

/** The command line is wrong, so `tb` exits with 2. Any other refusal gives 1. */
export class UsageError extends Refusal {}

const SYSTEM_ERRORS: Record<string, string> = {
  EACCES: "permission denied",
  EPERM: "permission denied",
  EBUSY: "another program is using it",
  ERR_ACCESS_DENIED: "Node's permission model denies it: see --allow-fs-read and --allow-fs-write",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would pass the size limit",
  ENOENT: "no such file or folder",
  ENOTDIR: "a file stands where a folder should be",
  EEXIST: "a file is in the way",
  EISDIR: "it is a folder",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "the name is too long",
};

export function errorCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === "string" ? code : undefined;
}

/** A refusal, or an error of the system such as a file that cannot be read. Anything else is a bug of ours. */
export function isForeseen(error: unknown): boolean {
  return error instanceof Refusal || errorCode(error) !== undefined;
}

/** The reason for a failure in plain words, without the temp paths of a system error's own message. */
export function reasonOf(error: unknown): string {
  const code = errorCode(error);
  if (code !== undefined && Object.hasOwn(SYSTEM_ERRORS, code)) return `${SYSTEM_ERRORS[code]} (${code})`;
  const message = (error as { message?: unknown } | null | undefined)?.message;
  if (typeof message === "string") return message;
  return typeof error === "object" && error !== null ? "an object that is not an Error" : String(error);
}

/** Runs `work`, and returns undefined if it throws a `Refusal` or a system error. */
export function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (isForeseen(error)) return undefined;
    throw error;
  }
}

/** Runs `work`, and returns the reason if it throws a `Refusal` or a system error. Returns undefined on success. */
export function refusalReason(work: () => void): string | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (!isForeseen(error)) throw error;
    return reasonOf(error);
  }
}
