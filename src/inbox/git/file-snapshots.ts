// Splits the two versions of a file into snapshots. A file that cannot be split counts as one, so nothing is left out.

import { isUtf8 } from "../../base/buffer";
import { Refusal } from "../../base/refusal";
import { decodeUnicode, withLineFeeds } from "../../base/text-encoding";
import { ENDING } from "../../formats/file-name";
import { parseSnapshotFile } from "../../formats/snapshot-file";
import { path } from "../../host/builtins";
import { formOf, readRunnerEntries } from "./entries";
import type { FileRole } from "./file-roles";
import { literalsIn, mentionsLiterals } from "./literals";
import type { FileSnapshots, FileVersion, GitSnapshot, OwnFile, PlainFile } from "./snapshot";

export interface Versions {
  file: string;
  role: FileRole;
  before: FileVersion | undefined;
  after: FileVersion | undefined;
  /** The file is marked `-text`, so git never converts its line endings and a change to them is meant. */
  isExact: boolean;
}

const NONE: FileSnapshots = { before: [], after: [] };

const isText = ({ bytes }: FileVersion): boolean => isUtf8(bytes) && !bytes.includes(0);

/** Whether every line ends in CRLF, as after git's conversion. If only some do, that is part of the text. */
export const hasOnlyCrlf = (text: string): boolean => text.includes("\r\n") && !/(?<!\r)\n/.test(text);

const withoutConversion = (text: string): string => (hasOnlyCrlf(text) ? text.replaceAll("\r\n", "\n") : text);

/** A file's text without git's CRLF conversion. Undefined for a file that git treats as binary. */
const unconverted = (version: FileVersion | undefined): string | undefined =>
  !version || version.bytes.includes(0) ? undefined : withoutConversion(version.bytes.toString("latin1"));

function readBothSides({ before, after }: Versions, read: (version: FileVersion) => GitSnapshot[]): FileSnapshots {
  return { before: before ? read(before) : [], after: after ? read(after) : [] };
}

function asOne(versions: Versions, facts: Pick<PlainFile, "warning" | "whyUnwritable"> = {}): FileSnapshots {
  const { file, before, after, isExact } = versions;
  const isBinary = [before, after].some((each) => each && !isText(each));
  // Text in a code page is shown as bytes, but git converts its line endings too.
  const converted = isBinary && !isExact ? [before, after].map(unconverted) : [];
  if (converted[0] !== undefined && converted[0] === converted[1]) return NONE;
  return readBothSides(versions, (version) => {
    const raw = version.bytes.toString(isBinary ? "base64" : "utf8");
    const text = isExact ? raw : withoutConversion(raw);
    const [name, format] = [path.posix.basename(file), isBinary ? "bytes" : "text"] as const;
    return [{ kind: "plain", version, file, name, text, isBinary, format, line: 1, ...facts }];
  });
}

function ownFile(version: FileVersion): OwnFile[] {
  const snapshot = parseSnapshotFile(withLineFeeds(decodeUnicode(version.bytes).text));
  return [{ ...snapshot, kind: "own", version, file: version.file, line: 1 }];
}

function runnerEntries(versions: Versions): FileSnapshots {
  const { before, after, role } = versions;
  if ([before, after].every((each) => !each || !formOf(each))) return role === "report" ? NONE : asOne(versions);
  const found = readBothSides(versions, (version) => {
    const form = formOf(version);
    if (form === undefined) throw new Refusal("its first line is not that of a snapshot file");
    return readRunnerEntries(version, form);
  });
  return found.before.length + found.after.length > 0 ? found : asOne(versions);
}

export function splitIntoSnapshots(versions: Versions): FileSnapshots {
  const { file, role, before, after } = versions;
  if (before && after ? before.bytes.equals(after.bytes) : before === after) return NONE;
  const standIn = before?.standIn ?? after?.standIn;
  if (role === "source" && ![before, after].some((each) => each && !each.standIn && mentionsLiterals(each)))
    return NONE;
  if (standIn !== undefined) return asOne(versions, { warning: standIn, whyUnwritable: standIn });
  try {
    if (role === "source")
      return readBothSides(versions, (version) => (mentionsLiterals(version) ? literalsIn(version) : []));
    return file.endsWith(ENDING) ? readBothSides(versions, ownFile) : runnerEntries(versions);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    // The warning leaves out the parser's position, which would keep equal changes from sharing a decision.
    const cause = error.message.includes("merge conflict") ? "it has a merge conflict" : "its form is unknown";
    if (role !== "source") return asOne(versions, { warning: `${cause}, so the whole file counts as one snapshot` });
    return asOne(versions, {
      warning: `the whole file is shown, since its literals cannot be found: ${error.message}`,
      whyUnwritable: "tb cannot tell its literals from its code: edit the file by hand",
    });
  }
}
