import { groupBy } from "../../base/group-by";
import { decodeText, withLineFeeds } from "../../base/text-encoding";
import { palette } from "../../failure/color";
import { diffRows } from "../../failure/diff-rows";
import { diffLines } from "../../failure/line-diff";
import { renderDiff } from "../../failure/render-diff";
import { plural, visible } from "../../failure/visible";
import { tbHint } from "../../host/package-manager";
import { portablePath } from "../../host/paths";
import { fromHere } from "../../host/project";
import type { Stage } from "../../tools/migrate/migrate";
import type { FileChange, Kept, Migration } from "../../tools/migrate/migration";

const LIMITS = { context: 2, rows: Infinity, run: Infinity, width: 1000 };

const NEXT: Record<Stage, string> = {
  "dry-run": `Nothing was changed. ${tbHint("migrate --run")} converts them, and records them after a green run.`,
  converted: `Next: ${tbHint("test --accept")} records them. ${tbHint("undo")} takes the migration back.`,
  recorded: `They are recorded, and the tests pass. ${tbHint("undo")} takes the migration back.`,
};

function fileDiffLines({ before, after }: FileChange): string[] {
  const [old, text] = [before, after].map((bytes) => bytes && withLineFeeds(decodeText(bytes).text));
  return text === undefined
    ? []
    : renderDiff(diffRows(diffLines(old ?? null, text), LIMITS), palette()).map((line) => `  ${line}`);
}

/** Past this many calls with one reason, those of a file share a line. */
const MOST_PLACES = 10;

/** The lines for the calls that stay for one reason. */
function keptLines(calls: readonly [Kept, ...Kept[]]): string[] {
  const kept = palette().yellow("kept");
  const [{ reason, advice }] = calls;
  const byFile = [...groupBy(calls, ({ file }) => file).values()];
  if (advice !== undefined) {
    const paragraphs = new Set(calls.flatMap((each) => each.advice ?? []));
    const lines = [...paragraphs].flatMap((paragraph) => paragraph.split("\n"));
    const count = `${plural(calls.length, "call")} in ${plural(byFile.length, "file")}`;
    return [`${kept} ${count}: ${visible(reason)}`, ...lines.map((line) => `  ${visible(line)}`)];
  }
  const places = (calls.length > MOST_PLACES ? byFile : calls.map((each): [Kept] => [each])).map((same) => {
    const lines = same.flatMap(({ line }) => line ?? []);
    return `${kept} ${visible(fromHere(same[0].file))}${lines.length > 0 ? `:${lines.join(", ")}` : ""}`;
  });
  return [...places, `  ${visible(reason)}`];
}

export function renderMigration({ conversions, kept, snapshots }: Migration, stage: Stage): string[] {
  const colors = palette();
  const isDry = stage === "dry-run";
  const total = conversions.reduce((count, { converted }) => count + converted.length, 0);
  const share = `${snapshots.converted} of ${plural(snapshots.converted + snapshots.kept, "snapshot")}`;
  const left = snapshots.kept > 0 ? `; the runner keeps ${snapshots.kept}` : "";
  if (total + kept.length === 0) {
    const unseen = `The runner's files hold ${plural(snapshots.kept, "snapshot")}, which libraries make or which are obsolete.`;
    return ["No snapshot calls of Jest, Vitest or node:test were found.", ...(snapshots.kept > 0 ? [unseen] : [])];
  }
  const changed = conversions.flatMap(({ converted, changes }) =>
    changes.flatMap((change, index) => {
      const [done, planned] =
        index === 0 ? ["converted", "convert"] : change.after ? ["trimmed", "trim"] : ["removed", "remove"];
      const count = index === 0 ? ` (${plural(converted.length, "call")})` : "";
      return [
        `${colors.green(isDry ? `would ${planned}` : done)} ${visible(fromHere(change.file))}${count}`,
        ...(isDry ? fileDiffLines(change) : []),
      ];
    }),
  );
  const summary = `${isDry ? "Would convert" : "Converted"} ${plural(total, "call")} in ${plural(conversions.length, "file")}`;
  return [
    ...changed,
    ...[...groupBy(kept, ({ reason }) => reason).values()].flatMap(keptLines),
    `${summary}${kept.length > 0 ? `; ${kept.length} kept` : ""}.`,
    `That is ${share}${left}.`,
    ...(total > 0 ? [NEXT[stage]] : []),
  ];
}

/** Paths are relative to the package root, and lines are those before the migration. */
export function migrationJson(
  { conversions, kept, snapshots }: Migration,
  stage: Stage,
  root: string,
): Record<string, unknown> {
  return {
    result: stage,
    converted: conversions.flatMap(({ plan, converted }) =>
      converted.map(({ call, line }) => ({ source: portablePath(root, plan.source.file), line, kind: call.kind })),
    ),
    kept: kept.map(({ file, line, reason, advice }) => ({
      source: portablePath(root, file),
      line,
      reason,
      advice: advice?.join("\n"),
    })),
    snapshots,
    files: conversions.flatMap(({ changes }) =>
      changes.map(({ file, after }) => ({ file: portablePath(root, file), result: after ? "changed" : "removed" })),
    ),
  };
}
