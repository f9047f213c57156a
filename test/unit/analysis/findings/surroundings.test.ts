import { expect, test } from 'vitest';
import { Refusal } from '../../../../src/errors';
import { FORMATS } from '../../../../src/formats/table';
import { seeded } from '../../../eval/dumps';
import { detectIn } from '../infer/support';
import { expectRepair, faultsOf, idsOf, packed, SIZE } from './support';

const spec = { format: 'RG10', ...SIZE };
const frameBytes = 2 * SIZE.width * SIZE.height;

function inMemoryDump(frame: Uint8Array, offset: number): Uint8Array {
  const bytes = seeded(2).bytes(offset + 12 * frameBytes);
  bytes.set(frame, offset);
  return bytes;
}

test.each([0, 3_000_000])('a frame at offset %i among random bytes is healthy', async offset => {
  expect(await faultsOf(inMemoryDump(packed(spec), offset), { ...spec, offset })).toEqual([]);
});

test('a frame far into a file has its stride found, and keeps its offset', () => {
  const truth = { ...spec, stride: 704, offset: 3_000_000 };
  const bytes = Buffer.concat([seeded(2).bytes(truth.offset), packed({ ...spec, stride: 704 })]);
  return expectRepair(truth, { ...spec, offset: truth.offset }, ['wrong-stride'], bytes);
});

test('random bytes are unexplained, and get no fix', async () => {
  const findings = await faultsOf(seeded(4).bytes(frameBytes), spec);
  expect(findings.map(({ id, fix }) => [id, fix])).toEqual([['unexplained', undefined]]);
});

test('tiles of 32x32 pixels are unexplained, and get no confident guess', async () => {
  const grey = { format: 'GREY', width: 320, height: 224 };
  const rows = packed(grey);
  const bytes = rows.map((_, at) => {
    const [tile, y, x] = [at >> 10, (at >> 5) & 31, at & 31];
    return rows[(32 * Math.floor(tile / 10) + y) * 320 + 32 * (tile % 10) + x];
  });
  expect(idsOf(await faultsOf(bytes, grey))).toEqual(['unexplained']);
  expect((await detectIn(bytes)).candidates.filter(({ confidence }) => confidence >= 0.8)).toEqual([]);
});

test('any layout on any bytes gives findings and guesses that are well formed', async () => {
  const random = seeded(11);
  const picture = packed({ format: 'NV12', width: 160, height: 120 });
  const formats = FORMATS.filter(({ unsupported }) => !unsupported);
  let judged = 0;
  for (let turn = 0; turn < 24; turn++) {
    const bytes = picture.subarray(random.whole(0, 999), random.pick([1100, 2100, 5000, picture.length]));
    const typed = {
      ...(turn % 8 === 0 ? { format: 'Y10', packing: '64le:9-0,511-502' } : { format: random.pick(formats).name }),
      width: random.pick([9, 33, 160, 4000, 65_536]),
      height: random.pick([12, 13, 120, 9000]),
      stride: random.pick([undefined, undefined, 2 ** 18, 2 ** 31]),
      offset: random.pick([0, 0, 1, 90]),
    };
    const { candidates } = await detectIn(bytes, { typed });
    for (const { confidence } of candidates) expect(confidence >= 0 && confidence <= 1).toBe(true);
    const findings = await faultsOf(bytes, typed).catch(error =>
      error instanceof Refusal ? undefined : Promise.reject(error),
    );
    if (findings) judged++;
    expect(JSON.stringify([candidates, findings ?? []]), JSON.stringify(typed)).not.toMatch(
      /NaN|undefined|Infinity|null/,
    );
  }
  expect(judged).toBeGreaterThan(12);
});
