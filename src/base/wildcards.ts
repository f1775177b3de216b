/**
 * Fixed texts with a wildcard between each two: `["a"]` matches only `a`, and `["a-", ""]` anything that starts with
 * `a-`.
 */
export type WildcardPattern = readonly string[];

/** This uses no regular expression, since one with many wildcards can backtrack for ever. */
export function fitsPattern([first = "", ...rest]: WildcardPattern, text: string): boolean {
  const last = rest.pop();
  if (last === undefined) return text === first;
  if (!text.startsWith(first)) return false;
  let at = first.length;
  for (const piece of rest) {
    at = text.indexOf(piece, at);
    if (at < 0) return false;
    at += piece.length;
  }
  return text.slice(at).endsWith(last);
}

export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
