// One bad frame among sound ones, by which the layout has been judged.

import { describe, expect, test } from 'vitest';
import { times } from '../../../../src/lists';
import { seeded } from '../../../eval/random';
import { specOf } from '../faults/support';
import { exposed, faultsOf, idsOf, packed } from './support';

const saying = (text: string) => expect.stringContaining(text);

describe.each(['pRCC', 'RG10', 'NV12'])('in a capture of %s', format => {
  const spec = specOf(format);
  const frameOf = (seed, exposure = 0.8) => packed(spec, exposed(spec, { exposure }, seed));
  const sound = times(12, index => frameOf(index + 1));
  const withFrame = (index, frame) => Buffer.concat(sound.with(index, frame));
  const scrambled = (...spans) => {
    const frame = sound[7].slice();
    for (const [from, to] of spans) frame.set(seeded(from).bytes((to - from) * spec.stride), from * spec.stride);
    return withFrame(7, frame);
  };

  test.each([
    [[[0, 240]], 'All the rows hold random bytes'],
    [[[100, 140]], 'Rows 100 to 139 hold random bytes, and the picture goes on below'],
    [[[0, 30]], 'Rows 0 to 29 hold random bytes'],
    [
      [
        [31, 36],
        [200, 240],
      ],
      '2 runs of rows hold random bytes, the first at row 31',
    ],
  ])('random rows %j are placed', async (spans, words) => {
    const where = spans.map(([from, to]) => ({ y: from, height: to - from }));
    expect(await faultsOf(scrambled(...spans), spec, 7)).toMatchObject([
      { id: 'blank-rows', severity: 'warning', message: saying(words), where },
    ]);
  });

  test('a few random rows near the top are no band', async () => {
    expect(idsOf(await faultsOf(scrambled([1, 8]), spec, 7))).not.toContain('blank-rows');
  });

  test('a buffer that comes round the ring unfilled is a repeat, and its original is not', async () => {
    const capture = withFrame(7, sound[3]);
    expect(await faultsOf(capture, spec, 7)).toMatchObject([
      { id: 'repeated-frame', severity: 'warning', message: saying('Frame 7 equals frame 3 in every pixel') },
    ]);
    expect(await faultsOf(capture, spec, 3)).toEqual([]);
  });

  test.each([0, 5, 11])('frame %i is odd if it alone is dark, and its neighbours are not', async index => {
    const capture = withFrame(index, frameOf(99, 0.3));
    const ids = await Promise.all(times(12, async at => idsOf(await faultsOf(capture, spec, at))));
    expect(ids).toEqual(times(12, at => (at === index ? ['odd-frame'] : [])));
  });

  test.each([
    ['exposures that alternate', index => index % 2 === 0],
    ['a light that is off in every fourth frame', index => index % 4 === 1],
    ['a change that lasts', index => index >= 5],
  ])('no frame is odd under %s', async (_, isDark) => {
    const capture = Buffer.concat(sound.map((frame, index) => (isDark(index) ? frameOf(50 + index, 0.3) : frame)));
    for (const index of [0, 4, 5, 6]) expect(await faultsOf(capture, spec, index)).toEqual([]);
  });

  test('the one picture in a dump of cleared memory is not odd', async () => {
    expect(await faultsOf(Buffer.concat([sound[0], Buffer.alloc(11 * spec.frameSize)]), spec)).toEqual([]);
  });

  test('a frame that wraps round alone gets no offset, which would shift the others', async () => {
    const wrapped = Buffer.concat([sound[7].subarray(-150), sound[7].subarray(0, -150)]);
    const findings = await faultsOf(withFrame(7, wrapped), spec, 7);
    expect(findings.map(({ id, fix }) => [id, fix])).toEqual([['out-of-step', undefined]]);
  });
});
