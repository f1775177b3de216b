// What the page says of the decision as a whole: its edits, its distinct lines and its members.

import { useState } from "preact/hooks";
import { DiffView } from "./diff-view";
import { Button, type PageProps } from "./parts";
import { Thumbnail } from "./pictures/thumbnail";
import type { Shown } from "./review";
import { capitalized, counted, number } from "./wording";

const FIRST_LINES = 5;
const FIRST_MEMBERS = 60;

function Listed({ title, items }: { title: string; items: string[] }) {
  return (
    <section class="card" data-must-see>
      <div class="card-head">
        <h3>{title}</h3>
      </div>
      <ul class="listed">
        {items.map((text, index) => (
          <li key={index}>{text}</li>
        ))}
      </ul>
    </section>
  );
}

export function GroupHeading({ controls: { review }, shown: { group, groupDetail } }: PageProps & { shown: Shown }) {
  const { notes, edits, names } = groupDetail;
  const { length } = group.members;
  const isPart = review.overview?.groups.find(({ key }) => key === group.key)?.members.length !== length;
  return (
    <>
      <div class="heading">
        <h2>{group.headline}</h2>
        {isPart && <p>The filter leaves {number(length)} of them.</p>}
        {group.isOneOff && (
          <p>
            <span class="badge one-off">one-off</span> No other snapshot changes this way, so read it with care.
          </p>
        )}
        {notes.map((text) => (
          <p key={text}>{capitalized(text)}</p>
        ))}
      </div>
      {edits.length > 0 && <Listed title={`All ${counted(edits.length, "edit")}`} items={edits} />}
      {names.length > 1 && <Listed title="Their names" items={names} />}
    </>
  );
}

export function GroupLines({ controls, shown: { groupDetail } }: PageProps & { shown: Shown }) {
  if (groupDetail.total === 0) return null;
  const { lines, shapes, total } = groupDetail;
  const least = Math.max(FIRST_LINES, shapes);
  const shownLines = controls.showsAllLines ? lines : lines.slice(0, least);
  return (
    <section
      class="card group-lines"
      aria-labelledby="lines-title"
      data-must-see={shapes > lines.length ? "cut" : undefined}
    >
      <div class="card-head">
        <h3 id="lines-title">{counted(total, "distinct changed line")} in the group</h3>
        {total > least && (
          <Button
            look="quiet"
            shortcut="c"
            isPressed={controls.showsAllLines}
            onPress={() => controls.set({ showsAllLines: !controls.showsAllLines })}
          >
            Show all
          </Button>
        )}
      </div>
      {shownLines.map(({ count, rows }, index) => (
        <div key={index} data-must-see={index === shapes - 1 ? "" : undefined}>
          <DiffView rows={rows} label={`${number(count)}×`} wayOut="the snapshot's own diff shows them" />
        </div>
      ))}
      {total > shownLines.length && <p class="card-foot">and {number(total - shownLines.length)} more</p>}
    </section>
  );
}

export function Members({ controls: { review }, shown: { group, member: current } }: PageProps & { shown: Shown }) {
  const [count, setCount] = useState(FIRST_MEMBERS);
  const { members } = group;
  if (members.length === 1) return null;
  return (
    <section class="card" aria-labelledby="members-title">
      <div class="card-head">
        <h3 id="members-title">The {counted(members.length, "snapshot")} of this group</h3>
      </div>
      <ul class={group.isPicture ? "members gallery" : "members"}>
        {members.slice(0, count).map((member) => (
          <li key={member.fingerprint}>
            <button
              type="button"
              aria-current={member === current}
              onMouseDown={(event) => event.preventDefault()}
              onClick={() => review.open(member)}
            >
              {group.isPicture && <Thumbnail fingerprint={member.fingerprint} />}
              <span class="name">{member.name}</span>
              <span class="place">
                {member.refusal && "refused · "}
                {member.place}
              </span>
            </button>
          </li>
        ))}
      </ul>
      {members.length > count && (
        <div class="card-foot">
          <Button look="quiet" onPress={() => setCount(5 * count)}>
            Show more of the other {number(members.length - count)}
          </Button>
        </div>
      )}
    </section>
  );
}
