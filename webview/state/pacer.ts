/** Requests under way, beyond those that a round trip takes. More would only queue, and hold up a pause. */
const SPARE_REQUESTS = 3;
const MOST_REQUESTS = 24;
/** Assumed until a reply has been timed. */
const FIRST_TRIP_MS = 100;
const LONGEST_DELAY_MS = 400;
/** The share of the delay that is left after each quicker reply. */
const DELAY_DECAY = 0.95;
const REPORT_MS = 1000;

/** Puts a frame on the screen. False if it is no longer of use. */
export type Show = () => boolean;

export interface Pace {
  /** Ticks a second. */
  rate: number;
  /** Fetches the frame of a tick, counted from 1. Undefined, at once or later, drops it. It must not reject. */
  ask: (tick: number) => Promise<Show | undefined> | undefined;
  /** Told every second how many frames a second were shown, or undefined if none was dropped. */
  report?: (shownRate: number | undefined) => void;
}

/**
 * Asks for a frame at each tick of a clock, without waiting for earlier replies, and shows each a steady delay after its
 * tick. The clock never waits: a frame that there is no room or time for is dropped.
 */
export class Pacer {
  private readonly start = performance.now();
  private readonly period: number;
  private asked = 0;
  private shown = 0;
  private inFlight = 0;
  /** In the order of their ticks. */
  private arrived: { tick: number; show: Show }[] = [];
  private quickestTrip?: number;
  /** From a tick to its showing. It follows the slowest recent reply, so that uneven replies are shown evenly. */
  private delay = 0;
  private isPainted = true;
  private counted = { since: this.start, fromTick: 0, frames: 0 };
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly pace: Pace,
    private readonly cancel: AbortSignal,
  ) {
    this.period = 1000 / pace.rate;
    this.wakeAt(this.timeOf(1));
  }

  private timeOf(tick: number): number {
    return this.start + tick * this.period;
  }

  /** Always in a task of its own: a frame shown from an animation frame would be painted later than its tooltip. */
  private wakeAt(time: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.cancel.aborted || this.run(), Math.ceil(time - performance.now()));
  }

  private schedule(): void {
    const next = this.isPainted ? this.arrived.at(0) : undefined;
    this.wakeAt(Math.min(this.timeOf(this.asked + 1), next ? this.timeOf(next.tick) + this.delay : Infinity));
  }

  private run(): void {
    const now = performance.now();
    this.askUpTo(Math.floor((now - this.start) / this.period));
    this.showDue(now);
    if (now - this.counted.since >= REPORT_MS && !this.cancel.aborted) this.report(now);
    this.schedule();
  }

  private askUpTo(last: number): void {
    const perTrip = Math.ceil((this.quickestTrip ?? FIRST_TRIP_MS) / this.period);
    const room = Math.min(MOST_REQUESTS, perTrip + SPARE_REQUESTS) - this.inFlight;
    for (let tick = Math.max(this.asked, last - room) + 1; tick <= last; tick++) void this.fetch(tick);
    this.asked = last;
  }

  private async fetch(tick: number): Promise<void> {
    const sent = performance.now();
    const reply = this.pace.ask(tick);
    if (!reply) return;
    this.inFlight++;
    const show = await reply;
    this.inFlight--;
    if (!show || tick < this.shown) return;
    const now = performance.now();
    this.quickestTrip = Math.min(this.quickestTrip ?? Infinity, now - sent);
    this.delay = Math.min(LONGEST_DELAY_MS, Math.max(now - this.timeOf(tick), DELAY_DECAY * this.delay));
    this.arrived = [...this.arrived, { tick, show }].sort((a, b) => a.tick - b.tick);
    this.schedule();
  }

  private showDue(now: number): void {
    const due = this.arrived.findLastIndex(({ tick }) => this.timeOf(tick) + this.delay <= now);
    // A frame that is one tick late may still be caught up with.
    this.arrived.splice(0, due - 1);
    const frame = due >= 0 && this.isPainted ? this.arrived.shift() : undefined;
    if (!frame?.show()) return;
    this.shown = frame.tick;
    this.counted.frames++;
    this.isPainted = false;
    requestAnimationFrame(() => {
      this.isPainted = true;
      this.schedule();
    });
  }

  private report(now: number): void {
    const { since, fromTick, frames } = this.counted;
    const dropped = this.shown - fromTick - frames;
    const isBehind = dropped > 0 || now - this.timeOf(this.shown + 1) > REPORT_MS;
    const shownRate = Math.min(this.pace.rate - 1, Math.round((1000 * frames) / (now - since)));
    this.pace.report?.(isBehind ? shownRate : undefined);
    this.counted = { since: now, fromTick: this.shown, frames: 0 };
  }
}
