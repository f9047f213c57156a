import { signal } from '@lit-labs/preact-signals';
import { describe, expect, test } from 'vitest';
import { levelsOf } from '../../../src/analysis/measure/levels';
import { pictureRequest } from '../../../src/cli/display-requests';
import { readTile } from '../../../src/decode/reduce';
import { checkFitsClipboard } from '../../../src/export/clipboard';
import { mirrored, turned, UPRIGHT } from '../../../src/layout/orientation';
import { resolveLayout } from '../../../src/layout/resolve';
import { wholeRegion } from '../../../src/layout/tile';
import { Developer } from '../../../src/render/develop';
import { plainTone } from '../../../src/render/tone';
import { colourScale } from '../../../webview/state/colour-scale';
import { DEFAULT_DISPLAY, toneOf } from '../../../webview/state/display';
import { choicesFrom, displayFrom } from '../../../webview/state/display-choices';
import { histogramAxis } from '../../../webview/state/histogram-axis';
import { Viewport } from '../../../webview/state/viewport';
import { frameOf } from '../../support/frames';
import { scatter } from '../../support/reference';
import { mirrorRows, pointRows, turnRows } from '../../support/turns';

const MOVES = {
  right: [from => turned(from, 90), turnRows],
  left: [from => turned(from, -90), rows => turnRows(turnRows(turnRows(rows)))],
  across: [from => mirrored(from, 'across'), mirrorRows],
  down: [from => mirrored(from, 'down'), rows => rows.toReversed()],
};

test('after any turns and mirrors, each pixel is found where the same moves put it in an array', () => {
  const orientation = signal(UPRIGHT);
  const viewport = new Viewport(signal({ width: 6, height: 4 }), orientation);
  const seen = new Set();
  let rows = pointRows(6, 4);
  for (let step = 0; step < 60; step++) {
    const [change, move] = Object.values(MOVES)[scatter(step, 0, 4)];
    orientation.value = change(orientation.value);
    rows = move(rows);
    seen.add(JSON.stringify(orientation.value));
    viewport.canvas.value = { width: 10 * rows[0].length, height: 10 * rows.length, density: 2 };
    viewport.fit();
    rows.forEach((row, y) =>
      row.forEach((pixel, x) => {
        for (const inside of [0, 9])
          expect(viewport.pixelAt({ x: 10 * x + inside, y: 10 * y + inside })).toEqual(pixel);
        expect(viewport.boxOf(pixel)).toEqual({ x: 5 * x, y: 5 * y, width: 5, height: 5 });
      }),
    );
    viewport.zoomTo(40, { x: 15, y: 5 });
    expect(viewport.pixelAt({ x: 15, y: 5 })).toEqual(rows[0][1]);
    viewport.panBy(-40, -80);
    expect(viewport.pixelAt({ x: 15, y: 5 })).toEqual(rows[2][2]);
  }
  expect(seen.size).toBe(8);
});

describe("a rule's display", () => {
  const codes = Uint16Array.from({ length: 64 * 64 }, (_, at) => 300 + scatter(at, 0, 900));
  const open = () => frameOf(new Uint8Array(codes.buffer), { format: 'RG12', width: 64, height: 64 });
  const RULES = [
    {},
    { black: 256, rotate: 180, balance: [1.9, 1.6] },
    { tone: 'none' },
    { tone: 'none', white: 2000, view: 'grey', colourMap: 'turbo' },
    { tone: 'log', mirror: true, demosaic: 'best' },
    { black: 3000 },
    { white: 100 },
  ];

  test.each(RULES)('%j gives the tone that convert gives, and is saved as it was', async rule => {
    const frame = await open();
    const { look } = await pictureRequest('png', frame, rule);
    expect(toneOf(displayFrom(rule), { layout: frame.layout, info: await levelsOf(frame) })).toEqual(look.tone);
    expect(choicesFrom(displayFrom(rule), frame.layout)).toEqual(rule);
  });

  test('holds a level that is off as its number', async () => {
    const display = { ...DEFAULT_DISPLAY, black: 'off', balance: 'off', gain: 2 };
    expect(choicesFrom(display, (await open()).layout)).toEqual({ black: 0, balance: [1, 1] });
  });
});

test.each([{}, { gamma: true }, { log: 6 }, { gamma: true, gain: 3 }, { gain: 0.5 }, { log: 4, gain: 0.25 }])(
  "under %j, a sample with a tick's value is drawn at the tick's level",
  async curve => {
    for (const format of ['Y16', 'grayf32le']) {
      const spec = { format, width: 5, height: 1 };
      const layout = resolveLayout(spec);
      const look = { view: 'grey', tone: { ...plainTone(layout), black: 20000, white: 50000, ...curve } };
      const { top, values } = colourScale(layout, look);
      const samples = (format === 'Y16' ? Uint16Array : Float32Array).from(values);
      const tile = await readTile(await frameOf(new Uint8Array(samples.buffer), spec), wholeRegion(layout, 1));
      const pixels = new Developer().develop(tile, layout, look);
      values.forEach((_, tick) => expect(Math.abs(pixels[4 * tick] - (top * tick) / 4)).toBeLessThanOrEqual(1));
    }
  },
);

test.each([
  [{ format: 'Y12' }, 'grey', { first: 64, binWidth: 16 }, 10, 224],
  [{ format: 'Y12', decompand: '0:0,2048:2048,4095:206748' }, 'grey', { first: 0, binWidth: 16 }, 129, 3648],
  [{ format: 'NV12' }, 'colour', { first: 0, binWidth: 1 }, 235, 255],
  [{ format: 'NV12' }, 'Y', { first: 0, binWidth: 1 }, 235, 235],
  [{ format: 'grayf32le' }, 'grey', { first: -4, binWidth: 1 / 8, inStops: true }, 24, 0.5],
])('on the histogram of %j in the %s view, a place and its level agree', (spec, view, bins, place, level) => {
  const axis = histogramAxis(bins, resolveLayout({ ...spec, width: 2, height: 2 }), view);
  expect(axis.levelAt(place)).toBe(level);
  expect(axis.placeOf(level)).toBeCloseTo(place);
});

test('what is too large for the clipboard is refused', () => {
  const frame = { layout: resolveLayout({ format: 'GREY', width: 9000, height: 9000 }) };
  const values = height => () => checkFitsClipboard(frame, { kind: 'csv', rect: { x: 0, y: 0, width: 1000, height } });
  expect(values(1000)).not.toThrow();
  expect(values(1001)).toThrow(/export it instead/);
  expect(() => checkFitsClipboard(frame, { kind: 'png' })).toThrow(/81,000,000/);
});
