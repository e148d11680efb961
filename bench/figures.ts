import { cpus, totalmem } from 'node:os';

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] as number;

export const hardware = (): string => `${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GB`;

function judge(label: string, value: number, holds: boolean, bound: string, goal?: number): void {
  const shown = Number.isInteger(value) ? value : Number(value.toPrecision(3));
  console.log(`${holds ? 'ok  ' : 'OVER'} ${label}: ${shown} (${bound}${goal ? `, and the goal is ${goal}` : ''})`);
  if (!holds) process.exitCode = 1;
}

/** Prints a figure beside its limit. One that is over it fails the run, and one that only misses its goal does not. */
export const atMost = (label: string, value: number, limit: number, goal?: number): void =>
  judge(label, value, value <= limit, `at most ${limit}`, goal);

export const atLeast = (label: string, value: number, limit: number, goal?: number): void =>
  judge(label, value, value >= limit, `at least ${limit}`, goal);

/** Takes turns, so that a machine whose speed drifts treats all alike. Gives each one's samples, less the warm-up. */
export async function inTurns<Name extends string>(
  rounds: number,
  warmUp: number,
  measures: Record<Name, () => Promise<number>>,
): Promise<Record<Name, number[]>> {
  const names = Object.keys(measures) as Name[];
  const samples = Object.fromEntries(names.map((name) => [name, [] as number[]])) as Record<Name, number[]>;
  for (let round = -warmUp; round < rounds; round++) {
    for (const name of round % 2 ? names.toReversed() : names) {
      const sample = await measures[name]();
      if (round >= 0) samples[name].push(sample);
    }
  }
  return samples;
}

/** The median of each round's ratio. */
export const ratio = (over: number[], under: number[]): number =>
  median(over.map((sample, round) => sample / (under[round] as number)));
