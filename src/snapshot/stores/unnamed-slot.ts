import { memoized, memoizedWeakly } from "../../base/memoized";
import { Refusal } from "../../base/refusal";
import { snapshotPath } from "../../formats/file-name";
import { fs } from "../../host/builtins";
import { runningTitle } from "../../host/run/running-title";
import type { CallSite } from "../../host/stack/call-site";
import { anchorsOf } from "../../inline/anchor";
import type { Located } from "../../inline/locate";
import { mayLackName, namedCalls, proposeNames } from "../../inline/named-calls";
import type { SourceFile } from "../../inline/source-file";
import { TitleCases } from "../../inline/title-cases";
import { checkWritable } from "../../journal/journal";
import type { Patch } from "../../pending/patch";
import type { Capture } from "../capture";
import type { Layer } from "../settings/options";
import type { Caller } from "./caller";
import { NamedSlot } from "./named-slot";
import { locateNamed } from "./running-call";
import type { Stored } from "./slot";

/** A name is taken if its file exists, since a call that computes its name may be using that. */
const proposedNames = memoizedWeakly((source: SourceFile) =>
  memoized((prefix) => proposeNames(source, (name) => fs.existsSync(snapshotPath(prefix, name)))),
);

function locateUnnamed(site: CallSite, caller: Caller): Located {
  try {
    const located = locateNamed({ site, caller }, "named", undefined);
    if (mayLackName(located.call)) return located;
    throw new Refusal("its call does not show where the name would go");
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const advice = 'Or name it yourself, as in assertSnapshot(value, "signup")';
    throw new Refusal(`this snapshot has no name, and none can be written for it: ${error.message}. ${advice}`);
  }
}

/** If a loop or a table declares the test and its title shows the case, adds that case to the proposed name. */
function nameWithCase({ source, call }: Located, proposed: string): { name: string; template?: string } {
  const cases = new TitleCases(source, call);
  const stem = proposed === "snapshot" ? "" : proposed;
  const template = cases.template(stem);
  const title = template && runningTitle();
  const name = title ? cases.nameIn(title, stem) : undefined;
  // If the case is unknown, all cases get one name. That fails as a conflict, whose message says how to name them.
  return name === undefined ? { name: proposed } : { name, template };
}

/** A snapshot file for a call that has no name yet. It is always new, and its patch writes the name into the call. */
export class UnnamedSlot extends NamedSlot {
  override readonly isUnnamed = true;
  private readonly located: Located;
  private readonly template: string | undefined;

  constructor(site: CallSite, caller: Caller, _given: undefined, settings: Layer) {
    const located = locateUnnamed(site, caller);
    const names = proposedNames(located.source)(caller.snapshotPrefix(settings.snapshotDir));
    const { name, template } = nameWithCase(located, names.get(located.call) as string);
    super(site, caller, name, settings);
    this.template = template;
    this.located = located;
  }

  override compare(): Stored {
    return { text: null };
  }

  override locate(): Located {
    return this.located;
  }

  override patch(capture: Capture, stored: Stored): Patch {
    const { source, call } = this.located;
    checkWritable(this.caller.root, source.file);
    const anchor = anchorsOf(source, namedCalls(source)).anchorOf(call);
    return { kind: "nameless-call", ...this.fields(capture, stored), anchor, template: this.template };
  }
}
