// The ledger's rule for finding the snapshot file that a moved or renamed test has left behind.

/** A snapshot of this library, with the test file that asserts it. */
export interface PlacedSnapshot {
  /** The folder and the name of the test file. */
  folder: string;
  testFile: string;
  name: string;
  text: string;
  format: string;
}

const hasSameValue = (a: PlacedSnapshot, b: PlacedSnapshot): boolean => a.text === b.text && a.format === b.format;

/**
 * Returns the stored snapshot that a missing one has moved from: an unused one of the same name, or else an unused one
 * of the same test file with the same value. Returns undefined if two fit equally well. `isUnused` is slow, since it
 * reads source files, so it is checked last.
 */
export function originOfMove<Stored extends PlacedSnapshot>(
  missing: PlacedSnapshot,
  stored: readonly Stored[],
  isUnused: (candidate: Stored) => boolean,
): Stored | undefined {
  const hasSameFileName = ({ testFile }: PlacedSnapshot): boolean => testFile === missing.testFile;
  const isEqual = (each: PlacedSnapshot): boolean => hasSameValue(each, missing);
  const isInSameFolder = ({ folder }: PlacedSnapshot): boolean => folder === missing.folder;
  let candidates = stored.filter((each) => each.name === missing.name && isUnused(each));
  if (candidates.length === 0) {
    candidates = stored.filter(
      (each) => hasSameFileName(each) && isInSameFolder(each) && isEqual(each) && isUnused(each),
    );
  }
  for (const fits of [hasSameFileName, isEqual, isInSameFolder]) {
    if (candidates.some(fits)) candidates = candidates.filter(fits);
  }
  return candidates.length === 1 ? candidates[0] : undefined;
}
