import type { Samples } from '../../formats/sample';
import { alignUp } from '../../numbers';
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

/** The kernel takes so many frames at once, which spares most of its trips to the sums. */
const BATCH = 4;
const LINE_BYTES = 64;

/** For unsigned samples of up to 16 bits, whose sums are exact. */
export class NarrowSums extends WideSums {
  /** From one frame of the batch to the next, and from one kind of sum to the next. */
  private readonly pitch: number;
  private readonly batch: Uint16Array;
  /** As `addMoments` writes them. */
  private readonly moments: Uint32Array;

  constructor(
    length: number,
    private readonly workspace: Workspace,
  ) {
    super(length);
    // An odd number of cache lines, or the arrays would compete for the same ones.
    this.pitch = alignUp(length, LINE_BYTES) + LINE_BYTES / 2;
    const [batch, moments] = [2 * BATCH * this.pitch, 4 * 3 * this.pitch].map(bytes => workspace.allocate(bytes));
    this.batch = workspace.words(batch, BATCH * this.pitch).fill(0);
    this.moments = workspace.integers(moments, 3 * this.pitch).fill(0);
  }

  override add(samples: Samples, at: number): void {
    this.batch.set(samples, (this.frames % BATCH) * this.pitch + at);
  }

  override endFrame(): void {
    if (++this.frames % BATCH === 0) this.addBatch();
    if (this.frames % FRAMES_A_SUM === 0) this.carry();
  }

  override finish(): { means: Float64Array; variances: Float64Array } {
    const waiting = this.frames % BATCH;
    if (waiting > 0) {
      this.batch.fill(0, waiting * this.pitch);
      this.addBatch();
    }
    this.carry();
    return super.finish();
  }

  private addBatch(): void {
    const { workspace, batch, pitch, sums, moments } = this;
    workspace.kernels.addMoments(batch.byteOffset, 2 * pitch, sums.length, moments.byteOffset);
  }

  private carry(): void {
    const { sums, squares, moments, pitch } = this;
    inPieces(sums.length, (from, to) => {
      for (let at = from; at < to; at++) {
        const upper = moments[2 * pitch + at];
        sums[at] += moments[at];
        squares[at] += 2 ** 16 * upper + ((moments[pitch + at] - (upper << 16)) >>> 0);
      }
    });
    moments.fill(0);
  }
}
