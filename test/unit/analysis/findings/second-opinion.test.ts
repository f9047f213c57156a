import { beforeEach, expect, test, vi } from 'vitest';
import { detect } from '../../../../src/analysis/detect';
import { faultsOf, idsOf, packed, SIZE } from './support';

vi.mock('../../../../src/analysis/detect', { spy: true });
beforeEach(() => void vi.mocked(detect).mockClear());

test('a healthy frame needs no detection', async () => {
  const spec = { format: 'pRAA', ...SIZE };
  expect(await faultsOf(packed(spec), spec)).toEqual([]);
  expect(detect).not.toHaveBeenCalled();
});

test('the checks of offset and YUV order share one detection', async () => {
  const bytes = Buffer.concat([packed({ format: 'YUYV', ...SIZE }), new Uint8Array(100)]);
  expect(idsOf(await faultsOf(bytes, { format: 'UYVY', ...SIZE }))).toEqual(['wrong-byte-order']);
  expect(detect).toHaveBeenCalledOnce();
});
