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
 * The median of each timer's results, in milliseconds. They run in turns, since a shared machine's speed drifts from
 * second to second.
 */
export async function inTurns(...timers: (() => number | Promise<number>)[]): Promise<number[]> {
  const times = timers.map(() => []);
  for (let round = 0; round < 9; round++)
    for (const [index, timer] of timers.entries()) times[index].push(await timer());
  return times.map(median);
}

const rounded = (value: number) => value.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0);

export function reportRatio(work: string, ours: number, peerName: string, peer: number, most: number): void {
  const ratio = ours / peer;
  console.log(
    `${work}: ${rounded(ours)} ms; ${peerName} ${rounded(peer)} ms; ratio ${ratio.toFixed(3)}, target ${most.toFixed(3)}: ${ratio <= most ? 'met' : 'MISSED'}`,
  );
}

export function reportLimit(what: string, value: number, unit: string, most: number): void {
  console.log(`${what}: ${rounded(value)} ${unit}; limit ${rounded(most)}: ${value <= most ? 'met' : 'MISSED'}`);
}
