import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { packFrame } from '../../../src/decode/pack';
import { probe } from '../../../src/decode/probe';
import { readGrid } from '../../../src/decode/rows';
import { FORMATS } from '../../../src/formats/table';
import { resolveLayout } from '../../../src/layout/resolve';
import { range } from '../../../src/lists';
import { frameOf } from '../../support/frames';
import { scatter } from '../../support/reference';

const SEEDED = { seed: 20261221, numRuns: 12 };

function layouts(format) {
  const fields = { width: fc.integer({ min: 1, max: 29 }), height: fc.integer({ min: 1, max: 3 }), offset: fc.nat(5) };
  return fc.tuple(fc.record(fields), fc.nat(3)).map(([spec, padding]) => {
    const { stride } = resolveLayout({ ...format, ...spec }).spec;
    return resolveLayout({ ...format, ...spec, stride: stride + padding });
  });
}

function gridsOf(frame) {
  return Promise.all(frame.layout.components.map(component => readGrid(frame, component, 0, component.rows)));
}

const UNCOMPRESSED = [
  ...FORMATS.filter(({ unsupported, fourcc }) => !unsupported && !fourcc.startsWith('PC')).map(({ fourcc }) => ({
    format: fourcc,
  })),
  ...['BayerRG10Packed', 'Mono12Packed', 'Mono14p', 'gray12be', 'JXR0'].map(format => ({ format })),
  { format: 'RG10', packing: 'be16', shift: 3 },
  { format: 'RG14', packing: 'msb-stream' },
  { format: 'RG12', packing: 'lsb-stream', depth: 11 },
];

describe.each(UNCOMPRESSED)('%j', format => {
  test('pack then unpack is the identity', () =>
    fc.assert(
      fc.asyncProperty(layouts(format), fc.nat(), async (layout, seed) => {
        const grids = layout.components.map(({ columns, rows, depth }, index) =>
          Uint16Array.from(range(0, columns * rows), at => scatter(at, seed + index, 2 ** depth)),
        );
        expect(await gridsOf(await frameOf(packFrame(layout, ...grids), layout.spec))).toEqual(grids);
      }),
      SEEDED,
    ));

  test('flipping a bit changes a pixel exactly when its sources name that bit, and by the bit they say', () =>
    fc.assert(
      fc.asyncProperty(layouts(format), fc.nat(), async (layout, seed) => {
        const bytes = Uint8Array.from(range(0, layout.spec.offset + layout.frameBytes), at => scatter(at, seed, 256));
        const frame = await frameOf(bytes, layout.spec);
        const before = await gridsOf(frame);

        const claimed = new Map();
        for (const at of range(0, layout.width * layout.height)) {
          const { x, y, samples } = await probe(frame, at % layout.width, Math.floor(at / layout.width));
          layout.components.forEach(({ subX, subY, columns }, component) => {
            const index = Math.floor(y / subY) * columns + Math.floor(x / subX);
            expect(samples[component].value).toBe(before[component][index]);
            for (const { offset, byte, bits, valueBits } of samples[component].sources) {
              expect(byte).toBe(bytes[offset]);
              for (const bit of range(bits[1], bits[0] + 1)) {
                claimed.set(`${offset}.${bit} changes ${component}:${index}`, 1 << (valueBits[1] + bit - bits[1]));
              }
            }
          });
        }

        const observed = new Map();
        for (const position of range(0, 8 * bytes.length)) {
          const [offset, bit] = [position >> 3, position & 7];
          bytes[offset] ^= 1 << bit;
          (await gridsOf(frame)).forEach((grid, component) => {
            grid.forEach((value, index) => {
              const change = value ^ before[component][index];
              if (change) observed.set(`${offset}.${bit} changes ${component}:${index}`, change);
            });
          });
          bytes[offset] ^= 1 << bit;
        }
        expect(Object.fromEntries(observed)).toEqual(Object.fromEntries(claimed));
      }),
      { ...SEEDED, numRuns: 3 },
    ));
});
