import { describe, expect, test } from 'vitest';
import { packFrame } from '../../../../src/decode/pack';
import { channelOf, NAMED_MOSAICS } from '../../../../src/formats/mosaic';
import { FORMATS } from '../../../../src/formats/table';
import { resolveLayout } from '../../../../src/layout/resolve';
import { seeded } from '../../../eval/dumps';
import { embeddedRow } from '../../../eval/findings-faults';
import { faultsOf, idsOf } from './support';

const [WIDTH, HEIGHT] = [192, 96];
const sized = fields => ({ format: 'Y16', width: WIDTH, height: HEIGHT, ...fields });
const QUAD = 'RRGG/RRGG/GGBB/GGBB';
const GAINS = { R: 0.6, B: 0.5, I: 0.3 };

const KINDS = {
  '24-bit': { packing: 'le32', depth: 24, cfa: 'RGGB' },
  '32-bit': { packing: 'be32', depth: 32 },
  '20-bit stream': { packing: '5le:19-0,39-20', cfa: 'GRBG' },
  'signed 12-bit': { depth: 12, sample: 'signed' },
  'signed 32-bit': { packing: 'le32', depth: 32, sample: 'signed' },
  half: { sample: 'float' },
  float: { packing: 'le32', sample: 'float', cfa: 'BGGR' },
  companded: { format: 'RG12', decompand: '0:0,2048:2048,4095:1048575' },
  'quad Bayer': { format: 'RG10', cfa: QUAD },
  'X-Trans': { format: 'RG14', cfa: 'GGRGGB/GGBGGR/BRGRBG/GGBGGR/GGRGGB/RBGBRG' },
};

/** `share` runs from 0 to 1. Signed and float samples are centred on zero. */
function codeOf({ depth, sample }, share) {
  const single = new Uint32Array(Float32Array.of(share - 0.3).buffer)[0];
  const exponent = ((single >> 23) & 255) - 112;
  if (sample === 'float' && depth === 32) return single;
  if (sample === 'float')
    return exponent > 0 ? ((single >>> 31) << 15) | (exponent << 10) | ((single >> 13) & 1023) : 0;
  const code = Math.round(share * (2 ** depth - 1));
  return sample === 'signed' ? (code + 2 ** (depth - 1)) % 2 ** depth : code;
}

function exposure(seed = 1) {
  const random = seeded(seed);
  return (x, y) => 0.45 + 0.25 * Math.sin(x / 23) + 0.15 * Math.cos(y / 17 + x / 50) + 0.006 * random.normal();
}
const bars = x => [0, 0.75, 0.25, 0.5, 0.9, 0][Math.floor(x / 32)];

/** Alpha is clear in the lower half, which is no fault. `change` takes and gives the codes of a raw frame. */
function frameOf(spec, paint = exposure(), change = (code, _x, _y) => code) {
  const layout = resolveLayout(spec);
  const grids = layout.components.map(component => {
    const { name, columns, rows, subX, subY } = component;
    return new Uint32Array(columns * rows).map((_, at) => {
      const [x, y] = [(at % columns) * subX, Math.floor(at / columns) * subY];
      const gain = GAINS[layout.mosaic ? channelOf(layout.mosaic, x, y)[0] : name] ?? 1;
      if (name === 'A') return y < HEIGHT / 2 ? 2 ** component.depth - 1 : 0;
      return change(codeOf(component, 'UV'.includes(name) ? 0.4 + paint(x, y) / 5 : gain * paint(x, y)), x, y);
    });
  });
  return packFrame(layout, ...grids);
}

const messagesOf = async (bytes, spec, index = 0) => (await faultsOf(bytes, spec, index)).map(({ message }) => message);

test('a healthy frame has no faults in any format of the table', async () => {
  const raised: string[] = [];
  for (const { name } of FORMATS.filter(({ unsupported }) => !unsupported)) {
    const spec = sized({ format: name, width: 48, height: 64 });
    if (resolveLayout(spec).components[0].packings[0].decompress) continue;
    raised.push(...(await messagesOf(frameOf(spec), spec)).map(message => `${name}: ${message}`));
  }
  expect(raised).toEqual([]);
});

