// The list of decisions with its filter. Only the rows near the window are drawn, since there can be thousands.

import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { GroupSummary, Kind, Member, PastDecision, Words } from "../protocol";
import { Button, focusOn, Icon, type IconName, type PageProps } from "./parts";
import { placesIn } from "./places";
import { capitalized, counted, number } from "./wording";

/** In pixels, as the style sheet has it. */
const ROW_HEIGHT = 58;
const SPARE_ROWS = 10;

const ICON_OF_KIND: Record<Kind, IconName> = {
  new: "new",
  changed: "changed",
  moved: "moved",
  deleted: "deleted",
  conflict: "warning",
};

function GroupRow({
  group: { headline, members, isSkipped, isOneOff, isPicture, hasWarning },
}: {
  group: GroupSummary;
}) {
  const { kind, place, name } = members[0] as Member;
  // The count has a badge of its own. A single picture or new snapshot is listed by its name instead of its edits.
  const edits = headline.replace(/, in [\d,]+ snapshots?$/, "");
  const isNamed = members.length === 1 && (isPicture || kind !== "changed");
  return (
    <>
      <span class={`sign ${isSkipped ? "skipped" : kind}`}>
        <Icon name={isSkipped ? "skip" : isPicture && kind === "changed" ? "picture" : ICON_OF_KIND[kind]} />
      </span>
      <span class="title">{isNamed ? name : edits}</span>
      {members.length > 1 && <span class="count">{number(members.length)}</span>}
      <span class="subtitle">
        {isSkipped && <b>skipped</b>}
        {isOneOff && <b class="one-off">one-off</b>}
        {members.some((each) => each.refusal) ? (
          <b class="refused">refused</b>
        ) : (
          hasWarning && <b class="one-off">warning</b>
        )}
        {isNamed ? (kind === "changed" ? edits : kind) : name} · {place}
      </span>
    </>
  );
}

function PastRow({ past: { choice, headline, count }, words }: { past: PastDecision; words: Words }) {
  return (
    <>
      <span class={`sign ${choice}`}>
        <Icon name={choice === "accept" ? "check" : "cross"} />
      </span>
      <span class="title">{headline}</span>
      <span class="subtitle">
        {counted(count, words.one, words.several)} {choice === "accept" ? words.accepted : words.rejected}
      </span>
    </>
  );
}

function Rows({ controls, words, decided }: PageProps & { words: Words; decided: PastDecision[] }) {
  const { review } = controls;
  const { groups } = review;
  const list = useRef<HTMLDivElement>(null);
  const [scrolled, setScrolled] = useState(0);
  const selected = groups.findIndex(({ key }) => key === review.shown?.group.key);
  useLayoutEffect(() => {
    list.current?.querySelector("[aria-selected=true]")?.scrollIntoView({ block: "nearest" });
  }, [selected]);

  const total = groups.length + decided.length;
  const first = Math.max(0, Math.floor(scrolled / ROW_HEIGHT) - SPARE_ROWS);
  const count = Math.min(total - first, Math.ceil(innerHeight / ROW_HEIGHT) + 2 * SPARE_ROWS);
  const near = Array.from({ length: Math.max(0, count) }, (_, offset) => first + offset);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === "ArrowDown" || event.key === "ArrowUp") review.moveByGroup(event.key === "ArrowUp" ? -1 : 1);
    else if (event.key === "Enter" || event.key === "Escape") leave();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  function leave(): void {
    controls.set({ showsList: false });
    focusOn("reader");
  }

  return (
    <div
      ref={list}
      class="rows"
      role="listbox"
      tabIndex={0}
      aria-label="Decisions"
      aria-activedescendant={selected < 0 ? undefined : `row-${selected}`}
      onScroll={({ currentTarget }) => setScrolled(currentTarget.scrollTop)}
      onKeyDown={onKeyDown}
    >
      <div style={{ height: `${total * ROW_HEIGHT}px` }} />
      {(selected < 0 || near.includes(selected) ? near : [...near, selected]).map((index) => {
        const [group, past] = [groups[index], decided[index - groups.length]];
        return (
          // biome-ignore lint/a11y: the list has the focus, and takes the keys for its rows.
          <div
            key={index}
            id={`row-${index}`}
            role="option"
            aria-selected={index === selected}
            aria-disabled={group === undefined}
            aria-posinset={index + 1}
            aria-setsize={total}
            style={{ top: `${index * ROW_HEIGHT}px` }}
            onClick={() => {
              if (group) review.open(group.members[0] as Member);
              leave();
            }}
          >
            {group ? <GroupRow group={group} /> : past && <PastRow past={past} words={words} />}
          </div>
        );
      })}
    </div>
  );
}

export function DecisionList({ controls }: PageProps) {
  const { review } = controls;
  const { overview, groups, filter, comparing } = review;
  if (overview === undefined) return null;
  const { words } = overview;
  const decided = filter === "" ? overview.decided : [];
  // Mistakes are most likely among one-offs and deletions, so they are counted above the list. Each count is a button
  // that sets the filter.
  const alerts = [
    { word: "one-off", plural: "one-offs", count: groups.filter(({ isOneOff }) => isOneOff).length },
    {
      word: "deleted",
      plural: "deleted",
      count: placesIn(groups).filter(({ member }) => member.kind === "deleted").length,
    },
  ].filter(({ count }) => count > 0);
  const all = counted(overview.groups.length, "decision");
  const saved = overview.groups.filter(({ isSkipped }) => !isSkipped).length - overview.planned;
  const inOrder = saved > 0 ? `, or ${number(overview.groups.length - saved)} in this order` : "";

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== "Enter" && event.key !== "Escape") return;
    event.stopPropagation();
    if (event.key === "Escape") review.setFilter("");
    controls.set({ showsList: false });
    focusOn("reader");
  }

  return (
    <nav aria-label="Decisions">
      <div class="filter">
        <input
          id="filter"
          type="search"
          aria-label="Filter"
          placeholder="Filter by file, name or text  ( / )"
          autocomplete="off"
          value={filter}
          onInput={({ currentTarget }) => review.setFilter(currentTarget.value)}
          onKeyDown={onKeyDown}
        />
        <p>
          <output>{groups === overview.groups ? all + inOrder : `${number(groups.length)} of ${all}`}</output>
          {alerts.map(({ word, plural, count }) => (
            <Button
              key={word}
              look="quiet"
              isPressed={filter === word}
              onPress={() => review.setFilter(filter === word ? "" : word)}
            >
              {counted(count, word, plural)}
            </Button>
          ))}
        </p>
        {comparing && (
          <label class="comparing">
            Looking for pictures with the same change: {number(comparing.done)} of {number(comparing.total)}
            <progress value={comparing.done} max={comparing.total} />
          </label>
        )}
      </div>
      {groups.length + decided.length > 0 && <Rows controls={controls} words={words} decided={decided} />}
      {review.takesDecisions && groups.length > 1 && (
        <div class="all">
          {(["accept", "reject"] as const).map((choice) => (
            <Button
              key={choice}
              look="quiet"
              shortcut={choice === "accept" ? "A" : "R"}
              isDisabled={!review.canDecide}
              onPress={() => controls.decideAll(choice)}
            >
              {capitalized(words[choice].replace(/^\S+/, "$& the rest"))}
            </Button>
          ))}
        </div>
      )}
    </nav>
  );
}
