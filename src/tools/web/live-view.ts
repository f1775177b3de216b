// What the server shows of a session: the overview, and the resources that belong to it.

import { type Change, fingerprintOf } from "../../changes/change";
import type { Group } from "../../changes/groups";
import { type PictureSide, pictureBytes, pictureFileOf } from "../../changes/pictures/picture-file";
import { changeTitle } from "../../changes/view";
import { visible } from "../../failure/visible";
import type { Listing } from "../../inbox/inbox";
import type { Item, Session } from "../review/session";
import { changeDetailOf, LARGEST_PICTURE, searchTextOf } from "./change-detail";
import { aboutInbox, groupDetailOf, summaryOf } from "./group-detail";
import type { GroupSummary, Overview, PastDecision, ResourcePath } from "./protocol";
import { json, type Resource } from "./server";

const picturePath = (change: Change, side: PictureSide): ResourcePath => `picture/${fingerprintOf(change)}/${side}`;

export class LiveView {
  version = 0;
  /** The headlines of past decisions, by their step in the journal. */
  readonly headlines = new Map<number, string>();
  private overview = "";
  private groups = new Map<string, Group>();
  private members = new Map<string, { item: Item; group: Group }>();

  constructor(
    private readonly session: Session,
    public unreadable: Listing["skipped"],
  ) {
    this.update();
  }

  /** The undecided item that has exactly this value, with its group. */
  find(fingerprint: string): { item: Item; group: Group } | undefined {
    return this.members.get(fingerprint);
  }

  /** Call it after each change to the session. */
  update(): void {
    const { session } = this;
    [this.groups, this.members] = [new Map(), new Map()];
    const overview: Omit<Overview, "version"> = {
      ...aboutInbox(session.inbox, "review", this.unreadable),
      groups: [...session.groups(), ...session.skippedGroups()].map((group) => this.add(group)),
      planned: session.plan().length,
      decided: this.decided(),
      lastDecision: session.history.at(-1)?.step,
    };
    const text = JSON.stringify(overview);
    if (text !== this.overview) [this.overview, this.version] = [text, this.version + 1];
  }

  get(path: ResourcePath): Resource | undefined {
    if (path === "overview") return json({ ...JSON.parse(this.overview), version: this.version });
    if (path === "search") {
      return json(Object.fromEntries([...this.members].map(([key, { item }]) => [key, searchTextOf(item.change)])));
    }
    const [, kind, name = "", side] = /^(\w+)\/(\w+)(?:\/(old|new))?$/.exec(path) ?? [];
    const [group, change] = [this.groups.get(name), this.find(name)?.item.change];
    if (kind === "group") return group && json(groupDetailOf(group));
    if (change === undefined) return undefined;
    if (kind === "picture") return side ? pictureResource(change, side as PictureSide) : undefined;
    if (kind !== "change" && kind !== "whole") return undefined;
    return json(
      changeDetailOf(this.session.inbox, change, { isReport: false, isWhole: kind === "whole", picturePath }),
    );
  }

  private add(group: Group): GroupSummary {
    const items = this.session.itemsOf(group);
    const summary = summaryOf(group);
    this.groups.set(summary.key, group);
    const members = summary.members.map((member, index) => {
      const item = items[index] as Item;
      this.members.set(member.fingerprint, { item, group });
      return item.refusal === undefined ? member : { ...member, refusal: visible(item.refusal) };
    });
    return { ...summary, members, isSkipped: items[0]?.status === "skipped" || undefined };
  }

  /** The newest first. A snapshot that was decided, patched anew and decided again counts once. */
  private decided(): PastDecision[] {
    const counted = new Set<Item>();
    return this.session.history.toReversed().flatMap(({ step, before }) => {
      const items = [...before.keys()].filter((item) => /^(accept|reject)ed$/.test(item.status) && !counted.has(item));
      for (const item of items) counted.add(item);
      const [first] = items;
      if (first === undefined) return [];
      const headline = this.headlines.get(step) ?? changeTitle(first.change);
      return { choice: first.status === "accepted" ? "accept" : "reject", headline, count: items.length };
    });
  }
}

function pictureResource(change: Change, side: PictureSide): Resource | undefined {
  const { type, size = 0 } = pictureFileOf(change, side) ?? {};
  return type && size <= LARGEST_PICTURE ? { type: `image/${type}`, body: pictureBytes(change, side) } : undefined;
}
