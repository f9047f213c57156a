import { expect, test } from 'vitest';
import type { LayoutSpec } from '../../src/layout/spec';
import { errorOf } from '../eval/true-picture';

type Kind = string | Partial<LayoutSpec>;

const specOf = (kind: Kind): LayoutSpec => ({
  format: 'RG10',
  width: 48,
  height: 16,
  ...(typeof kind === 'string' ? { format: kind } : kind),
});

function judge(guess: Kind, truth: Kind, word = 0xffff): string | undefined {
  const bytes = new Uint8Array(new Uint16Array(8192).fill(word).buffer);
  return errorOf({ layout: specOf(guess), frames: 1 }, { spec: specOf(truth), frames: 1, bytes });
}

test.each<[Kind, Kind]>([
  ['BG10', 'RG10'],
  ['YVYU', 'YUYV'],
  ['NV21', 'NV12'],
  ['YV12', 'YU12'],
  ['AB24', 'XR24'],
  ['bgr565le', 'RGBP'],
  ['bgrf32-planar', 'rgbf32-planar'],
  ['P016', 'P010'],
  ['RG16', { shift: 6 }],
  [{ cfa: 'BBGG/BBGG/GGRR/GGRR' }, { cfa: 'RRGG/RRGG/GGBB/GGBB' }],
  [{ height: 18, skipRows: 2 }, { offset: 192 }],
  [
    { format: 'NV12', planeOffsets: [0, 960] },
    { format: 'NV12', planeRows: 20 },
  ],
])('%j shows the picture of %j', (guess, truth) => {
  expect(judge(guess, truth)).toBeUndefined();
});

test.each<[Kind, Kind, string]>([
  ['BA10', 'RG10', 'cfa'],
  ['Y10', 'RG10', 'cfa'],
  ['RG10', { cfa: 'RRGG/RRGG/GGBB/GGBB' }, 'cfa'],
  ['RG12', 'RG10', 'depth'],
  [{ packing: 'be16' }, 'RG10', 'packing'],
  ['pRAA', { packing: 'lsb-stream' }, 'packing'],
  ['Mono10Packed', 'Mono12Packed', 'packing'],
  ['UYVY', 'YUYV', 'format'],
  ['BX24', 'XR24', 'format'],
  ['rgb555le', 'RGBP', 'format'],
  ['YU12', 'NV12', 'format'],
  ['GREY', 'NV12', 'format'],
  ['yuv420p16le', 'yuv420p10le', 'depth'],
  ['gbrp', 'rgb-planar', 'planes'],
  ['gray32le', 'grayf32le', 'sample'],
  ['YU12', { format: 'YU12', chromaStride: 32 }, 'planes'],
  [{ offset: 2 }, 'RG10', 'offset'],
  [{ stride: 96, width: 46 }, 'RG10', 'width'],
])('%j does not show the picture of %j: %s', (guess, truth, fault) => {
  expect(judge(guess, truth)).toBe(fault);
});

test('a dim frame leaves the depth open, down to the bits that it uses', () => {
  const depths = ['Y16', 'Y12', 'Y10'].map(format => judge(format, 'Y14', 0x0800));
  expect(depths).toEqual([undefined, undefined, 'depth']);
});
