// Which item of a session the terminal shows.

import { type Item, isUndecided, type Session } from "./session";

export class Cursor {
  /**
   * All the items in the order of reading. Open items are reordered as the groups change, and the others keep their
   * places.
   */
  private order: Item[];
  current: Item;

  constructor(private readonly session: Session) {
    this.order = [...session.items];
    this.current = this.order[0] as Item;
  }

  /** Goes to the first decision. */
  start(): void {
    this.follow();
    this.current = this.order[0] as Item;
  }

  /** Goes to the first of the items of a decision that was taken back. */
  returnTo(restored: readonly Item[]): void {
    const items = new Set(restored);
    this.follow();
    this.current = this.order.find((item) => items.has(item)) ?? this.current;
  }

  /** The place of the current item, from 1. */
  get position(): number {
    return this.order.indexOf(this.current) + 1;
  }

  /** Puts the open items in the order of the session's groups. */
  follow(): void {
    const { session } = this;
    const open = session.groups().flatMap((group) => session.itemsOf(group));
    const all = [...this.order, ...session.items.slice(this.order.length)];
    let next = 0;
    this.order = all.map((item) => (item.status === "open" ? (open[next++] as Item) : item));
  }

  /**
   * The current item and the open ones. Other skipped items are left out, so that deciding on all does not include
   * them.
   */
  remaining(): Item[] {
    return this.order.filter((item) => item === this.current || item.status === "open");
  }

  /**
   * Goes to the nearest undecided item for which `wanted` holds, wrapping around at the ends. Returns false if there is
   * none.
   */
  move(direction: 1 | -1, wanted: (item: Item) => boolean = () => true): boolean {
    const [order, at] = [this.order, this.position - 1];
    for (let distance = 1; distance <= order.length; distance++) {
      const item = order[(at + direction * distance + order.length) % order.length] as Item;
      if (!isUndecided(item) || !wanted(item) || this.session.refresh(item) === "gone") continue;
      this.current = item;
      return true;
    }
    return false;
  }
}
