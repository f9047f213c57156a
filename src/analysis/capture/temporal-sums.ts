import type { Samples } from '../../formats/sample';
import type { Workspace } from '../../simd/workspace';

/** Sums each sample of a band, and its square, over frames. */
export interface TemporalSums {
  /** Adds one frame's row, which begins at sample `at` of the band. */
  add(samples: Samples, at: number): void;
  endFrame(): void;
  /** Gives each sample's mean and variance over the frames, and starts afresh. The arrays are reused. */
  finish(): { means: Float64Array; variances: Float64Array };
}

/** V8 optimises a function that is called often, but throws away what it made for one long loop when that ends. */
function inPieces(length: number, visit: (from: number, to: number) => void): void {
  for (let from = 0; from < length; from += 1024) visit(from, Math.min(length, from + 1024));
}

/** For any type. Sums are of the distance from the first frame, or a large level would drown a small variance. */
export class WideSums implements TemporalSums {
  protected readonly sums: Float64Array;
  protected readonly squares: Float64Array;
  private readonly origins: Float64Array;
  private readonly means: Float64Array;
  private readonly variances: Float64Array;
  protected frames = 0;

  constructor(length: number) {
    const make = (): Float64Array => new Float64Array(length);
    [this.sums, this.squares, this.origins, this.means, this.variances] = [make(), make(), make(), make(), make()];
  }

  add(samples: Samples, at: number): void {
    const { sums, squares, origins } = this;
    if (this.frames === 0) origins.set(samples, at);
    for (let x = 0; x < samples.length; x++) {
      const distance = samples[x] - origins[at + x];
      sums[at + x] += distance;
      squares[at + x] += distance * distance;
    }
  }

  endFrame(): void {
    this.frames++;
  }

  finish(): { means: Float64Array; variances: Float64Array } {
    const { sums, squares, means, variances } = this;
    inPieces(sums.length, (from, to) => this.divide(from, to));
    sums.fill(0);
    squares.fill(0);
    this.frames = 0;
    return { means, variances };
  }

  private divide(from: number, to: number): void {
    const { sums, squares, origins, means, variances, frames } = this;
    for (let at = from; at < to; at++) {
      const mean = sums[at] / frames;
      variances[at] = Math.max(0, squares[at] - sums[at] * mean) / (frames - 1);
      means[at] = Number.isFinite(variances[at]) ? origins[at] + mean : NaN;
    }
  }
}

/** A 32-bit sum holds this many 16-bit samples. */
const FRAMES_A_SUM = 2 ** 16;

/** For unsigned samples of up to 16 bits, whose sums are exact. */
export class NarrowSums extends WideSums {
  private readonly row: Uint16Array;
  private readonly wholeSums: Uint32Array;
  /** The low and the high half of each. */
  private readonly wholeSquares: Uint32Array;

  constructor(
    length: number,
    columns: number,
    private readonly workspace: Workspace,
  ) {
    super(length);
    const [row, sums, squares] = [2 * columns, 4 * length, 8 * length].map(bytes => workspace.allocate(bytes));
    this.row = workspace.words(row, columns);
    this.wholeSums = new Uint32Array(this.row.buffer, sums, length).fill(0);
    this.wholeSquares = new Uint32Array(this.row.buffer, squares, 2 * length).fill(0);
  }

  override add(samples: Samples, at: number): void {
    const { row, wholeSums, wholeSquares } = this;
    row.set(samples);
    const { addMoments } = this.workspace.kernels;
    addMoments(row.byteOffset, wholeSums.byteOffset + 4 * at, wholeSquares.byteOffset + 8 * at, samples.length);
  }

  override endFrame(): void {
    if (++this.frames % FRAMES_A_SUM === 0) this.carry();
  }

  override finish(): { means: Float64Array; variances: Float64Array } {
    this.carry();
    return super.finish();
  }

  private carry(): void {
    const { sums, squares, wholeSums, wholeSquares } = this;
    inPieces(sums.length, (from, to) => {
      for (let at = from; at < to; at++) {
        sums[at] += wholeSums[at];
        squares[at] += wholeSquares[2 * at] + 2 ** 32 * wholeSquares[2 * at + 1];
      }
    });
    wholeSums.fill(0);
    wholeSquares.fill(0);
  }
}
