import type { ReportFiles, SnapshotFiles } from "../snapshot-files";

/** A report has `## title`, and for each of that test's snapshots `> label` and the value indented by four blanks. */
const read: ReportFiles["read"] = (report) => {
  const entries: Array<{ title: string; label: string[]; lines: string[]; line: number }> = [];
  let title = "";
  for (const [index, line] of report.split("\n").entries()) {
    const entry = entries.at(-1);
    if (line.startsWith("## ")) title = line.slice(3);
    else if (line.startsWith(">")) {
      if (entry?.lines.length === 0) entry.label.push(line.slice(2));
      else entries.push({ title, label: [line.slice(2)], lines: [], line: index + 1 });
    } else entry?.lines.push(line.replace(/^ {4}/, ""));
  }
  const counts = new Map<string, number>();
  return entries.map(({ title, label, lines, line }) => {
    const name = `${title} > ${label.join("\n")}`;
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    while (lines.at(-1) === "") lines.pop();
    return { name: count === 1 ? name : `${name} ${count}`, text: lines.join("\n").replace(/^\n/, ""), line };
  });
};

export const files: SnapshotFiles[] = [
  {
    kind: "report",
    path: /\.[cm]?[jt]sx?\.md$/,
    start: /^# Snapshot report for /,
    read,
    binaryOf: (report) => report.replace(/\.md$/, ".snap"),
  },
];
