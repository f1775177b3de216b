import type { ChangedLine, ChangeEdit } from "./edit";

/** The edits that a reviewer has approved by accepting groups, and the shapes of the lines that those groups showed. */
export class Approvals {
  readonly edits: Set<string>;
  readonly shapes: Set<string>;

  constructor(start?: Approvals) {
    this.edits = new Set(start?.edits);
    this.shapes = new Set(start?.shapes);
  }

  add({ edits, lines }: { edits: readonly ChangeEdit[]; lines: readonly ChangedLine[] }): void {
    for (const { id, carriesOver } of edits) if (carriesOver) this.edits.add(id);
    for (const { shape, carriesOver } of lines) if (carriesOver) this.shapes.add(shape);
  }
}
