// One change: its name, its warnings, its pictures or its diff, and the call that asserts it.

import type { ChangeDetail, Diff } from "../protocol";
import { DiffView } from "./diff-view";
import { Button, Callout, type PageProps } from "./parts";
import { PictureView } from "./pictures/picture-view";
import { isReport } from "./resources";
import type { Shown } from "./review";
import { capitalized, number } from "./wording";

/** With `mustBeSeen`, the group counts as read only once the end of this diff has been on the screen. */
function TextDiff({ controls, diff, mustBeSeen }: PageProps & { diff: Diff; mustBeSeen: boolean }) {
  const { review, isSideBySide } = controls;
  const hasTwoSides = ["oldLine", "newLine"].every((side) => diff.rows.some((row) => side in row));
  const wayOut = isReport ? "tb review shows all" : review.wantsWhole ? "d opens your diff tool" : "w shows all";
  const isCut = diff.rows.some((row) => row.kind === "gap" && row.text !== "");
  return (
    <div data-must-see={mustBeSeen ? (isCut ? "cut" : "") : undefined}>
      <div class="toolbar">
        <p>
          {diff.side && <b>Against {diff.side} </b>}
          <span class="minus">−{number(diff.removed)}</span> <span class="plus">+{number(diff.added)}</span>{" "}
          <code>{diff.paths}</code>
        </p>
        {hasTwoSides && (
          <Button
            look="quiet"
            shortcut="v"
            isPressed={isSideBySide}
            onPress={() => controls.set({ isSideBySide: !isSideBySide })}
          >
            Side by side
          </Button>
        )}
        {!isReport && (
          <Button look="quiet" shortcut="w" isPressed={review.wantsWhole} onPress={() => review.toggleWhole()}>
            Whole text
          </Button>
        )}
      </div>
      {diff.rows.length === 0 && <p class="card-foot">The text is the same.</p>}
      <DiffView rows={diff.rows} wayOut={wayOut} isSideBySide={isSideBySide && hasTwoSides} />
    </div>
  );
}

function Call({ controls: { review }, call }: PageProps & { call: NonNullable<ChangeDetail["call"]> }) {
  return (
    <>
      <div class="toolbar">
        <p>{call.titles.join(" › ") || "The call"}</p>
        <Button look="quiet" shortcut="e" onPress={() => review.openOutside("edit")}>
          Open in editor
        </Button>
      </div>
      <div class="diff source">
        {call.lines.map(({ number, text, inCall }) => (
          <div key={number} class={inCall ? "line in-call" : "line"} data-label={number}>
            <span>{text}</span>
          </div>
        ))}
      </div>
    </>
  );
}

export function ChangeView({ controls, shown: { group, groupDetail, member, change } }: PageProps & { shown: Shown }) {
  const { review } = controls;
  const notes = [
    ...(member.refusal ? [["danger", `Refused: ${member.refusal}`] as const] : []),
    ...change.warnings.map((text) => ["warning", capitalized(text)] as const),
    ...change.effects.map((text) => ["info", capitalized(text)] as const),
  ];
  return (
    <article class="card change" aria-labelledby="change-title">
      <div class="card-head">
        <div>
          <h3 id="change-title">
            <span class={`badge ${member.kind}`}>{member.kind}</span> {member.name}
            {group.isSkipped && <span class="badge">skipped</span>}
          </h3>
          <p class="where">
            <span>{member.place}</span>
            {!member.place.startsWith(`${change.file}:`) && <span>stored in {change.file}</span>}
            {change.rename && <span>renamed: {change.rename}</span>}
          </p>
        </div>
        {group.members.length > 1 && (
          <div class="pager">
            <Button look="quiet" icon="left" label="Previous change" onPress={() => review.moveByChange(-1)} />
            {number(group.members.indexOf(member) + 1)} of {number(group.members.length)}
            <Button look="quiet" icon="right" label="Next change" onPress={() => review.moveByChange(1)} />
          </div>
        )}
      </div>
      {change.description && <p class="description">{change.description}</p>}
      {notes.map(([tone, text]) => (
        <Callout key={text} tone={tone}>
          {text}
        </Callout>
      ))}
      {change.pictures && (
        <PictureView
          key={member.fingerprint}
          controls={controls}
          fingerprint={member.fingerprint}
          files={change.pictures}
        />
      )}
      {change.diffs.map((diff, index) => (
        <TextDiff
          key={index}
          controls={controls}
          diff={diff}
          mustBeSeen={group.members.length === 1 && groupDetail.total === 0}
        />
      ))}
      {change.call && <Call controls={controls} call={change.call} />}
    </article>
  );
}
