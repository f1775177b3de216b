import type { Node } from "../value/tree";
import type { Namer } from "./scrubber";

/** One way to name the numbered values, with a cache of each node's text under those names. */
export class NumberingView {
  readonly texts = new Map<Node, string>();

  constructor(
    readonly name: Namer,
    /** The views that decide between elements which look alike without their numbers. */
    readonly tieBreakers: () => NumberingView[] = () => [this],
  ) {}
}