describe.each([
  ...Object.entries(KINDS),
  ...NAMED_MOSAICS.slice(4).map(({ name, pattern }) => [name, { format: 'RG12', cfa: pattern }] as const),
  ...['v210', 'uyy-vyy', 'yuv410p', 'yuva420p10le', 'rgbf32-planar', 'gbrap', 'rgb96le', 'INZI'].map(
    format => [format, { format }] as const,
  ),
])('%s', (_, fields) => {
  const spec = sized(fields);
  const healthy = frameOf(spec);

  test('a scene and a chart are healthy, and a repeat is a warning only in the scene', async () => {
    const chart = frameOf(spec, bars);
    expect(await faultsOf(Buffer.concat([healthy, frameOf(spec, exposure(2))]), spec)).toEqual([]);
    expect(await faultsOf(Buffer.concat([healthy, healthy]), spec)).toMatchObject([
      { id: 'repeated-frame', severity: 'warning' },
    ]);
    expect(await faultsOf(Buffer.concat([chart, chart]), spec)).toMatchObject([
      ...(resolveLayout(spec).components[0].sample === 'float' ? [] : [{ id: 'pattern-errors', severity: 'info' }]),
      { id: 'repeated-frame', severity: 'info' },
    ]);
  });

  test('a wrong length is named', async () => {
    for (const length of [1, healthy.length >> 1, healthy.length - 900])
      expect(idsOf(await faultsOf(healthy.subarray(0, length), spec))).toEqual(['truncated']);
    expect(await messagesOf(Buffer.concat([healthy, Buffer.alloc(7)]), spec)).toEqual([
      expect.stringMatching(/^7 bytes/),
    ]);
  });

  test('rows that were not written are placed', async () => {
    const findings = await faultsOf(
      frameOf(spec, exposure(), (code, _x, y) => (y < 64 ? code : 0)),
      spec,
    );
    expect(findings).toMatchObject([{ id: 'blank-rows', where: [{ y: 64, height: 32 }] }]);
  });
});

const changed = (kind, change) => messagesOf(frameOf(sized(KINDS[kind]), exposure(), change), sized(KINDS[kind]));

test.each([
  ['24-bit', 3, 1],
  ['24-bit', 19, 0],
  ['32-bit', 15, 1],
  ['32-bit', 16, 0],
  ['32-bit', 28, 1],
  ['20-bit stream', 10, 0],
  ['signed 12-bit', 6, 1],
  ['signed 32-bit', 24, 0],
  ['quad Bayer', 4, 1],
])('%s with bit %i stuck at %i', async (kind, bit, level) =>
  expect(await changed(kind, code => (code & ~(1 << bit)) | (level << bit))).toEqual([
    expect.stringMatching(`^Bit ${bit} is ${level} in all 18,432 pixels`),
  ]),
);

test.each([
  ['24-bit', 4, 'bits 23 to 4 of the 24'],
  ['32-bit', 18, 'bits 31 to 18 of the 32'],
  ['signed 12-bit', 2, 'bits 11 to 2 of the 12'],
])('%s with %i low bits zero', async (kind, bits, used) =>
  expect(await changed(kind, code => (code >>> bits) << bits)).toEqual([expect.stringContaining(used)]),
);

test('a float made from whole numbers has no idle bits', async () =>
  expect(await changed('float', code => code & 0xffff0000)).toEqual([]));

test.each([
  ['24-bit', 2 ** 24 - 1],
  ['32-bit', 2 ** 32 - 1],
  ['signed 12-bit', 2047],
])('%s is clipped at %i', async (kind, top) =>
  expect(await changed(kind, (code, x) => (x < 48 ? top : code))).toEqual([
    `25% of 18,432 pixels are clipped at ${top}.`,
  ]),
);

test.each([
  ['24-bit', 2 ** 24 - 1],
  ['quad Bayer', 1023],
  ['X-Trans', 2 ** 14 - 1],
])('a hot pixel is found in %s', async (kind, top) =>
  expect(await changed(kind, (code, x, y) => (x === 108 && y === 24 ? top : code))).toEqual([
    '1 hot pixel stands far from all its neighbours, at (108, 24).',
  ]),
);

