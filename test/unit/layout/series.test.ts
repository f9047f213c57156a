import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findSeries, namesOf } from '../../../src/layout/series';

function seriesOf(name, siblings) {
  const series = findSeries(name, siblings);
  return series ? namesOf(series) : [name];
}

test.each([
  ['frame-000007.bin frame-000008.bin frame-000010.bin', 'frame-000009.raw frame-.bin notes.txt'],
  ['frame-cam0-stream0-000007.bin frame-cam0-stream0-000008.bin', 'frame-cam1-stream0-000007.bin'],
  ['f9.raw f10.raw f100.raw', 'g9.raw f9b.raw'],
  ['f10.raw f12.raw', ''],
  ['0007_left.raw 0008_left.raw', '0007_right.raw'],
  ['0999_take1.raw 1000_take1.raw', '0999_take2.raw 1000_take2.raw'],
  ['img_640_480_10_0008.raw img_640_480_10_0009.raw', 'img_640_480_12_0008.raw img_640_360_10_0008.raw'],
  ['img_640x480_10.raw img_640x480_11.raw img_640x480_12.raw', 'img_640x360_10.raw'],
  ['w2688_h1520_16bit_10msb_RGGB_02.raw w2688_h1520_16bit_10msb_RGGB_03.raw', 'w2688_h1520_16bit_12msb_RGGB_02.raw'],
  ['capture-3-srggb8.bin capture-4-srggb8.bin', 'capture-3-srggb10.bin'],
  ['exp100_frame1.raw exp100_frame2.raw', 'exp200_frame1.raw exp300_frame1.raw'],
  ['raw1.bin raw2.bin raw10.bin', ''],
  ['dump.1 dump.2', 'dump'],
  ['1700000000000000001.raw 1700000000000000002.raw', ''],
])('%s is a series from each of its members', (members, others) => {
  const series = members.split(' ');
  for (const name of series) expect(seriesOf(name, [...others.split(' '), ...series.toReversed()])).toEqual(series);
});

test.each([
  'chart_1920x1080_RG12.raw chart_1920x1080_RG10.raw',
  'chart_1920x1080.raw chart_1920x1200.raw chart_1440x1080.raw',
  'cam0_ISP_1920_1080_RGB.bin cam0_ISP_1920_1200_RGB.bin cam1_ISP_1920_1080_RGB.bin',
  'frame-cam0-stream0-000007.bin frame-cam0-stream1-000007.bin',
  'IMG_w[4096]_stride[7168].RAWMIPI14 IMG_w[4096]_stride[7169].RAWMIPI14 IMG_w[4096]_stride[7168].RAWMIPI10',
  'black_12bits.raw black_11bits.raw',
  'out_NV12.yuv out_NV21.yuv',
  'out_720p.yuv out_1080p.yuv',
  'test.RAW test1.RAW',
])('%s are no series', text => {
  const names = text.split(' ');
  for (const name of names) expect(seriesOf(name, names)).toEqual([name]);
});

test('a file that the listing lacks is still in its series', () => {
  expect(seriesOf('f2.raw', ['f3.raw', 'f1.raw'])).toEqual(['f1.raw', 'f2.raw', 'f3.raw']);
});

test('any series holds the name once, and only names that differ from it in digits', () => {
  const name = fc.string({ unit: fc.constantFrom(...'0129fx_.'), maxLength: 5 });
  fc.assert(
    fc.property(name, fc.array(name, { maxLength: 200, size: 'max' }), (own, siblings) => {
      const series = seriesOf(own, siblings);
      expect(series.filter(member => member === own)).toHaveLength(1);
      for (const member of series) {
        expect([own, ...siblings]).toContain(member);
        expect(member.replace(/\d+/g, '#')).toBe(own.replace(/\d+/g, '#'));
      }
    }),
    { seed: 20261221, numRuns: 500 },
  );
});
