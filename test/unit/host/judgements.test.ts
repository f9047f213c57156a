import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeEach, expect, test, vi } from 'vitest';
import { makeTempFolder, removeFolder } from '../../../scripts/support/temp';
import { Sample } from '../../../src/analysis/infer/sample';
import { decoderHandlers } from '../../../src/host/decoder';
import { exposed, idsOf, packed } from '../analysis/faults/support';

const folder = makeTempFolder();
afterAll(() => removeFolder(folder));

const TIGHT = { format: 'GREY', width: 320, height: 240 };
const PADDED = { ...TIGHT, stride: 384 };
const clipOf = spec => Buffer.concat([1, 2].map(seed => packed(spec, exposed(spec, {}, seed))));

const judged = vi.spyOn(Sample, 'of');
beforeEach(() => void judged.mockClear());

function worker(lent = []) {
  const call = (_, { id, offset, length }) => Promise.resolve(lent[id].subarray(offset, offset + length));
  const handlers = decoderHandlers({ call });
  return async (source, layout, frame = 0, signal = new AbortController().signal) =>
    (await handlers.findings({ sources: [source], target: { side: 0, frame, layout } }, signal)).findings;
}

function fileOf(name, spec) {
  fs.writeFileSync(path.join(folder, name), clipOf(spec));
  return { path: path.join(folder, name) };
}

test('stepping through frames judges the layout once, and finds what a new worker would', async () => {
  const [findings, file] = [worker(), fileOf('steps.raw', PADDED)];
  await findings(file, TIGHT);
  const second = await findings(file, TIGHT, 1);
  expect(judged).toHaveBeenCalledTimes(1);
  expect(second[0].fix).toMatchObject(PADDED);
  expect(second).toEqual(await worker()(file, TIGHT, 1));
});

test('another layout, or another version of the file, is judged anew', async () => {
  const [findings, file] = [worker(), fileOf('versions.raw', PADDED)];
  expect(idsOf(await findings(file, TIGHT))).toContain('wrong-stride');
  expect(idsOf(await findings(file, PADDED))).not.toContain('wrong-stride');
  fileOf('versions.raw', TIGHT);
  expect(idsOf(await findings(file, TIGHT))).not.toContain('wrong-stride');
});

test('a cancelled judgement is not kept', async () => {
  const [findings, file, controller] = [worker(), fileOf('cancelled.raw', PADDED), new AbortController()];
  judged.mockImplementationOnce(source => (controller.abort(), Sample.of(source)));
  await expect(findings(file, TIGHT, 0, controller.signal)).rejects.toThrow(/abort/);
  expect(idsOf(await findings(file, TIGHT))).toContain('wrong-stride');
});

test('two buffers of a debugger, which share a stamp, do not share a judgement', async () => {
  const lent = [clipOf(PADDED), clipOf(TIGHT)];
  const findings = worker(lent);
  const buffer = id => ({ id, size: lent[id].length, stamp: '1' });
  expect(idsOf(await findings(buffer(0), TIGHT))).toContain('wrong-stride');
  expect(idsOf(await findings(buffer(1), TIGHT))).not.toContain('wrong-stride');
});
