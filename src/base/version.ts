/** Compares versions such as `2.9.0` by their numbers. A prerelease counts as the release that it leads to. */
export function isOlder(version: string, than: string): boolean {
  const numbersOf = (text: string): number[] => (/\d+(\.\d+)*/.exec(text)?.[0] ?? "").split(".").map(Number);
  const own = numbersOf(version);
  return (
    (numbersOf(than)
      .map((number, place) => (own[place] ?? 0) - number)
      .find((gap) => gap !== 0) ?? 0) < 0
  );
}
