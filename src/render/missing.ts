/** Diagonal stripes mark pixels that the file lacks: no sensor produces them, so they cannot be taken for data. */
export const STRIPE_PERIOD = 16;

const STRIPE_COLOURS = [
  [58, 48, 64],
  [104, 80, 112],
];

export function missingColour(x: number, y: number): number[] {
  return STRIPE_COLOURS[(x + y) % STRIPE_PERIOD < 4 ? 1 : 0];
}
