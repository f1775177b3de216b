import type { Palette } from "./color";
import { diffRows } from "./diff-rows";
import type { Failure, Location } from "./failure";
import { diffLines } from "./line-diff";
import { renderDiff } from "./render-diff";
import { visible, visibleLines } from "./visible";

export function formatLocation({ file, line, column }: Location): string {
  return `${file}:${line}:${column}`;
}

/** A failure's message: what, where and what next. */
export function renderFailure({ summary, location, context = [], details = {} }: Failure, colors: Palette): string {
  const [headline = "", ...rest] = visibleLines(summary);
  const body = [
    ...rest,
    ...(details.diff ? renderDiff(diffRows(diffLines(details.diff.old, details.diff.new)), colors) : []),
    ...(details.notes ?? []).flatMap(visibleLines).map(colors.yellow),
    ...context.toReversed().map((label) => `while ${visible(label)}`),
    ...(location ? [`at ${visible(formatLocation(location))}`] : []),
    ...(details.next ? visibleLines(details.next) : []),
  ];
  return [colors.bold(headline), ...body.map((line) => `  ${line}`)].join("\n");
}
