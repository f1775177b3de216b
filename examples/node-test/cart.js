import { randomUUID } from "node:crypto";

const CENTS = { coffee: 350, croissant: 280, juice: 420 };

const money = (cents) => (cents / 100).toFixed(2);

/** Reads an order such as "2 coffee, croissant". */
export function parseOrder(text) {
  return text.split(",").map((part) => {
    const [, count = "1", item] = /^(?:(\d+) )?(.*)$/.exec(part.trim());
    if (!Object.hasOwn(CENTS, item)) throw new RangeError(`we do not sell ${item}`);
    return { item, count: Number(count) };
  });
}

export function checkout(text) {
  const lines = parseOrder(text).map((line) => ({ ...line, cents: line.count * CENTS[line.item] }));
  const total = lines.reduce((sum, line) => sum + line.cents, 0);
  return { id: randomUUID(), placedAt: new Date(), lines, total };
}

export function receipt({ lines, total }) {
  const row = (label, cents) => label.padEnd(16) + money(cents).padStart(6);
  const rows = lines.map(({ item, count, cents }) => row(`${count} x ${item}`, cents));
  return [...rows, "-".repeat(22), row("total", total)].join("\n");
}
