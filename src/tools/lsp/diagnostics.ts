import type { Diagnostic, PublishDiagnosticsParams } from "vscode-languageserver";
import { warningsOf } from "../../changes/view";
import { visible } from "../../failure/visible";
import { uriOf } from "./buffers";
import type { CallRanges } from "./places";
import { messageOf } from "./wording";
import type { Workspace } from "./workspace";

const COMMON = { severity: 2, source: "test-better" } as const;
const START = { line: 0, character: 0 };

export function diagnosticOf({ change, name }: CallRanges): Diagnostic {
  return { ...COMMON, range: name, message: [messageOf(change), ...warningsOf(change)].join("\n") };
}

/** Keeps the editor's diagnostics in step with the workspace, and sends only those of files that changed. */
export class DiagnosticsPublisher {
  /** By URI: the patches' places in a source file, or the reason why a patch file was skipped. */
  private shown = new Map<string, CallRanges[] | string>();

  constructor(
    private readonly workspace: Workspace,
    private readonly send: (params: PublishDiagnosticsParams) => void,
  ) {}

  /** True if it sent anything. */
  publish(): boolean {
    const [before, now] = [this.shown, this.current()];
    this.shown = now;
    // Clearing goes first, since the editor may treat an old and a new spelling of a URI as the same file.
    const cleared = [...before.keys()].filter((uri) => !now.has(uri));
    for (const uri of cleared) this.send({ uri, diagnostics: [] });
    const changed = [...now].filter(([uri, subject]) => before.get(uri) !== subject);
    for (const [uri, subject] of changed) {
      const diagnostics =
        typeof subject === "string"
          ? [{ ...COMMON, range: { start: START, end: START }, message: `skipped: ${visible(subject)}` }]
          : subject.map(diagnosticOf);
      this.send({ uri, diagnostics });
    }
    return cleared.length + changed.length > 0;
  }

  private current(): Map<string, CallRanges[] | string> {
    const { workspace } = this;
    const subjects = new Map<string, CallRanges[] | string>();
    for (const key of workspace.index.bySource.keys()) {
      const places = workspace.placesOf(key);
      const open = workspace.buffers.documentsOf(key).map(({ uri }) => uri);
      for (const uri of open.length > 0 ? open : [uriOf((places[0] as CallRanges).change.source.file)]) {
        subjects.set(uri, places);
      }
    }
    for (const { file, reason } of workspace.index.skipped) subjects.set(uriOf(file), reason);
    return subjects;
  }
}
