import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Pacer } from '../../../webview/state/pacer';

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  vi.stubGlobal('requestAnimationFrame', paint => setTimeout(paint, 16 - (performance.now() % 16)));
});
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

/** Plays for 4 s at 25 frames a second, over a link that takes `workMs` for one frame at a time, and then `tripMs`. */
async function play(workMs, tripMs) {
  const [shown, reports, run] = [[], [], new AbortController()];
  let [freeAt, inFlight, mostInFlight] = [0, 0, 0];
  const ask = async tick => {
    mostInFlight = Math.max(mostInFlight, ++inFlight);
    freeAt = Math.max(freeAt, performance.now()) + workMs;
    await new Promise(done => setTimeout(done, freeAt + tripMs(tick) - performance.now()));
    inFlight--;
    return () => shown.push(tick) > 0;
  };
  new Pacer({ rate: 25, ask, report: rate => reports.push(rate) }, run.signal);
  await vi.advanceTimersByTimeAsync(4010);
  run.abort();
  const count = shown.length;
  await vi.advanceTimersByTimeAsync(1000);
  expect(shown).toHaveLength(count);
  return { shown, reports, mostInFlight };
}

test.each([
  ['a near host', () => 5],
  ['a round trip of five frames', () => 200],
  ['uneven round trips', tick => 100 + 15 * (tick % 3)],
])('%s drops no frame', async (_, tripMs) => {
  const { shown, reports } = await play(10, tripMs);
  expect(shown.length).toBeGreaterThan(92);
  expect(shown).toEqual(shown.map((_, index) => index + 1));
  expect(reports).toEqual([undefined, undefined, undefined, undefined]);
});

test('a link that carries 10 frames a second keeps time, says so, and builds no queue', async () => {
  const { shown, reports, mostInFlight } = await play(100, () => 0);
  expect(shown).toEqual(shown.toSorted((a, b) => a - b));
  expect(shown.at(-1)).toBeGreaterThan(80);
  expect(reports.slice(1)).toEqual([10, 10, 10]);
  expect(mostInFlight).toBeLessThanOrEqual(6);
});
