// Which changes the filter lets through, and which of them to show next.

import type { GroupSummary, Member, SearchTexts } from "../protocol";

export interface Place {
  group: GroupSummary;
  member: Member;
}

export const placesIn = (groups: readonly GroupSummary[]): Place[] =>
  groups.flatMap((group) => group.members.map((member) => ({ group, member })));

/** The groups with only those members that hold every word of the filter. */
export function filtered(groups: GroupSummary[], filter: string, texts: SearchTexts): GroupSummary[] {
  const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
  if (words.length === 0) return groups;
  return groups.flatMap((group) => {
    const marks = `${group.headline} ${group.isOneOff ? "one-off" : ""} ${group.isPicture ? "picture" : ""}`;
    const members = group.members.filter(({ fingerprint, kind, place, name, id }) => {
      const text = `${marks} ${kind} ${place} ${name} ${id}`.toLowerCase();
      return words.every((word) => text.includes(word) || texts[fingerprint]?.includes(word));
    });
    return members.length > 0 ? { ...group, members } : [];
  });
}

/** The same change, or else the same snapshot with a newer value. */
export function findAgain(groups: readonly GroupSummary[], { fingerprint, id }: Member): Place | undefined {
  const places = placesIn(groups);
  return (
    places.find(({ member }) => member.fingerprint === fingerprint) ?? places.find(({ member }) => member.id === id)
  );
}

/** After a decision on `last`: an open change of its group, or else of the group that now stands at `index` or later. */
export function nextOpen(groups: readonly GroupSummary[], last: Place, index: number): Place | undefined {
  const open = placesIn([...groups.slice(index), ...groups.slice(0, index)]).filter(({ group }) => !group.isSkipped);
  const { members } = last.group;
  const later = new Set(members.slice(members.indexOf(last.member) + 1).map(({ fingerprint }) => fingerprint));
  return open.find(({ member }) => later.has(member.fingerprint)) ?? open[0];
}

/** The item after or before the one at `index`, wrapping around at the ends. */
export function stepFrom<T>(items: readonly T[], index: number, step: 1 | -1): T | undefined {
  return items.at(index < 0 ? Math.min(0, step) : (index + step) % items.length);
}
