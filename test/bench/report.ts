export function median(values: number[]): number {
  return percentile(values, 0.5);
}

export function percentile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(share * values.length))];
}

/** The median of several runs after two to warm up, in milliseconds. */
export async function timed(work: () => unknown, runs = 5): Promise<number> {
  const times = [];
  for (let run = -2; run < runs; run++) {
    const start = performance.now();
    await work();
    if (run >= 0) times.push(performance.now() - start);
  }
  return median(times);
}

/**
 * The median time of each, taken in turns, since a shared machine's speed drifts from second to second. Each gives a time
 * in milliseconds.
 */
export async function inTurns(...timers: (() => number | Promise<number>)[]): Promise<number[]> {
  const times = timers.map(() => []);
  for (let round = 0; round < 9; round++)
    for (const [index, timer] of timers.entries()) times[index].push(await timer());
  return times.map(median);
}

const shown = (value: number) => value.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0);

export function reportRatio(work: string, ours: number, peerName: string, peer: number, most: number): void {
  const ratio = ours / peer;
  console.log(
    `${work}: ${shown(ours)} ms; ${peerName} ${shown(peer)} ms; ratio ${ratio.toFixed(3)}, target ${most.toFixed(3)}: ${ratio <= most ? 'met' : 'MISSED'}`,
  );
}

export function reportLimit(what: string, value: number, unit: string, most: number): void {
  console.log(`${what}: ${shown(value)} ${unit}; limit ${shown(most)}: ${value <= most ? 'met' : 'MISSED'}`);
}
