// Rounds of measurements, and the table that they end in.

/** Two series of one measurement each per round. The ratio is `peer / ours`, or the reverse for a growth. */
export interface Row {
  work: string;
  unit: "ms" | "MB";
  ours: number[];
  peerName: string;
  peer: number[];
  /** `under` is a limit on `ours` itself, and the others are limits on the ratio. */
  target: { atLeast: number } | { atMost: number } | { under: number };
}

export type Benchmark = (rounds: number) => Promise<Row[]>;

/** Measures each contender once a round. Their order turns, so that none always runs after the same other. */
export async function inRounds<Name extends string, T>(
  rounds: number,
  names: readonly Name[],
  measure: (name: Name) => Promise<T>,
): Promise<Record<Name, T[]>> {
  const series = Object.fromEntries(names.map((name) => [name, [] as T[]])) as Record<Name, T[]>;
  for (let round = 0; round < rounds; round++) {
    for (const name of round % 2 === 0 ? names : names.toReversed()) series[name].push(await measure(name));
  }
  return series;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] as number) + (sorted[Math.ceil(middle)] as number)) / 2;
}

const short = (value: number): string => Number(value.toPrecision(3)).toLocaleString("en-US");

export const HEADER = "| Work | test-better | Against | Ratio (range) | Target |\n|---|---|---|---|---|";

export function formatRow({ work, unit, ours, peerName, peer, target }: Row): string {
  const ratios = ours.map((own, round) => ((peer[round] as number) / own) ** ("atLeast" in target ? 1 : -1));
  const ratio = median(ratios);
  const [goal, met] =
    "atLeast" in target
      ? [`≥ ${target.atLeast}`, ratio >= target.atLeast]
      : "under" in target
        ? [`under ${short(target.under)} ${unit}`, median(ours) < target.under]
        : [`≤ ${target.atMost}`, ratio <= target.atMost];
  const cells = [
    work,
    `${short(median(ours))} ${unit}`,
    `${peerName}: ${short(median(peer))} ${unit}`,
    `${short(ratio)} (${short(Math.min(...ratios))}–${short(Math.max(...ratios))})`,
    `${goal}, ${met ? "met" : "missed"}`,
  ];
  return `| ${cells.join(" | ")} |`;
}
