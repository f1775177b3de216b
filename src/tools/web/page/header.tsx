import { useEffect } from "preact/hooks";
import type { Overview } from "../protocol";
import { Button, type PageProps } from "./parts";
import { isReport } from "./resources";
import { capitalized, counted, number } from "./wording";

function switchTheme(): void {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
}

function countsOf({ groups, decided }: Overview): Record<"accept" | "reject" | "skip" | "open", number> {
  const counts = { accept: 0, reject: 0, skip: 0, open: 0 };
  for (const { choice, count } of decided) counts[choice] += count;
  for (const { members, isSkipped } of groups) counts[isSkipped ? "skip" : "open"] += members.length;
  return counts;
}

function Progress({ overview, takesDecisions }: { overview: Overview; takesDecisions: boolean }) {
  const { words } = overview;
  const counts = countsOf(overview);
  const [done, left] = [counts.accept + counts.reject, counts.skip + counts.open];
  const total = counted(done + left, words.one, words.several);
  useEffect(() => {
    if (!isReport) document.title = `${left > 0 ? `(${number(left)}) ` : ""}${overview.project} · test-better`;
  }, [left, overview.project]);
  if (!takesDecisions || done + left === 0) return <p class="progress">{total}</p>;
  const text = `${number(done)} of ${total} decided${counts.skip > 0 ? `, ${number(counts.skip)} skipped` : ""}`;
  return (
    <div class="progress">
      <div role="progressbar" aria-label="Progress" aria-valuemax={done + left} aria-valuenow={done}>
        {(["accept", "reject", "skip"] as const).map((part) => (
          <span key={part} class={part} style={{ width: `${(100 * counts[part]) / (done + left)}%` }} />
        ))}
      </div>
      <p>{text}</p>
    </div>
  );
}

export function Header({ controls }: PageProps) {
  const { review } = controls;
  const { overview, takesDecisions } = review;
  const isStopped = review.connection === "stopped";
  return (
    <header class="top">
      <div class="narrow-only">
        <Button
          look="quiet"
          icon="list"
          label="List of decisions"
          isPressed={controls.showsList}
          onPress={() => controls.set({ showsList: !controls.showsList })}
        />
      </div>
      <h1>
        <span class="logo">tb</span> <span class="screen">{capitalized(overview?.command ?? "")}</span>{" "}
        <span class="project">{overview?.project}</span>
      </h1>
      {overview && <Progress overview={overview} takesDecisions={takesDecisions} />}
      <div class="tools">
        {takesDecisions && (
          <Button
            look="quiet"
            icon="undo"
            shortcut="u"
            isDisabled={isStopped || overview?.lastDecision === undefined}
            onPress={() => review.undo()}
          >
            Undo
          </Button>
        )}
        <Button look="quiet" icon="keys" label="Keys" shortcut="?" onPress={() => controls.set({ showsHelp: true })} />
        <Button look="quiet" icon="theme" label="Light or dark" onPress={switchTheme} />
        {!isReport && (
          <Button shortcut="q" isDisabled={isStopped} onPress={() => review.finish()}>
            Finish
          </Button>
        )}
      </div>
    </header>
  );
}
