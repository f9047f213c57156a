import { pause, type ByteSource } from '../../decode/byte-source';
import { times } from '../../lists';
import { isConstant, scattered } from '../../numbers';
import { Reader } from './reader';

/** A short run of bytes that every candidate has to code. */
export interface Probe {
  start: number;
  /** Bits for each byte with no layout, and the distance that gives them. */
  plain: { distance: number; bits: number };
}

export const PROBE_BYTES = 96;
/** Room on both sides of a probe for its neighbours in the row. */
const MARGIN = 192;
export const LEAST_BYTES = 1024;

const PROBES = 128;
const SPOTS = 96;
/** Places tried in the search for probes that are not flat. */
const TRIES = 8192;
/** Only the start of a long file is sampled. */
const MOST_SAMPLED = 128 * 2 ** 20;
/**
 * The most of a file's start that is read without gaps. A file up to this long is read whole. A longer one is probed
 * around a few of its spots, and a scan down its rows stops here.
 */
export const HEAD_BYTES = 9 * 2 ** 20;
const CLUSTERS = 22;
const PAGE = 16_384;
const LONGEST_READ = 64 * PAGE;

/** The bytes that all candidates are judged on. They are read once, and only where something asks for them. */
export class Sample {
  /** Indexed by file offset. What `load` has not fetched is zero, and takes no memory. */
  readonly bytes: Uint8Array;
  readonly reader: Reader;
  /** They lie where the bytes are not flat. Any first few of them are spread over the whole file. */
  probes: Probe[] = [];
  /** Offsets spread evenly over the file, flat or not. A kilobyte around each is loaded. */
  spots: number[] = [];
  private readonly loaded: Uint8Array;
  private readonly results = new Map<string, unknown>();
  private reach = 0;

  private constructor(readonly source: ByteSource) {
    this.reader = new Reader(Math.min(source.size, MOST_SAMPLED));
    this.bytes = this.reader.bytes;
    this.loaded = new Uint8Array(Math.ceil(this.bytes.length / PAGE));
  }

  /** The source must be at least LEAST_BYTES long. */
  static async of(source: ByteSource): Promise<Sample> {
    const sample = new Sample(source);
    const last = sample.bytes.length - 2 * MARGIN - PROBE_BYTES;
    const spread = (index: number): number => MARGIN + Math.floor(scattered(index) * last);
    sample.spots = times(SPOTS, spread);
    const places = source.size <= HEAD_BYTES ? await sample.anywhere(spread) : await sample.aroundSpots();
    await sample.pause();
    const live: number[] = [];
    // A probe that runs into padding says more of that edge than of the packing, so such ones come last.
    for (const wantsLiveEnds of [true, false]) {
      for (const start of places) {
        if (live.length === PROBES) break;
        const isLive = !sample.isFlat(start);
        if (isLive && wantsLiveEnds === sample.hasLiveEnds(start)) live.push(start);
      }
    }
    // Where nothing changes along the rows, as in a solid colour, the flat bytes are all that there is to explain.
    const starts = live.length < PROBES / 8 ? [...live, ...places.slice(0, PROBES / 4)] : live;
    sample.probes = starts.map(start => ({ start, plain: sample.reader.plainCoding(start, PROBE_BYTES) }));
    return sample;
  }

  private async anywhere(spread: (index: number) => number): Promise<number[]> {
    await this.load(0, this.bytes.length);
    return times(TRIES, spread);
  }

  private async aroundSpots(): Promise<number[]> {
    for (const spot of this.spots) await this.load(spot - 1024, spot + 1024);
    const live = this.spots.filter(spot => !this.isFlat(spot));
    const centres = [...new Set([...live, ...this.spots])].slice(0, CLUSTERS);
    for (const centre of centres) await this.load(centre - PAGE, centre + PAGE);
    const last = this.bytes.length - MARGIN - PROBE_BYTES;
    return times(TRIES, index => {
      const aside = Math.floor((2 * scattered(index) - 1) * (PAGE - MARGIN - PROBE_BYTES));
      return Math.max(MARGIN, Math.min(last, centres[index % centres.length] + aside));
    });
  }

  /** Whether a probe here would hold one colour, in any packing whose group divides 60 bytes. */
  private isFlat(start: number): boolean {
    for (let at = start; at < start + PROBE_BYTES; at++) if (this.bytes[at] !== this.bytes[at - 60]) return false;
    return true;
  }

  private hasLiveEnds(start: number): boolean {
    return [start, start + PROBE_BYTES - 16].every(from => !isConstant(this.bytes.subarray(from, from + 16)));
  }

  /** The length of the whole source. */
  get size(): number {
    return this.source.size;
  }

  async load(from: number, to: number): Promise<void> {
    const end = Math.min(this.loaded.length, Math.ceil(to / PAGE));
    for (let page = Math.max(0, Math.floor(from / PAGE)); page < end; page++) {
      if (this.loaded[page]) continue;
      const first = page;
      while (page + 1 < end && !this.loaded[page + 1] && (page + 1 - first) * PAGE < LONGEST_READ) page++;
      await this.source.read(this.bytes.subarray(first * PAGE, (page + 1) * PAGE), first * PAGE);
      this.loaded.fill(1, first, page + 1);
    }
  }

  /** Loads this many bytes on both sides of every probe. */
  async loadAround(reach: number): Promise<void> {
    if (reach <= this.reach) return;
    for (const { start } of this.probes) await this.load(start - reach - MARGIN, start + reach + 2 * MARGIN);
    this.reach = reach;
  }

  /** Candidates share most of their measurements, so each is made once. */
  remembered<T>(key: string, make: () => T): T {
    if (!this.results.has(key)) this.results.set(key, make());
    return this.results.get(key) as T;
  }

  pause(): Promise<void> {
    return pause(this.source);
  }
}