test('bits above a sample are flags, unless they extend its sign', async () => {
  const deep = sized(KINDS['24-bit']);
  const flagged = frameOf(deep);
  flagged[403] = 0x80;
  expect(await messagesOf(flagged, deep)).toEqual([expect.stringMatching(/^1 of .* bits 23:0 \(mask 0x80000000\)/)]);

  const signed = sized(KINDS['signed 12-bit']);
  const words = new Int16Array(frameOf(signed).buffer).map(word => (word << 20) >> 20);
  expect(await faultsOf(new Uint8Array(words.buffer), signed)).toEqual([]);
  words[5] ^= 0x4000;
  expect(idsOf(await faultsOf(new Uint8Array(words.buffer), signed))).toEqual(['high-bits-set']);
});

test.each([1, 2, 4])('a quad Bayer picture keeps its colours under %i rows of data', async rows => {
  const spec = sized(KINDS['quad Bayer']);
  const data = Array.from({ length: rows }, (_, row) => embeddedRow(seeded(row), 2 * WIDTH, 'tagged'));
  const findings = await faultsOf(Buffer.concat([...data, frameOf(spec)]), spec);
  expect(findings).toMatchObject([{ id: 'embedded-rows', fix: { skipRows: rows } }]);
  expect(resolveLayout(findings[0].fix ?? spec)).toMatchObject({ height: HEIGHT, mosaic: { pattern: QUAD } });
});

describe('two interleaved pictures', () => {
  const spec = sized({ format: 'Y12', interleave: 2 });
  const stored = (seed, change?) => frameOf(sized({ format: 'Y12', height: 2 * HEIGHT }), exposure(seed), change);
  const bothOf = async bytes => [idsOf(await faultsOf(bytes, spec, 0)), idsOf(await faultsOf(bytes, spec, 1))];

  test('are judged apart', async () => {
    expect(await bothOf(Buffer.concat([stored(1), stored(2)]))).toEqual([[], []]);
    const halfLost = stored(1, (code, _x, y) => (y > 128 && y % 2 === 1 ? 0 : code));
    expect(await faultsOf(halfLost, spec, 0)).toEqual([]);
    expect(await faultsOf(halfLost, spec, 1)).toMatchObject([{ id: 'blank-rows', where: [{ y: 64, height: 32 }] }]);
    expect(await messagesOf(Buffer.concat([stored(1), stored(1)]), spec, 1)).toEqual([
      expect.stringMatching(/^Frame 1 equals frame 3 /),
    ]);
  });

  test('share one length', async () => {
    expect(await bothOf(stored(1).subarray(0, -10))).toEqual([[], ['truncated']]);
    expect(await messagesOf(Buffer.concat([stored(1), Buffer.alloc(7)]), spec)).toEqual([
      expect.stringMatching(/^7 bytes/),
    ]);
  });
});

test('planes at stated offsets end where the last in the file does', async () => {
  const area = WIDTH * HEIGHT;
  const spec = sized({ format: 'YU12', planeOffsets: [0, 1.25 * area + 512, area + 256] });
  expect(await faultsOf(frameOf(spec), spec)).toEqual([]);
  expect(await messagesOf(frameOf(spec).fill(0, -8 * (WIDTH / 2)), spec)).toEqual([
    expect.stringMatching(/^Rows 80 to 95 hold only zeros in the chroma/),
  ]);
});

test('a planar picture with no red is healthy, and one whose red stops is not', async () => {
  const spec = sized({ format: 'gbrp' });
  expect(await faultsOf(frameOf(spec).fill(0, -WIDTH * HEIGHT), spec)).toEqual([]);
  expect(await messagesOf(frameOf(spec).fill(0, -WIDTH * 16), spec)).toEqual([
    expect.stringMatching(/^Rows 80 to 95 hold only zeros in the R plane/),
  ]);
});

test('any bytes in any small frame give findings that read well', async () => {
  const random = seeded(9);
  const noise = new Uint8Array(4096).map(() => random.whole(0, 255));
  for (const fields of Object.values(KINDS)) {
    for (const [width, height] of [
      [1, 1],
      [3, 40],
      [70, 2],
      [70, 30],
    ]) {
      for (const bytes of [noise, new Uint8Array(4096), new Uint8Array(4096).fill(255)])
        expect((await messagesOf(bytes, sized({ ...fields, width, height }))).join()).not.toMatch(
          /NaN|undefined|Infinity/,
        );
    }
  }
});
