import { decodeText } from "../../base/text-encoding";
import { palette } from "../../failure/color";
import { diffRows } from "../../failure/diff-rows";
import { diffLines } from "../../failure/line-diff";
import { renderDiff } from "../../failure/render-diff";
import { plural, visible } from "../../failure/visible";
import { tbHint } from "../../host/package-manager";
import { portablePath } from "../../host/paths";
import { withLineFeeds } from "../../snapshot/format/file-format";
import type { Stage } from "../../tools/migrate/migrate";
import type { FileChange, Migration } from "../../tools/migrate/migration";
import { fromHere } from "../../tools/patches/view";

const LIMITS = { context: 2, rows: Infinity, run: Infinity, width: 1000 };

const NEXT: Record<Stage, string> = {
  "dry-run": `Nothing was changed. ${tbHint("migrate --run")} converts them, and records them after a green run.`,
  converted: `Next: ${tbHint("test --accept")} records them. ${tbHint("undo")} takes the migration back.`,
  recorded: `They are recorded, and the tests pass. ${tbHint("undo")} takes the migration back.`,
};

function diffOf({ before, after }: FileChange): string[] {
  const [old, text] = [before, after].map((bytes) => bytes && withLineFeeds(decodeText(bytes).text));
  return text === undefined
    ? []
    : renderDiff(diffRows(diffLines(old ?? null, text), LIMITS), palette()).map((line) => `  ${line}`);
}

export function renderMigration({ conversions, kept }: Migration, stage: Stage): string[] {
  const colors = palette();
  const isDry = stage === "dry-run";
  const total = conversions.reduce((count, { converted }) => count + converted.length, 0);
  if (total + kept.length === 0) return ["No snapshot calls of Jest, Vitest or node:test were found."];
  const changed = conversions.flatMap(({ converted, changes }) =>
    changes.flatMap((change, index) => {
      const [done, planned] =
        index === 0 ? ["converted", "convert"] : change.after ? ["trimmed", "trim"] : ["removed", "remove"];
      const count = index === 0 ? ` (${plural(converted.length, "call")})` : "";
      return [
        `${colors.green(isDry ? `would ${planned}` : done)} ${visible(fromHere(change.file))}${count}`,
        ...(isDry ? diffOf(change) : []),
      ];
    }),
  );
  // Calls in a row that stay for one reason share it, or a project-wide one would fill the screen.
  const staying = kept.flatMap(({ file, line, reason }, index) => [
    `${colors.yellow("kept")} ${visible(fromHere(file))}${line === null ? "" : `:${line}`}`,
    ...(kept[index + 1]?.reason === reason ? [] : [`  ${visible(reason)}`]),
  ]);
  const summary = `${isDry ? "Would convert" : "Converted"} ${plural(total, "call")} in ${plural(conversions.length, "file")}`;
  return [
    ...changed,
    ...staying,
    `${summary}${kept.length > 0 ? `; ${kept.length} kept` : ""}.`,
    ...(total > 0 ? [NEXT[stage]] : []),
  ];
}

/** Paths are relative to the package root, and lines are those before the migration. */
export function migrationJson({ conversions, kept }: Migration, stage: Stage, root: string): Record<string, unknown> {
  return {
    result: stage,
    converted: conversions.flatMap(({ plan, converted }) =>
      converted.map(({ call, line }) => ({ source: portablePath(root, plan.source.file), line, kind: call.kind })),
    ),
    kept: kept.map(({ file, line, reason }) => ({ source: portablePath(root, file), line, reason })),
    files: conversions.flatMap(({ changes }) =>
      changes.map(({ file, after }) => ({ file: portablePath(root, file), result: after ? "changed" : "removed" })),
    ),
  };
}
