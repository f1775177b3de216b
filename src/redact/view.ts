import type { Node } from "../value/tree";
import type { Namer } from "./scrubber";

/** One way to name the numbered values, with the texts that it gives to nodes. */
export class View {
  readonly texts = new Map<Node, string>();

  constructor(
    readonly name: Namer,
    /** The views that decide between elements which look alike without their numbers. */
    readonly tieBreakers: () => View[] = () => [this],
  ) {}
}
