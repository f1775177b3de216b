import type { Palette } from "./color";
import { diffRows } from "./diff-rows";
import type { Details, Failure, Finding, Location } from "./failure";
import { diffLines } from "./line-diff";
import { renderDiff } from "./render-diff";
import { plural, visible, visibleLines } from "./visible";

const MOST_FAILURES = 100;

export function formatLocation({ file, line, column }: Location): string {
  return `${file}:${line}:${column}`;
}

const indented = (line: string): string => `  ${line}`;

function renderedDiff(diff: Details["diff"], colors: Palette): string[] {
  return diff ? renderDiff(diffRows(diffLines(diff.old, diff.new)), colors) : [];
}

/** Jest and Vitest take a line that starts with "at" for a stack frame, and move or drop it. */
const disguiseFrame = (line: string): string => line.replace(/^(\s*)(?=at\s)/, "$1· ");

function notesOf(notes: readonly string[] | undefined, colors: Palette): string[] {
  return (notes ?? []).flatMap(visibleLines).map(disguiseFrame).map(colors.yellow);
}

function findingLines({ path, expected, actual, diff, notes }: Finding, colors: Palette): string[] {
  const lines = [
    ...(expected === undefined ? [] : [`expected: ${colors.red(visible(expected))}`]),
    ...(actual === undefined ? [] : [`  actual: ${colors.green(visible(actual))}`]),
    ...(diff ? [`    diff: ${colors.red("- expected")}, ${colors.green("+ actual")}`] : []),
    ...renderedDiff(diff, colors),
    ...notesOf(notes, colors),
  ];
  return path === "." ? lines : [colors.cyan(visible(path)), ...lines.map(indented)];
}

/**
 * The lines of nested failures. Each starts with a bar, so that runners do not take its "at" line for a stack frame.
 */
function innerLines(failures: readonly Failure[], colors: Palette): string[] {
  const lines = failures.slice(0, MOST_FAILURES).flatMap((failure, index) => {
    const [headline, ...body] = failureLines(failure, colors);
    const mark = failures.length === 1 ? colors.dim("│") : `${index + 1})`;
    return [`${mark} ${headline}`, ...body.map((line) => `${colors.dim("│")} ${line}`)];
  });
  const rest = failures.length - MOST_FAILURES;
  return rest > 0 ? [...lines, `… and ${plural(rest, "more failure")}`] : lines;
}

function failureLines({ summary, location, context = [], details = {} }: Failure, colors: Palette): string[] {
  const [headline = "", ...rest] = visibleLines(summary);
  const body = [
    ...rest.map(disguiseFrame),
    ...(details.expression === undefined ? [] : [visible(details.expression)]),
    ...(details.via?.length ? [`     via: ${visible(details.via.join(" → "))}`] : []),
    ...(details.mismatches ?? []).flatMap((finding) => findingLines(finding, colors)),
    ...renderedDiff(details.diff, colors),
    ...notesOf(details.notes, colors),
    ...innerLines(details.failures ?? [], colors),
    ...(details.trace?.length ? ["trace:", ...details.trace.map((crumb) => `  - ${visible(crumb)}`)] : []),
    ...context.toReversed().map((label) => `while ${visible(label)}`),
    ...(location ? [`at ${visible(formatLocation(location))}`] : []),
    ...(details.next ? visibleLines(details.next) : []),
  ];
  return [colors.bold(headline), ...body.map(indented)];
}

/** A failure's message: what, where and what next. */
export function renderFailure(failure: Failure, colors: Palette): string {
  return failureLines(failure, colors).join("\n");
}
