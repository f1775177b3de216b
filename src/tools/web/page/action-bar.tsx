// The bar under the change: what the last step did, and the decisions. A report has its accept commands there.

import { Button, Command, Icon, type PageProps } from "./parts";
import { isReport } from "./resources";
import type { Shown } from "./review";
import { capitalized, number } from "./wording";

const KEYS = { one: { accept: "a", reject: "r", skip: "s" }, group: { accept: "g", reject: "G", skip: "S" } };
const ICONS = { accept: "check", reject: "cross", skip: "skip" } as const;

function Decisions({ controls, shown }: PageProps & { shown: Shown }) {
  const { review } = controls;
  const size = shown.group.members.length;
  const verbs = { accept: "accept", reject: "reject", skip: "skip", ...review.overview?.words };
  const buttons = (scope: "one" | "group") => {
    const isMain = scope === "group" || size === 1;
    const object = scope === "group" ? ` all ${number(size)}` : size > 1 ? " this one" : "";
    return (["accept", "reject", "skip"] as const).map((choice) => (
      <Button
        key={choice}
        look={!isMain ? "quiet" : choice === "skip" ? undefined : choice}
        icon={isMain ? ICONS[choice] : undefined}
        shortcut={KEYS[scope][choice]}
        isDisabled={!review.canDecide || (choice === "accept" && shown.member.kind === "conflict")}
        onPress={() => (scope === "group" ? controls.decideGroup(choice) : controls.decideOne(choice))}
      >
        {/* "Mark all 3 as read" */}
        {capitalized(verbs[choice].replace(/^\S+/, `$&${object}`))}
      </Button>
    ));
  };
  return (
    <div class="decisions">
      <div>{buttons(size > 1 ? "group" : "one")}</div>
      {size > 1 && <div>{buttons("one")}</div>}
    </div>
  );
}

function Commands({ shown: { change, groupDetail } }: { shown: Shown }) {
  if (change.command === undefined) return null;
  return (
    <div class="commands">
      {groupDetail.command && <Command text={groupDetail.command} label="Copy for the group" />}
      <Command text={change.command} label="Copy" />
      <p>
        Run it in a checkout of the same commit that has this run's <code>.pending/</code> folder.
      </p>
    </div>
  );
}

export function ActionBar({ controls }: PageProps) {
  const { shown, notice, overview, takesDecisions } = controls.review;
  return (
    <div class="bar">
      <div role="status">
        {notice && (
          <p class={notice.isWarning ? "notice warning" : "notice"}>
            <Icon name={notice.isWarning ? "warning" : "check"} />
            {notice.message}
          </p>
        )}
      </div>
      {shown && takesDecisions && <Decisions controls={controls} shown={shown} />}
      {shown && isReport && <Commands shown={shown} />}
      {!isReport && overview?.readOnly && <p class="notice">{capitalized(overview.readOnly)}</p>}
    </div>
  );
}
