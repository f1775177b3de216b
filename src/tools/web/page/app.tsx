import { useLayoutEffect, useRef } from "preact/hooks";
import { ActionBar } from "./action-bar";
import { ChangeView } from "./change-view";
import { DecisionList } from "./decision-list";
import { HelpDialog, QuestionDialog } from "./dialogs";
import { GroupHeading, GroupLines, Members } from "./group-view";
import { Header } from "./header";
import { Button, Callout, focusOn, Icon, type PageProps } from "./parts";
import { placesIn } from "./places";
import { isReport } from "./resources";
import { counted } from "./wording";

/** Shown when there is no change to show. */
function NoChange({ controls: { review } }: PageProps) {
  const { overview, groups } = review;
  if (overview === undefined) return null;
  const { words, decided } = overview;
  const [skipped] = placesIn(groups);
  if (groups.length === 0 && overview.groups.length > 0) {
    return (
      <div class="nothing">
        <h2>Nothing matches the filter</h2>
        <Button onPress={() => review.setFilter("")}>Clear the filter</Button>
      </div>
    );
  }
  return (
    <div class="nothing">
      <Icon name="check" />
      <h2>{skipped ? "You have been through them all" : decided.length > 0 ? "All done" : "Nothing to review"}</h2>
      {skipped && <p>You skipped {counted(placesIn(groups).length, words.one, words.several)}.</p>}
      {!skipped && decided.length === 0 && <p>{overview.emptyMessage}</p>}
      {!isReport && <p>New {words.several} appear here until you finish.</p>}
      <div>
        {skipped && <Button onPress={() => review.open(skipped.member)}>Show the skipped ones</Button>}
        {!isReport && (
          <Button look="accept" shortcut="q" onPress={() => review.finish()}>
            Finish the review
          </Button>
        )}
      </div>
    </div>
  );
}

function Reader({ controls }: PageProps) {
  const { shown, overview, isSettled } = controls.review;
  const reader = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => reader.current?.scrollTo(0, 0), [shown?.member.fingerprint]);
  useLayoutEffect(() => focusOn("reader"), []);
  return (
    <section
      id="reader"
      ref={reader}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard has to be able to scroll it.
      tabIndex={0}
      aria-label="The change"
      aria-busy={!isSettled}
      onScroll={() => controls.noteIfRead()}
    >
      {overview?.unreadable.map((text) => (
        <Callout key={text} tone="warning">
          {text}
        </Callout>
      ))}
      {shown ? (
        <>
          <GroupHeading controls={controls} shown={shown} />
          <GroupLines controls={controls} shown={shown} />
          <ChangeView controls={controls} shown={shown} />
          <Members key={shown.group.key} controls={controls} shown={shown} />
        </>
      ) : (
        <NoChange controls={controls} />
      )}
    </section>
  );
}

export function App({ controls }: PageProps) {
  const { connection, notice } = controls.review;
  if (connection === "finished") {
    return (
      <main class="nothing">
        <Icon name="check" />
        <h1>The review has ended</h1>
        <p role="status">{notice?.message}</p>
        <p>You can close this tab.</p>
      </main>
    );
  }
  return (
    <div class={controls.showsList ? "app shows-list" : "app"}>
      <Header controls={controls} />
      <DecisionList controls={controls} />
      <main>
        {connection === "stopped" && (
          <p class="stopped" role="alert">
            <b>The review has stopped.</b> Your decisions so far are saved. To go on, run the command again and open its
            new address.
          </p>
        )}
        <Reader controls={controls} />
        <ActionBar controls={controls} />
      </main>
      {controls.showsHelp && <HelpDialog controls={controls} />}
      {controls.question && <QuestionDialog controls={controls} question={controls.question} />}
    </div>
  );
}
